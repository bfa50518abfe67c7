package dev.weft.tasks.commands;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes a recogniser's lattice small for one model, and keeps the weight of each string that the
 * model can hear.
 */
final class SmallLattice {
  private SmallLattice() {}

  /**
   * Returns the paths that have only known words, without ε-arcs, and with each arc leading to a
   * higher state. A speaker can then see which words are still to come. A lattice with cycles stays
   * as it is.
   */
  static Transducer<Weight> of(Transducer<Weight> lattice, Predicate<String> isKnown) {
    if (lattice.isCyclic()) {
      return lattice;
    }
    List<List<Arc<Weight>>> leaving =
        Stream.<List<Arc<Weight>>>generate(ArrayList::new).limit(lattice.stateCount()).toList();
    lattice.arcs().stream()
        .filter(arc -> arc.input().stream().allMatch(isKnown))
        .forEach(arc -> leaving.get(arc.source()).add(arc));
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    int[] order = order(leaving);
    // From the end backwards, each state gets its steps. States with the same steps are one.
    Map<Map<Step, Weight>, Integer> merged = new HashMap<>();
    Map<Integer, Map<Step, Weight>> steps = new HashMap<>();
    Map<Integer, Integer> numbers = new HashMap<>();
    for (int i = order.length - 1; i >= 0; i--) {
      Map<Step, Weight> own = new LinkedHashMap<>();
      Optional.ofNullable(lattice.finalWeights().get(order[i]))
          .ifPresent(weight -> own.put(Step.END, weight));
      for (Arc<Weight> arc : leaving.get(order[i])) {
        Map<Step, Weight> later = steps.getOrDefault(arc.target(), Map.of());
        if (arc.input().isEmpty()) {
          later.forEach(
              (step, weight) -> own.merge(step, arc.weight().times(weight), Weight::plus));
        } else if (!later.isEmpty()) {
          own.merge(
              new Step(arc.input().get(0), numbers.getOrDefault(arc.target(), -1)),
              arc.weight(),
              Weight::plus);
        }
      }
      steps.put(order[i], own);
      int place = i;
      numbers.put(order[i], merged.computeIfAbsent(own, fresh -> place));
    }
    merged.forEach(
        (own, state) ->
            own.forEach(
                (step, weight) -> {
                  if (step.equals(Step.END)) {
                    result.accepting(state, weight);
                  } else {
                    result.arc(state, step.target, step.word, step.word, weight);
                  }
                }));
    Map<Integer, Weight> initials = new TreeMap<>();
    lattice
        .initialWeights()
        .forEach(
            (state, weight) ->
                initials.merge(numbers.getOrDefault(state, 0), weight, Weight::plus));
    initials.forEach(result::initial);
    return result.build();
  }

  /** A word and the state after it, or the end. */
  private record Step(String word, int target) {
    static final Step END = new Step("", -1);
  }

  /** Returns the states in an order in which each arc leads forwards. */
  private static int[] order(List<List<Arc<Weight>>> leaving) {
    int[] arriving = new int[leaving.size()];
    leaving.forEach(arcs -> arcs.forEach(arc -> arriving[arc.target()]++));
    List<Integer> order =
        IntStream.range(0, arriving.length)
            .filter(state -> arriving[state] == 0)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    for (int i = 0; i < order.size(); i++) {
      leaving.get(order.get(i)).stream()
          .filter(arc -> --arriving[arc.target()] == 0)
          .forEach(arc -> order.add(arc.target()));
    }
    return order.stream().mapToInt(state -> state).toArray();
  }
}
