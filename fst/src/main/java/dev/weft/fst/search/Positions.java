package dev.weft.fst.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.LongDoubleHashMap;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The {@link GrammarBounds} of an outline, found between its <i>positions</i> alone. The other
 * states are <i>inner</i>: only ε-arcs lead to them, as within a speaker's false start, and they
 * can be ten times as many. So each way through them to a position becomes one arc, at its least
 * cost. With reach(p,r) that of getting from a position to an inner state,
 *
 * <pre>
 * out[leaf](r,q)      = min over p of  reach(p,r) + out[leaf](p,q)
 * out[sentence](p,r)  = min over r –ε→ t of  cost + out[sentence](p,t)
 * </pre>
 *
 * <p>No other symbol starts or ends at an inner state.
 */
final class Positions implements OutsideCosts {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private final BinaryGrammar grammar;
  private final StoredMachine machine;
  private final double[] costs;
  private final Groups leaving;

  /** By state: its number among the positions, or -1. */
  private final int[] numbers;

  private final int[] positions;

  /** The inner states, each after those that lead to it. */
  private final int[] inner;

  /** By position and state. */
  private final double[][] reach;

  private final GrammarBounds bounds;
  private final double[] through;

  /** By the two states of an ε-arc: the least cost around it. */
  private final LongDoubleHashMap aroundEpsilons = new LongDoubleHashMap();

  /** By initial state and inner state. */
  private final IntObjectHashMap<double[]> sentences = new IntObjectHashMap<>();

  /** Takes the cost in A of each arc of the outline, which is infinite to leave it out. */
  Positions(BinaryGrammar grammar, Outline outline, double[] costs) {
    this.grammar = grammar;
    this.costs = costs;
    machine = outline.machine;
    leaving =
        new Groups(machine.states(), costs.length, a -> costs[a] < NEVER ? machine.source(a) : -1);
    Components order = machine.components(a -> machine.input(a) == Machine.EPSILON);
    BitSet kept = of(machine, a -> costs[a] < NEVER);
    IntStream.range(0, costs.length)
        .filter(a -> order.componentOf(machine.source(a)) == order.componentOf(machine.target(a)))
        .forEach(a -> kept.set(machine.target(a)));
    positions = kept.stream().toArray();
    inner =
        IntStream.range(0, machine.states())
            .map(rank -> order.node(machine.states() - 1 - rank))
            .filter(state -> !kept.get(state))
            .toArray();
    numbers = new int[machine.states()];
    Arrays.fill(numbers, -1);
    IntStream.range(0, positions.length).forEach(p -> numbers[positions[p]] = p);
    Heap.require(32.0 * positions.length * machine.states(), () -> "bounding the grammar");
    reach = new double[positions.length][];
    bounds = between(outline);
    through = GrammarBounds.infinite(costs.length);
    IntStream.range(0, positions.length).forEach(this::lowerArcsFrom);
    Arrays.stream(machine.initials()).forEach(start -> sentences.put(start, sentencesFrom(start)));
  }

  /** Returns the initial and final states, and those after a word of some arcs. */
  static BitSet of(StoredMachine machine, IntPredicate arcs) {
    BitSet kept = new BitSet();
    Arrays.stream(machine.initials()).forEach(kept::set);
    Arrays.stream(machine.finals()).forEach(kept::set);
    IntStream.range(0, machine.arcs())
        .filter(arcs.and(a -> machine.input(a) != Machine.EPSILON))
        .forEach(a -> kept.set(machine.target(a)));
    return kept;
  }

  private GrammarBounds between(Outline outline) {
    StoredMachine.Builder shorter = new StoredMachine.Builder();
    DoubleArrayList sums = new DoubleArrayList();
    for (int p = 0; p < positions.length; p++) {
      shorter.setInitial(p, machine.isInitial(positions[p]));
      shorter.setFinal(p, machine.isFinal(positions[p]));
      reach[p] = GrammarBounds.infinite(machine.states());
      reach[p][positions[p]] = 0;
      for (int i = -1; i < inner.length; i++) {
        int state = i < 0 ? positions[p] : inner[i];
        for (int k = leaving.start(state); reach[p][state] < NEVER && k < leaving.end(state); k++) {
          int arc = leaving.item(k);
          int target = machine.target(arc);
          if (numbers[target] < 0) {
            reach[p][target] = Math.min(reach[p][target], reach[p][state] + costs[arc]);
          } else {
            shorter.arc(p, numbers[target], machine.input(arc));
            sums.add(reach[p][state] + costs[arc]);
          }
        }
      }
    }
    return new GrammarBounds(
        grammar,
        shorter.build(Trace.NONE),
        sums.toArray(),
        part -> outline.end(Part.at(part, positions[Part.state(part)])),
        outline.bytes);
  }

  /** Lowers the bounds of the arcs that a position reaches, from the last of them back. */
  private void lowerArcsFrom(int p) {
    double[] rest = GrammarBounds.infinite(machine.states());
    for (int i = inner.length - 1; i >= -1; i--) {
      int state = i < 0 ? positions[p] : inner[i];
      for (int k = leaving.start(state); reach[p][state] < NEVER && k < leaving.end(state); k++) {
        int arc = leaving.item(k);
        int target = machine.target(arc);
        double after =
            numbers[target] < 0
                ? rest[target]
                : bounds.around(p, numbers[target], machine.input(arc));
        rest[state] = Math.min(rest[state], costs[arc] + after);
        through[arc] = Math.min(through[arc], reach[p][state] + costs[arc] + after);
        if (machine.input(arc) == Machine.EPSILON) {
          long key = Pairs.of(state, target);
          aroundEpsilons.put(
              key, Math.min(aroundEpsilons.getOrDefault(key, NEVER), reach[p][state] + after));
        }
      }
    }
  }

  private double[] sentencesFrom(int start) {
    double[] around = GrammarBounds.infinite(machine.states());
    for (int p = 0; p < positions.length; p++) {
      around[positions[p]] = bounds.outside(numbers[start], p, grammar.sentence);
    }
    for (int i = inner.length - 1; i >= 0; i--) {
      for (int arc : leaving.items(inner[i])) {
        if (machine.input(arc) == Machine.EPSILON) {
          around[inner[i]] = Math.min(around[inner[i]], costs[arc] + around[machine.target(arc)]);
        }
      }
    }
    return around;
  }

  @Override
  public double[] through() {
    return through;
  }

  @Override
  public double outside(int from, int to, int symbol) {
    if (symbol == grammar.epsilon) {
      return aroundEpsilons.getOrDefault(Pairs.of(from, to), NEVER);
    }
    if (numbers[to] < 0) {
      return symbol == grammar.sentence && sentences.containsKey(from)
          ? sentences.get(from)[to]
          : NEVER;
    }
    if (numbers[from] >= 0) {
      return bounds.outside(numbers[from], numbers[to], symbol);
    }
    double least = NEVER;
    for (int p = 0; p < positions.length && grammar.leaves.get(symbol); p++) {
      least = Math.min(least, reach[p][from] + bounds.outside(p, numbers[to], symbol));
    }
    return least;
  }
}
