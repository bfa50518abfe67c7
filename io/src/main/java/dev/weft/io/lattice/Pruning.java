package dev.weft.io.lattice;

import dev.weft.core.DivergenceException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * Drops the arcs and ends of a lattice that lie on no path within a beam of its best, as Kaldi's
 * lattice-prune does. With α and β the least costs from a start and to an end, an arc p → q stays
 * if α(p) + cost + β(q) ≤ best + beam.
 */
public final class Pruning {
  private Pruning() {}

  /**
   * Prunes a lattice, in linear time unless it has cycles.
   *
   * @throws DivergenceException if a cycle on some path has a negative cost
   */
  public static Transducer<Weight> of(Transducer<Weight> lattice, double beam) {
    BitSet useful = lattice.usefulStates();
    List<Arc<Weight>> arcs =
        lattice.arcs().stream()
            .filter(arc -> useful.get(arc.source()) && useful.get(arc.target()))
            .toList();
    int states = lattice.stateCount();
    double[] before = leastCosts(states, lattice.initialWeights(), arcs, Arc::source, Arc::target);
    double[] after = leastCosts(states, lattice.finalWeights(), arcs, Arc::target, Arc::source);
    double best =
        lattice.initialWeights().keySet().stream()
            .mapToDouble(q -> before[q] + after[q])
            .min()
            .orElse(0);
    double most =
        Math.min(best + beam + 1e-9 * Math.max(1, Math.abs(best) / 100), Double.MAX_VALUE);
    Transducer.Builder<Weight> kept = lattice.emptyCopy(Semirings.REAL);
    lattice
        .initialWeights()
        .forEach(
            (q, weight) ->
                kept.initial(q, weight.cost() + after[q] <= most ? weight : Weight.ZERO));
    lattice
        .finalWeights()
        .forEach(
            (q, weight) ->
                kept.accepting(q, before[q] + weight.cost() <= most ? weight : Weight.ZERO));
    arcs.stream()
        .filter(arc -> before[arc.source()] + arc.weight().cost() + after[arc.target()] <= most)
        .forEach(kept::arc);
    return kept.build();
  }

  /** Goes through the strongly connected components in order, each by rounds until none gains. */
  private static double[] leastCosts(
      int states,
      Map<Integer, Weight> seeds,
      List<Arc<Weight>> arcs,
      ToIntFunction<Arc<Weight>> from,
      ToIntFunction<Arc<Weight>> to) {
    double[] least = new double[states];
    Arrays.setAll(least, q -> seeds.getOrDefault(q, Weight.ZERO).cost());
    Components order =
        Components.of(
            states,
            arcs.size(),
            a -> from.applyAsInt(arcs.get(a)),
            a -> to.applyAsInt(arcs.get(a)));
    Groups leaving =
        new Groups(
            order.count(), arcs.size(), a -> order.componentOf(from.applyAsInt(arcs.get(a))));
    for (int c = order.count() - 1; c >= 0; c--) {
      boolean gains = true;
      for (int round = 0; gains; round++) {
        if (round > order.start(c + 1) - order.start(c) + 1) {
          throw new DivergenceException("a cycle of the lattice");
        }
        gains = false;
        for (int a : leaving.items(c)) {
          Arc<Weight> arc = arcs.get(a);
          double cost = least[from.applyAsInt(arc)] + arc.weight().cost();
          gains |= cost < least[to.applyAsInt(arc)] - 1e-12;
          least[to.applyAsInt(arc)] = Math.min(least[to.applyAsInt(arc)], cost);
        }
      }
    }
    return least;
  }
}
