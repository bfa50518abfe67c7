package dev.weft.fst.whole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Count;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Form;
import dev.weft.fst.Match;
import dev.weft.fst.Mismatch;
import dev.weft.fst.NextWords;
import dev.weft.fst.Reading;
import dev.weft.fst.Searched;
import dev.weft.fst.Surprisals;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.fst.whole.Enumeration.Found;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/**
 * Each question about a whole cascade has the answer that an enumeration gives. The property {@code
 * weft.cases} sets the number of cascades, and {@code weft.firstCase} the first seed.
 */
class CascadeProperties {
  private static final Offset<Double> CLOSE = within(1e-9);
  private static final int MOST_ANALYSES = 400;

  /**
   * The share of the drawn cascades that may be too large for the enumeration, or undefined in it.
   */
  private static final double MOST_SKIPPED = 0.2;

  @Test
  void eachAnswerIsThatOfTheEnumeration() {
    int wanted = Integer.getInteger("weft.cases", 300);
    long seed = Long.getLong("weft.firstCase", 0);
    int empty = 0;
    int skipped = 0;
    for (int done = 0; done < wanted; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Drawn drawn = Drawn.model(random);
      try {
        drawn =
            drawn.observed(
                random,
                Enumeration.of(drawn.observing(List.of(), Match.PREFIX)).stream()
                    .map(Found::output)
                    .toList());
        List<Found> expected = Enumeration.of(drawn);
        if (expected.size() <= MOST_ANALYSES && isDefined(drawn)) {
          Drawn observed = drawn;
          assertThatCode(() -> check(observed, expected, random))
              .as("seed %d:%n%s", seed, drawn)
              .doesNotThrowAnyException();
          empty += expected.isEmpty() ? 1 : 0;
          done++;
        } else {
          skipped++;
        }
      } catch (Enumeration.TooMany endless) {
        skipped++;
      }
    }
    System.out.println("skipped " + skipped + " of " + (skipped + wanted) + " cascades");
    assertThat(skipped)
        .as("cascades skipped beside %d that are checked", wanted)
        .isLessThanOrEqualTo(10 + (int) (MOST_SKIPPED * (skipped + wanted)));
    assertThat(empty).isLessThanOrEqualTo(10 + wanted / 3);
  }

  /**
   * The enumeration spells sets only under a whole observation. Where a speaker may say any word,
   * it cannot tell whether one that a machine lists is also a member of a set, and it lists no
   * typos. Nor does it know the letters that the heard members add to a speaker's vocabulary, or
   * that a typo which is spelled is a member too.
   */
  private static boolean isDefined(Drawn drawn) {
    boolean open = drawn.heard() == null || drawn.match() != Match.WHOLE;
    boolean typos = false;
    boolean spellsSets = false;
    for (int stage = 0; stage < drawn.machines().size(); stage++) {
      List<String> words = drawn.upTo(stage).outputSymbols();
      boolean sets = words.stream().anyMatch(word -> word.startsWith("@"));
      Speaker speaker = drawn.machines().get(stage).speaker().orElse(null);
      double anyWord =
          speaker == null
              ? 0
              : speaker.rate(Rate.REPAIR)
                  + speaker.rate(Rate.INSERT)
                  + speaker.rate(Rate.REPLACE)
                  + speaker.rate(Rate.ANNOUNCED);
      spellsSets |= stage == drawn.onWords() && sets;
      if ((spellsSets
              && (open || typos || (speaker != null && speaker.rate(Rate.TYPOS) + anyWord > 0)))
          || (speaker != null
              && (typos
                  || (anyWord > 0
                      && sets
                      && !drawn
                          .grammar()
                          .terminals()
                          .containsAll(
                              words.stream().filter(word -> !word.equals(Drawn.ANY)).toList()))))) {
        return false;
      }
      typos |= speaker != null && speaker.rate(Rate.TYPOS) > 0;
    }
    return true;
  }

  static double total(List<Found> analyses) {
    return analyses.stream().mapToDouble(Found::weight).sum();
  }

  static void assertClose(double found, double expected) {
    assertThat(found).isCloseTo(expected, within(1e-9 * expected));
  }

  private static Count count(Composition<Weight> model) {
    return model.map(Semirings.COUNT, weight -> weight.isZero() ? Count.ZERO : Count.ONE).total();
  }

  private static void check(Drawn drawn, List<Found> expected, Random random) {
    Composition<Weight> model = drawn.composition();
    assertClose(model.total().probability(), total(expected));
    assertThat(model.isEmpty()).isEqualTo(expected.isEmpty());
    checkWritten(drawn, expected);
    if (expected.isEmpty()) {
      checkMismatch(drawn);
    }
    Composition<Weight> accented = new Accented(random).of(drawn).composition();
    assertClose(accented.total().probability(), total(expected));
    List<Analysis<Weight>> all = model.best(MOST_ANALYSES + 1);
    checkAnalyses(all, expected);
    checkSearch(new Searched(model), expected);
    ReadingChecks readings = new ReadingChecks(model, expected);
    switch (random.nextInt(7)) {
      case 0 -> {
        readings.check(Reading.OUTPUT, Analysis::output, Found::output);
        assertClose(
            model.map(Semirings.RATIONAL, Weight::toFraction).total().doubleValue(),
            total(expected));
      }
      case 1 -> {
        readings.check(Reading.INPUT, Analysis::input, Found::input);
        readings.checkBothSides();
      }
      case 2 -> checkCountsAndSamples(model, expected, random);
      case 3 -> checkPrefixes(drawn);
      case 4 -> readings.checkSlots(random);
      default -> FateChecks.check(drawn, all, random.nextInt(model.transducersOnWords() + 1));
    }
  }

  /** What fits must start some output, and of a line nothing longer may. */
  private static void checkMismatch(Drawn drawn) {
    if (drawn.heard() == null
        || drawn.invents()
        || !isDefined(drawn.unobserved())
        || drawn.match() == Match.SUFFIX
        || drawn.match() == Match.INFIX) {
      return;
    }
    Predicate<List<String>> fits =
        words -> !Enumeration.of(drawn.observing(words, Match.PREFIX)).isEmpty();
    Optional<Mismatch> found = Mismatch.of(drawn.composition());
    assertThat(found.isPresent()).isEqualTo(fits.test(List.of()));
    if (found.isEmpty()) {
      return;
    }
    List<String> fitting = found.get().fitting();
    Function<String, List<String>> extended =
        word -> Stream.concat(fitting.stream(), Stream.of(word)).toList();
    assertThat(fits.test(fitting)).isTrue();
    assertThat(drawn.heard().keySet())
        .anyMatch(path -> Collections.indexOfSubList(path, fitting) == 0);
    assertThat(found.get().heard().stream().map(extended)).noneMatch(fits);
    assertThat(found.get().expected().stream().filter(word -> !word.startsWith("@_")).map(extended))
        .allMatch(fits);
  }

  /** The rules are copied by name, as a file would have them. */
  private static void checkWritten(Drawn drawn, List<Found> expected) {
    Composition<Weight> model = drawn.composition();
    Grammar<Weight> result;
    try {
      result = model.toGrammar();
    } catch (ImpossibleException refused) {
      assertThat(expected)
          .anyMatch(one -> one.output().stream().anyMatch(word -> word.startsWith("@_")));
      return;
    }
    Grammar.Builder<Weight> copy = Grammar.builder(Semirings.REAL, result.start());
    result.rules().forEach(copy::rule);
    Composition<Weight> readBack = Composition.of(copy.build());
    assertClose(readBack.total().probability(), total(expected));
    assertThat(count(readBack)).isEqualTo(count(model)).hasToString("" + expected.size());
    assertClose(Composition.of(model.toGrammar(Form.FLAT)).total().probability(), total(expected));
    if (drawn.onWords() == drawn.machines().size()) {
      checkSets(drawn, readBack, expected);
    }
  }

  /** A word in place of a set weighs the same in the written result as in the model. */
  private static void checkSets(Drawn drawn, Composition<Weight> readBack, List<Found> expected) {
    boolean isAll =
        drawn.heard() == null || (drawn.match() == Match.PREFIX && drawn.heard().size() == 1);
    double factor = drawn.heard() == null ? 1 : drawn.heard().values().iterator().next();
    List<List<String>> open =
        expected.stream()
            .map(Found::output)
            .filter(words -> isAll && words.stream().anyMatch(word -> word.startsWith("@_UNSEEN")))
            .distinct()
            .limit(3)
            .toList();
    for (List<String> output : open) {
      for (String word : List.of("a", "b", "u", "v", "9", "zzz")) {
        List<String> heard =
            output.stream().map(one -> one.startsWith("@_UNSEEN") ? word : one).toList();
        assertClose(
            readBack.observing(heard).total().probability(),
            factor * drawn.observing(heard, Match.WHOLE).composition().total().probability());
      }
    }
  }

  private static void checkAnalyses(List<Analysis<Weight>> all, List<Found> expected) {
    assertThat(all).hasSameSizeAs(expected);
    Map<List<?>, Double> sums = new HashMap<>();
    expected.forEach(
        one -> sums.merge(List.of(one.input(), one.output()), one.weight(), Double::sum));
    Map<List<?>, Double> found = new HashMap<>();
    double[] costs =
        expected.stream().mapToDouble(one -> -Math.log(one.weight())).sorted().toArray();
    for (int i = 0; i < costs.length; i++) {
      Analysis<Weight> analysis = all.get(i);
      assertThat(analysis.cost())
          .isCloseTo(costs[i], CLOSE)
          .isCloseTo(analysis.weight().cost(), CLOSE);
      assertThat(analysis.alignment().stream().flatMap(link -> link.input().stream()))
          .isEqualTo(analysis.input());
      found.merge(
          List.of(analysis.input(), analysis.output()),
          analysis.weight().probability(),
          Double::sum);
    }
    assertThat(found.keySet()).isEqualTo(sums.keySet());
    sums.forEach((words, sum) -> assertClose(found.get(words), sum));
  }

  private static void checkSearch(Searched search, List<Found> expected) {
    List<Analysis<Weight>> all = new ArrayList<>();
    search.analyses().forEachRemaining(all::add);
    checkAnalyses(all, expected);
    ReadingChecks readings = new ReadingChecks(search.model(), expected);
    readings.checkUnique(search.uniqueAnalyses(), Analysis::output, Found::output);
    readings.checkUnique(search.uniqueInputs(), Analysis::input, Found::input);
    assertThat(search.isEmpty()).isEqualTo(expected.isEmpty());
  }

  private static void checkCountsAndSamples(
      Composition<Weight> model, List<Found> expected, Random random) {
    ExpectedCounts counts = model.expectedCounts();
    for (int r = 0; r < model.grammar().rules().size() && !expected.isEmpty(); r++) {
      int rule = r;
      assertClose(
          counts.rule(r),
          expected.stream()
                  .mapToDouble(one -> one.weight() * Collections.frequency(one.rules(), rule))
                  .sum()
              / total(expected));
    }
    Iterator<Analysis<Weight>> samples = model.samples(random);
    for (int i = 0; i < 5 && !expected.isEmpty(); i++) {
      Analysis<Weight> sample = samples.next();
      assertThat(expected)
          .anyMatch(
              one ->
                  one.input().equals(sample.input())
                      && one.output().equals(sample.output())
                      && Math.abs(Math.log(one.weight()) + sample.cost()) < 1e-9);
    }
  }

  private static void assertEntropy(double found, List<Found> analyses) {
    double total = total(analyses);
    double nats =
        analyses.stream().mapToDouble(one -> one.weight() / total).map(p -> -p * Math.log(p)).sum();
    assertThat(found).isCloseTo(analyses.isEmpty() ? Double.NaN : nats / Math.log(2), CLOSE);
  }

  private static void checkPrefixes(Drawn drawn) {
    if (drawn.heard() == null || drawn.invents() || !isDefined(drawn.unobserved())) {
      return;
    }
    List<String> words = drawn.heard().keySet().iterator().next();
    Composition<Weight> model = drawn.upTo(drawn.machines().size());
    double[] bits = model.surprisals(words);
    List<Double> entropies = Surprisals.of(model, words).entropies();
    List<Found> fitting = Enumeration.of(drawn.unobserved());
    assertEntropy(entropies.get(0), fitting);
    double before = total(fitting);
    for (int i = 0; i < bits.length; i++) {
      boolean end = i == words.size();
      fitting =
          Enumeration.of(
              drawn.observing(words.subList(0, end ? i : i + 1), end ? Match.WHOLE : Match.PREFIX));
      assertEntropy(entropies.get(i + 1), fitting);
      double after = total(fitting);
      assertClose(Math.pow(2, -bits[i]), before == 0 ? 0 : after / before);
      before = after;
    }
    List<Found> longer = Enumeration.of(drawn.observing(words, Match.PREFIX));
    Map<String, Double> expected = new HashMap<>();
    longer.forEach(
        one ->
            expected.merge(
                one.output().size() > words.size() ? one.output().get(words.size()) : "",
                one.weight() / total(longer),
                Double::sum));
    NextWords next = model.next(words, 400);
    assertClose(next.end(), expected.getOrDefault("", 0.0));
    next.words().forEach((word, chance) -> assertClose(chance, expected.getOrDefault(word, 0.0)));
    assertThat(next.words())
        .hasSize(Math.min(400, expected.size() - (expected.containsKey("") ? 1 : 0)));
  }
}
