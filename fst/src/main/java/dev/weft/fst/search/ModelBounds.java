package dev.weft.fst.search;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Declined;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The least cost of finishing, for one language model and its share of what follows it. With t a
 * state of what follows, and h one of the {@link Submodel},
 *
 * <pre>  rest(t,h) = min of  stop(h);  cost(h –ε→ h′) + rest(t,h′);  cost(t –ε→ t′) + rest(t′,h);
 *                     cost(t –w→ t′) + cost(h –w→ h′) + rest(t′,h′)</pre>
 *
 * <p>It is solved by rounds, as in the method of Bellman and Ford, for each cycle of t in turn.
 */
final class ModelBounds {
  private static final int MOST_ROUNDS = 300;

  /**
   * What a model and its tables hold for each of its arcs. A large one leaves little room for rows.
   */
  private static final double BYTES_PER_ARC = 60;

  /** The memory that it holds, with the model's own. */
  final double bytes;

  final Submodel arcs;

  /** By state of what follows the model: its row. */
  private final IntIntHashMap rows = new IntIntHashMap();

  private final double[][] rest;

  /**
   * Solves the equations.
   *
   * @param contexts by state of the product, that of what follows the model
   * @param symbols by its arc, what the model reads
   * @param shares by its arc, the model's share of its cost
   */
  ModelBounds(
      LanguageModel model,
      Costs costs,
      StoredMachine product,
      int[] contexts,
      int[] symbols,
      double[] shares) {
    int[] rowOf =
        Arrays.stream(contexts).map(context -> rows.putOrAdd(context, rows.size(), 0)).toArray();
    arcs = costs.submodel(model, symbols);
    bytes =
        8.0 * rows.size() * arcs.stops.length
            + BYTES_PER_ARC * (model.source.machine().arcs() + arcs.arcs());
    Heap.require(bytes, () -> "bounding the language model");
    rest = new double[rows.size()][];
    Arrays.setAll(rest, row -> GrammarBounds.infinite(arcs.stops.length));
    Arrays.stream(product.finals()).forEach(q -> rest[rowOf[q]] = arcs.stops.clone());
    // The stages before the model repeat each arc of those after it, for each state of their own.
    Set<List<?>> seen = new HashSet<>();
    int[] from = new int[product.arcs()];
    int[] to = new int[product.arcs()];
    for (int a = 0; a < from.length; a++) {
      to[a] = rowOf[product.target(a)];
      boolean isNew =
          rows.size() == product.states()
              || seen.add(List.of(rowOf[product.source(a)], to[a], symbols[a], shares[a]));
      from[a] = isNew ? rowOf[product.source(a)] : -1;
    }
    Components cycles = Components.of(rest.length, from.length, a -> from[a], a -> to[a]);
    Groups leaving =
        new Groups(
            cycles.count(), from.length, a -> from[a] < 0 ? -1 : cycles.componentOf(from[a]));
    for (int c = 0; c < cycles.count(); c++) {
      boolean changed = true;
      for (int round = 0; changed; round++) {
        Interrupts.check();
        if (round > MOST_ROUNDS) {
          throw new Declined("a cycle of the model alone may gain");
        }
        changed = round == 0;
        for (int i = leaving.start(c); i < leaving.end(c); i++) {
          int a = leaving.item(i);
          changed |=
              (round > 0) == (cycles.componentOf(to[a]) == c)
                  && lower(rest[from[a]], symbols[a], shares[a], rest[to[a]]);
        }
        for (int i = cycles.start(c); i < cycles.start(c + 1); i++) {
          changed |= arcs.lower(rest[cycles.node(i)], Machine.EPSILON, 0, rest[cycles.node(i)]);
        }
      }
    }
  }

  private boolean lower(double[] row, int symbol, double cost, double[] next) {
    if (symbol != Machine.EPSILON) {
      return arcs.lower(row, symbol, cost, next);
    }
    boolean changed = false;
    for (int state = 0; state < row.length; state++) {
      changed |= GrammarBounds.lower(row, state, cost + next[state]);
    }
    return changed;
  }

  /** Returns rest(t,h) for one t, by the submodel's state h. */
  double[] rest(int context) {
    return rest[rows.get(context)];
  }
}
