package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Cases.Case;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Lists derivations and paths one by one, up to a number of steps. A step is a rule or an arc. */
final class BruteForce {
  private BruteForce() {}

  /** A source derivation, a path through each transducer, and what they write and weigh. */
  record Pair(
      List<Integer> rules, List<List<Integer>> paths, List<String> output, BigFraction weight) {
    int steps() {
      return rules.size() + paths.stream().mapToInt(List::size).sum();
    }

    double cost() {
      return -Math.log(weight.doubleValue());
    }

    Pair then(
        List<Integer> moreRules, List<List<Integer>> moreArcs, List<String> words, Weight factor) {
      List<List<Integer>> longer =
          IntStream.range(0, moreArcs.size())
              .mapToObj(i -> join(i < paths.size() ? paths.get(i) : List.of(), moreArcs.get(i)))
              .toList();
      return new Pair(
          join(rules, moreRules),
          longer,
          join(output, words),
          weight.multiply(factor.toFraction()));
    }
  }

  private static <T> List<T> join(List<T> a, List<T> b) {
    return b.isEmpty() ? a : Stream.concat(a.stream(), b.stream()).toList();
  }

  /** Returns the pairs by their definition, with no construction. */
  static List<Pair> pairs(Case c, int steps) {
    List<Origin> itself =
        IntStream.range(0, c.grammar().rules().size())
            .mapToObj(r -> new Origin("rule", OptionalInt.of(r), List.of()))
            .toList();
    List<Pair> pairs = derivations(c.grammar(), itself, steps);
    for (int t = 0; t < c.transducers().size(); t++) {
      Transducer<Weight> transducer = c.transducers().get(t);
      boolean spells = t == c.onWords();
      List<Pair> longer = new ArrayList<>();
      for (Pair pair : pairs) {
        Pair started =
            new Pair(pair.rules, join(pair.paths, List.of(List.of())), List.of(), pair.weight);
        transducer
            .initialWeights()
            .forEach(
                (q, weight) ->
                    walk(
                        transducer,
                        q,
                        spells ? letters(pair.output) : pair.output,
                        extend(started, List.of(), List.of(), weight),
                        steps,
                        longer));
      }
      pairs = longer;
    }
    return pairs.stream()
        .map(
            pair ->
                c.isSpelled()
                    ? new Pair(pair.rules, pair.paths, words(pair.output), pair.weight)
                    : pair)
        .filter(pair -> c.allows(pair.output))
        .toList();
  }

  private static List<String> letters(List<String> words) {
    return String.join(" ", words).chars().mapToObj(Character::toString).toList();
  }

  private static List<String> words(List<String> letters) {
    return Stream.of(String.join("", letters).split(" ")).filter(word -> !word.isEmpty()).toList();
  }

  private static Pair extend(Pair pair, List<Integer> arcs, List<String> words, Weight weight) {
    return pair.then(
        List.of(),
        join(Collections.nCopies(pair.paths.size() - 1, List.of()), List.of(arcs)),
        words,
        weight);
  }

  private static void walk(
      Transducer<Weight> t,
      int state,
      List<String> unread,
      Pair sofar,
      int steps,
      List<Pair> found) {
    if (sofar.steps() + unread.size() > steps) {
      return;
    }
    if (unread.isEmpty() && t.finalWeights().containsKey(state)) {
      found.add(extend(sofar, List.of(), List.of(), t.finalWeights().get(state)));
    }
    for (int a = 0; a < t.arcs().size(); a++) {
      Arc<Weight> arc = t.arcs().get(a);
      boolean copies = arc.input().contains(Transducer.IDENTITY);
      boolean reads =
          copies || arc.input().contains(Transducer.UNKNOWN)
              ? !unread.isEmpty() && !t.symbols().contains(unread.get(0))
              : Collections.indexOfSubList(unread, arc.input()) == 0;
      if (arc.source() == state && reads) {
        walk(
            t,
            arc.target(),
            unread.subList(arc.input().size(), unread.size()),
            extend(sofar, List.of(a), copies ? unread.subList(0, 1) : arc.output(), arc.weight()),
            steps,
            found);
      }
    }
  }

  /** Returns the derivations of a grammar, each as the pair that its rules' origins spell. */
  static List<Pair> derivations(Grammar<Weight> grammar, List<Origin> origins, int steps) {
    Map<String, Integer> fewest = new HashMap<>();
    ToIntFunction<List<Symbol>> needed =
        symbols ->
            symbols.stream()
                .mapToInt(s -> s.isTerminal() ? 0 : fewest.getOrDefault(s.name(), steps + 1))
                .sum();
    for (Map<String, Integer> before = null; !fewest.equals(before); ) {
      before = new HashMap<>(fewest);
      for (int r = 0; r < origins.size(); r++) {
        int own =
            (int) origins.get(r).rule().stream().count()
                + origins.get(r).arcs().stream().mapToInt(List::size).sum();
        fewest.merge(
            grammar.rules().get(r).head(),
            Math.min(steps + 1, own + needed.applyAsInt(grammar.rules().get(r).body())),
            Math::min);
      }
    }
    Map<String, List<Integer>> byHead =
        IntStream.range(0, origins.size())
            .boxed()
            .collect(Collectors.groupingBy(r -> grammar.rules().get(r).head()));
    record Open(Pair sofar, List<Symbol> rest) {}
    List<Pair> found = new ArrayList<>();
    Deque<Open> open =
        new ArrayDeque<>(
            List.of(
                new Open(
                    new Pair(List.of(), List.of(), List.of(), BigFraction.ONE),
                    List.of(Symbol.nonterminal(grammar.start())))));
    while (!open.isEmpty()) {
      Open next = open.pop();
      if (next.sofar.steps() + needed.applyAsInt(next.rest) > steps) {
        continue;
      }
      if (next.rest.isEmpty()) {
        found.add(next.sofar);
        continue;
      }
      Symbol first = next.rest.get(0);
      List<Symbol> rest = next.rest.subList(1, next.rest.size());
      if (first.isTerminal()) {
        open.push(
            new Open(
                new Pair(
                    next.sofar.rules,
                    next.sofar.paths,
                    join(next.sofar.output, List.of(first.name())),
                    next.sofar.weight),
                rest));
      }
      for (int r :
          first.isTerminal() ? List.<Integer>of() : byHead.getOrDefault(first.name(), List.of())) {
        Rule<Weight> rule = grammar.rules().get(r);
        open.push(
            new Open(
                next.sofar.then(
                    origins.get(r).rule().stream().boxed().toList(),
                    origins.get(r).arcs(),
                    List.of(),
                    rule.weight()),
                join(rule.body(), rest)));
      }
    }
    return found;
  }

  /** Returns the pair that an analysis says it is. */
  static Pair of(Analysis<Weight> analysis, Grammar<Weight> grammar) {
    List<Rule<Weight>> all = grammar.rules();
    List<Integer> rules =
        analysis.rules().stream()
            .map(
                rule ->
                    IntStream.range(0, all.size())
                        .filter(r -> all.get(r) == rule)
                        .findFirst()
                        .orElseThrow())
            .toList();
    // Only the weight of a long analysis is rounded, and those are never enumerated.
    BigFraction weight =
        analysis.weight().literal().isPresent() ? analysis.weight().toFraction() : BigFraction.ZERO;
    return new Pair(
        rules,
        analysis.paths().stream().map(TransducerPath::arcIndexes).toList(),
        analysis.output(),
        weight);
  }

  static <T> Map<T, Long> multiset(Collection<T> items) {
    return items.stream().collect(Collectors.groupingBy(item -> item, Collectors.counting()));
  }
}
