package dev.weft.fst.chart;

import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Pairs;
import dev.weft.fst.construction.Labels;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;

/** A machine as the chart sees it: words between positions, each after a run of ε-arcs. */
final class WordGraph {
  private static final int MOST_KINDS_OF_LOOP = 8;
  private static final int MOST_WORDS = 5_000_000;

  final Positions positions;
  final Labels labels;

  /** By position: the weight of the runs of ε-arcs from it to each state, the empty run too. */
  final List<Map<Integer, Weight>> gaps = new ArrayList<>();

  /** By position: the solution for its loops. */
  final Loops[] loops;

  private final IntFunction<Weight> weights;
  private final Kernel kernel;
  private final Lazy<Groups> epsilonsByTarget;
  private final LongObjectHashMap<List<Word>> words = new LongObjectHashMap<>();

  /** An arc that reads a bundle, and its weight together with the ε-arcs before it. */
  record Word(int arc, Weight weight) {}

  /**
   * Sums the runs of ε-arcs.
   *
   * @param weights the weight of each label
   * @throws Unsuitable if a loop diverges or nearly does, or there are too many kinds
   */
  WordGraph(Model model, Positions positions, Labels labels, IntFunction<Weight> weights) {
    this.positions = positions;
    this.labels = labels;
    this.weights = weights;
    kernel = model.kernel;
    loops = new Loops[positions.count()];
    Machine machine = positions.machine;
    ArcIndex arcs = machine.byInput();
    epsilonsByTarget =
        new Lazy<>(
            () ->
                new Groups(
                    machine.states(),
                    machine.arcs(),
                    a -> machine.input(a) == Machine.EPSILON ? machine.target(a) : -1));
    Set<Loops> kinds = new HashSet<>();
    for (int i = 0, count = 0; i < positions.count(); i++) {
      gaps.add(gapsFrom(positions.states[i]));
      for (Map.Entry<Integer, Weight> gap : gaps.get(i).entrySet()) {
        for (int at = arcs.endOfEpsilons(gap.getKey());
            at < arcs.end(gap.getKey());
            at++, count++) {
          long span = Pairs.of(i, positions.positionOf[machine.target(arcs.arc(at))]);
          if (!words.containsKey(span)) {
            words.put(span, new ArrayList<>());
          }
          words
              .get(span)
              .add(new Word(arcs.arc(at), gap.getValue().times(arcWeight(arcs.arc(at)))));
        }
      }
      Map<Integer, Weight> looping = new TreeMap<>();
      words(i, i)
          .forEach(
              word -> looping.merge(machine.input(word.arc), word.weight, kernel.semiring()::plus));
      loops[i] = model.loops(looping);
      if ((kinds.add(loops[i]) && kinds.size() > MOST_KINDS_OF_LOOP) || count > MOST_WORDS) {
        throw new Unsuitable("too many kinds of loop, or too many words");
      }
    }
    kinds.forEach(kind -> kind.closureTo(kind)); // Refuses free cycles among the loops.
  }

  Weight weight(int label) {
    return weights.apply(label);
  }

  Weight arcWeight(int arc) {
    return weight(labels.arc(arc));
  }

  int[] epsilonsInto(int state) {
    return epsilonsByTarget.get().items(state);
  }

  List<Word> words(int from, int to) {
    return words.getOrDefault(Pairs.of(from, to), List.of());
  }

  private Map<Integer, Weight> gapsFrom(int start) {
    Machine machine = positions.machine;
    ArcIndex arcs = machine.byInput();
    Semiring<Weight> semiring = kernel.semiring();
    Map<Integer, Weight> reached = new LinkedHashMap<>();
    TreeMap<Integer, Weight> open = new TreeMap<>(Map.of(positions.placeOf(start), Weight.ONE));
    while (!open.isEmpty()) {
      Map.Entry<Integer, Weight> next = open.pollFirstEntry();
      int state = positions.stateAt(next.getKey());
      Weight loop = Weight.ZERO;
      for (int at = arcs.start(state); at < arcs.endOfEpsilons(state); at++) {
        loop =
            machine.target(arcs.arc(at)) == state
                ? semiring.plus(loop, arcWeight(arcs.arc(at)))
                : loop;
      }
      Weight weight = loop.isZero() ? next.getValue() : next.getValue().times(kernel.star(loop));
      reached.put(state, weight);
      for (int at = arcs.start(state); at < arcs.endOfEpsilons(state); at++) {
        int target = machine.target(arcs.arc(at));
        if (target != state) {
          open.merge(
              positions.placeOf(target), weight.times(arcWeight(arcs.arc(at))), semiring::plus);
        }
      }
    }
    return reached;
  }
}
