package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.BruteForce.Pair;
import dev.weft.fst.Cases.Case;
import dev.weft.fst.transform.Automata;
import dev.weft.fst.transform.RightLinear;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class AnswerProperties {
  private static final int STEPS = 8;

  /** Each analysis that is cheaper than this has at most STEPS steps. */
  private static final double COMPLETE_BELOW = -(STEPS + 1) * Math.log(Cases.HEAVIEST) - 1e-6;

  @Provide
  Arbitrary<Case> cases() {
    return Arbitraries.oneOf(
        Cases.cases(0, 2, true, true), Cases.cases(0, 2, false, true), Cases.onLetters());
  }

  private static List<Analysis<Weight>> cheap(Iterator<Analysis<Weight>> analyses) {
    List<Analysis<Weight>> found =
        Stream.generate(() -> analyses.hasNext() ? analyses.next() : null)
            .takeWhile(a -> a != null && a.cost() < COMPLETE_BELOW)
            .toList();
    assertThat(found)
        .isSortedAccordingTo(
            (a, b) ->
                Math.abs(a.cost() - b.cost()) < 1e-12 ? 0 : Double.compare(a.cost(), b.cost()));
    return found;
  }

  private static List<Pair> cheapPairs(Case c) {
    return BruteForce.pairs(c, STEPS).stream()
        .filter(pair -> pair.cost() < COMPLETE_BELOW)
        .toList();
  }

  @Property(seed = "1", tries = 250)
  void theBestAreThoseOfEnumeration(@ForAll("cases") Case c) {
    List<Analysis<Weight>> best = cheap(c.composition().analyses());
    assertThat(BruteForce.multiset(best.stream().map(a -> BruteForce.of(a, c.grammar())).toList()))
        .isEqualTo(BruteForce.multiset(cheapPairs(c)));
    for (Analysis<Weight> analysis : best) {
      List<String> leaves = new ArrayList<>();
      analysis
          .tree()
          .walk(
              node ->
                  leaves.addAll(
                      node.symbol().isTerminal() ? List.of(node.symbol().name()) : List.of()),
              node -> {});
      assertThat(analysis.input())
          .isEqualTo(leaves)
          .isEqualTo(analysis.alignment().stream().flatMap(link -> link.input().stream()).toList());
      assertThat(analysis.output())
          .isEqualTo(
              analysis.alignment().stream().flatMap(link -> link.output().stream()).toList());
      assertThat(analysis.cost()).isCloseTo(analysis.weight().cost(), within(1e-12));
    }
  }

  @Property(seed = "2", tries = 250)
  void uniqueOutputsAreThoseOfEnumeration(@ForAll("cases") Case c) {
    Map<List<String>, Double> expected =
        cheapPairs(c).stream().collect(Collectors.toMap(Pair::output, Pair::cost, Math::min));
    List<Analysis<Weight>> unique = cheap(Recovery.of(c.composition()).unique(Reading.OUTPUT));
    assertThat(unique.stream().map(Analysis::output))
        .containsExactlyInAnyOrderElementsOf(expected.keySet());
    unique.forEach(
        analysis ->
            assertThat(analysis.cost()).isCloseTo(expected.get(analysis.output()), within(1e-12)));
  }

  /**
   * Weights above one make costs negative. The best is then that of plain iteration, or has no
   * bound.
   */
  @Property(seed = "3", tries = 250)
  void negativeCostsAreHandled(@ForAll("cases") Case c) {
    Composition<Weight> gaining =
        c.composition()
            .map(Semirings.VITERBI, w -> Weight.ofCost(Math.rint(w.probability() * 100) % 5 - 1));
    List<Rule<Weight>> rules = gaining.toGrammar().rules();
    Assume.that(rules.size() < 500);
    Map<String, Double> least = new HashMap<>();
    Map<String, Double> before = null;
    for (int round = 0; round <= rules.size() + 1 && !least.equals(before); round++) {
      before = new HashMap<>(least);
      rules.forEach(
          rule ->
              least.merge(
                  rule.head(),
                  rule.weight().cost()
                      + rule.body().stream()
                          .mapToDouble(
                              s ->
                                  s.isTerminal()
                                      ? 0
                                      : least.getOrDefault(s.name(), Double.POSITIVE_INFINITY))
                          .sum(),
                  Math::min));
    }
    double expected =
        least.equals(before)
            ? Math.exp(-least.getOrDefault("S", Double.POSITIVE_INFINITY))
            : Double.POSITIVE_INFINITY;
    Totals.assertSame(Totals.orInfinity(gaining::total), expected);
    Totals.assertSame(
        Totals.orInfinity(() -> gaining.best().map(Analysis::weight).orElse(Weight.ZERO)),
        expected);
  }

  private static void assumeWellBehaved(Composition<Weight> composition) {
    double inflated =
        Totals.orInfinity(composition.map(Semirings.REAL, w -> w.times(Weight.of(1.05)))::total);
    Assume.that(inflated > 0 && Double.isFinite(inflated));
  }

  /** A count is the derivative of ln(total) by ln(weight). */
  @Property(seed = "4", tries = 200)
  void countsAreFiniteDifferences(@ForAll("cases") Case c) {
    assumeWellBehaved(c.composition());
    ExpectedCounts counts = c.composition().expectedCounts();
    for (int r = 0; r < c.grammar().rules().size(); r++) {
      assertThat(counts.rule(r))
          .isCloseTo(slope(c, c.grammar().rules().get(r).weight()), within(1e-6));
    }
    for (int t = 0; t < c.transducers().size(); t++) {
      Transducer<Weight> transducer = c.transducers().get(t);
      for (int a = 0; a < transducer.arcs().size(); a++) {
        assertThat(counts.arc(t, a))
            .isCloseTo(slope(c, transducer.arcs().get(a).weight()), within(1e-6));
      }
      for (int q : transducer.finalWeights().keySet()) {
        assertThat(counts.accepting(t, q))
            .isCloseTo(slope(c, transducer.finalWeights().get(q)), within(1e-6));
      }
    }
  }

  /** Each weight of a case is an object of its own. */
  private static double slope(Case c, Weight varied) {
    double h = 1e-5;
    IntToDoubleFunction cost =
        sign ->
            c.composition()
                .map(Semirings.REAL, w -> w == varied ? w.times(Weight.ofCost(sign * h)) : w)
                .total()
                .cost();
    return (cost.applyAsDouble(1) - cost.applyAsDouble(-1)) / (2 * h);
  }

  @Property(seed = "5", tries = 200)
  void normalizingKeepsEachShare(@ForAll("cases") Case c) {
    assumeWellBehaved(c.composition());
    Grammar<Weight> proper = Grammars.normalize(c.composition().toGrammar());
    proper.rules().stream()
        .collect(
            Collectors.groupingBy(
                Rule::head, Collectors.summingDouble(rule -> rule.weight().probability())))
        .values()
        .forEach(sum -> Totals.assertSame(sum, 1));
    Totals.assertSame(
        Math.exp(-Composition.of(proper).bestCost()),
        Math.exp(c.composition().total().cost() - c.composition().bestCost()));
  }

  @Property(seed = "6", tries = 250)
  void surprisalsAndNextWordsAreRatiosOfPrefixWeights(@ForAll("cases") Case c) {
    Composition<Weight> model = c.model();
    List<String> words = c.words() == null ? List.of() : c.words();
    assumeWellBehaved(model);
    double[] bits = model.surprisals(words);
    Totals.assertSame(
        Math.pow(2, -Arrays.stream(bits).sum()),
        model.observing(words).total().dividedBy(model.total()).probability());
    for (int i = 0; i <= words.size() && (i == 0 || Double.isFinite(bits[i - 1])); i++) {
      Weight before = model.observing(words.subList(0, i), Match.PREFIX).total();
      Weight after =
          (i < words.size()
                  ? model.observing(words.subList(0, i + 1), Match.PREFIX)
                  : model.observing(words))
              .total();
      if (c.isSpelled()) {
        Totals.assertSame(Math.pow(2, -bits[i]), after.dividedBy(before).probability());
        assertLikeliestNext(model, words.subList(0, i), i < words.size() ? words.get(i) : "b");
        continue;
      }
      NextWords next = model.next(words.subList(0, i));
      Totals.assertSame(Math.pow(2, -bits[i]), after.dividedBy(before).probability());
      Totals.assertSame(
          i < words.size() ? next.words().getOrDefault(words.get(i), 0.0) : next.end(),
          after.dividedBy(before).probability());
      Totals.assertSame(next.end() + next.words().values().stream().mapToDouble(p -> p).sum(), 1);
    }
  }

  /** Each listed word has its prefix's share, and another is no likelier than the last listed. */
  private static void assertLikeliestNext(
      Composition<Weight> model, List<String> prefix, String other) {
    Weight before = model.observing(prefix, Match.PREFIX).total();
    ToDoubleFunction<String> chance =
        word ->
            model
                .observing(Stream.concat(prefix.stream(), Stream.of(word)).toList(), Match.PREFIX)
                .total()
                .dividedBy(before)
                .probability();
    NextWords next = model.next(prefix, 3);
    next.words().forEach((word, p) -> Totals.assertSame(p, chance.applyAsDouble(word)));
    Totals.assertSame(next.end(), model.observing(prefix).total().dividedBy(before).probability());
    double least = next.words().size() < 3 ? 0 : Collections.min(next.words().values());
    if (!next.words().containsKey(other)) {
      assertThat(chance.applyAsDouble(other)).isLessThanOrEqualTo(least * (1 + 1e-9));
    }
  }

  @Property(seed = "7", tries = 60)
  void samplesComeInProportionToWeight(@ForAll("cases") Case c) {
    assumeWellBehaved(c.composition());
    int draws = 4000;
    Iterator<Analysis<Weight>> samples = c.composition().samples(new SplittableRandom(1));
    Map<Pair, Long> seen =
        BruteForce.multiset(
            Stream.generate(() -> BruteForce.of(samples.next(), c.grammar()))
                .limit(draws)
                .toList());
    double total = c.composition().total().probability();
    assertThat(seen.keySet()).allMatch(pair -> c.allows(pair.output()));
    BruteForce.multiset(cheapPairs(c))
        .forEach(
            (pair, ways) -> {
              double p = ways * pair.weight().doubleValue() / total;
              assertThat((double) seen.getOrDefault(pair, 0L))
                  .isCloseTo(draws * p, within(3 + 4.5 * Math.sqrt(draws * p * Math.abs(1 - p))));
            });
  }

  @Property(seed = "8", tries = 300)
  void anAutomatonHasTheGrammarsWeights(@ForAll("cases") Case c) {
    Assume.that(!c.isSpelled());
    assumeWellBehaved(c.composition());
    try {
      Composition<Weight> automaton =
          Composition.of(RightLinear.of(Automata.of(c.composition().toGrammar(), 100_000)));
      Totals.assertSame(automaton.total().probability(), c.composition().total().probability());
      List<String> output = c.composition().best().orElseThrow().output();
      Totals.assertSame(
          automaton.observing(output).total().probability(),
          c.composition().observing(output).total().probability());
    } catch (ImpossibleException embeds) {
      assertThat(Grammars.isRecursive(c.grammar())).isTrue();
    } catch (LimitException tooManyContexts) {
      Assume.that(false);
    }
  }
}
