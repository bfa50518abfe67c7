package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Draws the inputs of a generator's paths evenly, among those without a cycle or a foreign letter.
 */
final class Inputs {
  private final Transducer<Weight> generator;
  private final Map<Integer, List<Arc<Weight>>> leaving;
  private final Map<Integer, Double> paths = new HashMap<>();
  private final Random random = new Random(1);

  Inputs(Transducer<Weight> generator, String letter) {
    this.generator = generator;
    Predicate<String> fits = Pattern.compile(letter + "|<.+>|#|").asMatchPredicate();
    leaving =
        generator.arcs().stream()
            .filter(arc -> fits.test(String.join("", arc.input())))
            .collect(
                Collectors.groupingBy(
                    Arc::source, HashMap::new, Collectors.toCollection(ArrayList::new)));
    leaving.put(-1, new ArrayList<>());
    generator
        .initialWeights()
        .forEach(
            (state, weight) ->
                leaving.get(-1).add(new Arc<>(0, state, List.of(), List.of(), weight)));
    count(-1);
  }

  /** Counts the paths from a state, and drops the arcs that close a cycle. */
  private double count(int state) {
    if (paths.putIfAbsent(state, 0.0) == null) {
      List<Arc<Weight>> arcs = leaving.computeIfAbsent(state, none -> new ArrayList<>());
      arcs.removeIf(arc -> count(arc.target()) == 0);
      paths.put(
          state,
          arcs.stream().mapToDouble(arc -> count(arc.target())).sum()
              + (generator.finalWeights().containsKey(state) ? 1 : 0));
    }
    return paths.get(state);
  }

  String from(int state) {
    double left = random.nextDouble() * paths.get(state);
    for (Arc<Weight> arc : leaving.get(state)) {
      left -= paths.get(arc.target());
      if (left < 0) {
        return String.join("", arc.input()) + from(arc.target());
      }
    }
    return "";
  }

  /** Returns some that are a lemma and its tags, and hold a pattern. */
  Stream<String> forms(String holding) {
    return Stream.generate(() -> from(-1))
        .filter(
            Pattern.compile("(?=[^<]*" + holding + ")\\p{L}[^<#]*(<[a-z0-9]+>)+(#[a-z ]+)?")
                .asMatchPredicate())
        .distinct();
  }
}
