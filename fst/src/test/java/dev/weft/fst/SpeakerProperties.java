package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.speaker.Announcing;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.data.Offset;

/** A speaker's channel on demand gives the answers of the same channel written out. */
class SpeakerProperties {
  private static final Offset<Double> CLOSE = within(1e-8);

  private record Drawn(Speaker speaker, Map<List<String>, Double> sentences, List<String> heard) {
    Grammar<Weight> grammar() {
      Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
      sentences.forEach(
          (words, p) ->
              grammar.rule(
                  new Rule<>("S", words.stream().map(Symbol::terminal).toList(), Weight.of(p))));
      return grammar.build();
    }

    Composition<Weight> onDemand() {
      return Composition.of(grammar(), Transducer.of(speaker));
    }

    Composition<Weight> written() {
      return Composition.of(grammar(), WrittenSpeaker.of(speaker, sentences.keySet()));
    }
  }

  private static List<String> words(Random random, int most, String... from) {
    return random.ints(random.nextInt(most + 1), 0, from.length).mapToObj(i -> from[i]).toList();
  }

  private static Drawn draw(long seed) {
    return draw(seed, 4);
  }

  private static Drawn draw(long seed, int longestAttempt) {
    Random random = new Random(seed);
    Speaker speaker =
        Speaker.FLUENT
            .withLongestAttempt(random.nextInt(1, longestAttempt + 1))
            .withFillers(Map.of("uh", random.nextDouble(0.2)))
            .withEditingTerms(
                new TreeMap<>(Map.of("uh", random.nextDouble(0.3), "a uh", random.nextDouble(0.3))))
            .withSlips(Map.of(random.nextBoolean() ? "a" : "uh", random.nextDouble(0.5)))
            .withAsides(
                List.of(List.of("a b"), List.of("b"), List.of("a a b", "b a"))
                    .get(random.nextInt(3)))
            .withConfusions(Map.of("a", Map.of("b", 2.0)));
    for (Rate rate : Rate.values()) {
      boolean absent = random.nextInt(rate.isError() ? 2 : 8) == 0;
      speaker =
          speaker.with(
              rate,
              absent ? 0 : random.nextDouble(rate.isError() || rate == Rate.INSERT ? 0.15 : 0.5));
    }
    speaker =
        speaker.withAnnouncing(
            Announcing.ENGLISH
                .withAnnouncements(new TreeMap<>(Map.of("b", 1.0, "uh", 2.0, "a b", 1.0)))
                .withKinds(
                    List.<Map<String, String>>of(
                            Map.of(),
                            Map.of("a", "k"),
                            Map.of("a", "k", "b", "k"),
                            Map.of("a", "k", "b", "l"))
                        .get(random.nextInt(4)))
                .withFrequencies(Map.of("a", 3.0)));
    speaker = random.nextBoolean() ? speaker : speaker.with(Rate.ANNOUNCED, 0);
    Map<List<String>, Double> sentences = new LinkedHashMap<>(Map.of(List.of("a", "b"), 0.25));
    IntStream.range(0, 4)
        .forEach(i -> sentences.put(words(random, 4, "a", "b"), random.nextDouble(0.01, 0.5)));
    return new Drawn(
        speaker,
        sentences,
        words(
            random,
            6,
            "a",
            "b",
            "a",
            "b",
            "a",
            "b",
            "uh",
            speaker.rate(Rate.TYPOS) > 0 ? "ab" : "a"));
  }

  @Property(seed = "1", tries = 25)
  void whatIsNotHeardYetHasTheSameEntropy(@ForAll long seed) {
    Drawn drawn = draw(seed, 2);
    List<String> heard = drawn.heard.stream().limit(3).toList();
    Composition<Weight> byArcs =
        Composition.of(drawn.grammar(), Transducer.of(drawn.speaker), copying());
    assertThat(Surprisals.of(drawn.onDemand(), heard).entropies())
        .zipSatisfy(
            Surprisals.of(byArcs, heard).entropies(),
            (ours, theirs) -> assertThat(ours).isCloseTo(theirs, CLOSE));
  }

  /** After this, a speaker's outputs are all gone through. */
  private static Transducer<Weight> copying() {
    return Transducer.builder(Semirings.REAL)
        .initial(0, Weight.ONE)
        .accepting(0, Weight.ONE)
        .arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE)
        .build();
  }

  @Property(seed = "1", tries = 200)
  void anObservationHasTheSameAnswers(@ForAll long seed) {
    Drawn drawn = draw(seed);
    Composition<Weight> found = drawn.onDemand().observing(drawn.heard);
    Composition<Weight> expected = drawn.written().observing(drawn.heard);
    assertThat(found.total().cost()).isCloseTo(expected.total().cost(), CLOSE);
    assertThat(found.best(8))
        .zipSatisfy(
            expected.best(8),
            (ours, theirs) -> {
              assertThat(ours.weight().cost()).isCloseTo(theirs.cost(), CLOSE);
              assertThat(ours.output()).isEqualTo(drawn.heard);
            });
    assertThat(Recovery.of(found).fates())
        .zipSatisfy(
            Recovery.of(expected).fates(),
            (ours, theirs) -> {
              assertThat(ours.meant()).isCloseTo(theirs.meant(), CLOSE);
              assertThat(ours.inserted()).isCloseTo(theirs.inserted(), CLOSE);
              assertThat(ours.meant() + ours.inserted() + ours.substituted()).isCloseTo(1, CLOSE);
            });
  }

  @Property(seed = "2", tries = 100)
  void eachSentenceMeantHasItsShare(@ForAll long seed, @ForAll boolean onDemand) {
    Drawn drawn = draw(seed);
    Composition<Weight> heard =
        (onDemand ? drawn.onDemand() : drawn.written()).observing(drawn.heard);
    Map<List<String>, Composition<Weight>> alone = new HashMap<>();
    drawn.sentences.forEach(
        (words, p) ->
            alone.put(
                words,
                new Drawn(drawn.speaker, Map.of(words, p), drawn.heard)
                    .written()
                    .observing(drawn.heard)));
    alone.values().removeIf(Composition::isEmpty);
    List<Analysis<Weight>> listed = new ArrayList<>();
    Recovery.of(heard).unique(Reading.INPUT).forEachRemaining(listed::add);
    assertThat(listed)
        .extracting(Analysis::input)
        .containsExactlyInAnyOrderElementsOf(alone.keySet());
    assertThat(listed).extracting(analysis -> (float) analysis.cost()).isSorted();
    for (Analysis<Weight> analysis : listed) {
      Composition<Weight> expected = alone.get(analysis.input());
      assertThat(analysis.cost()).isCloseTo(expected.bestCost(), CLOSE);
      assertThat(Recovery.of(heard).posterior(analysis.input()).cost())
          .isCloseTo(expected.total().dividedBy(heard.total()).cost(), CLOSE);
    }
  }

  @Property(seed = "3", tries = 100)
  void whatIsNotHeardYetSumsToOne(@ForAll long seed) {
    Drawn drawn = draw(seed);
    Composition<Weight> found = drawn.onDemand();
    Composition<Weight> expected = drawn.written();
    assertThat(expected.total().cost())
        .isCloseTo(Composition.of(drawn.grammar()).total().cost(), CLOSE);
    assertThat(found.total().cost()).isCloseTo(expected.total().cost(), CLOSE);
    assertThat(found.surprisals(drawn.heard))
        .containsExactly(expected.surprisals(drawn.heard), CLOSE);
    assertSameNext(found.next(drawn.heard), expected.next(drawn.heard));
  }

  /** Names a, b and uh, and perhaps a typo. It may copy what it does not name, or rewrite it. */
  private static Transducer<Weight> after(Random random) {
    Weight half = Weight.parse("1/2");
    Transducer.Builder<Weight> after =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(0, half)
            .arc(0, 0, "a", "a", half)
            .arc(0, 0, "b", "b", half)
            .arc(0, 0, "uh", "", half)
            .arc(0, 0, "", "uh", Weight.parse("0.1"));
    if (random.nextBoolean()) {
      after.arc(0, 0, random.nextBoolean() ? "ab" : "ba", "ab", half);
    }
    if (random.nextBoolean()) {
      after.arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, half);
    }
    switch (random.nextInt(5)) {
      case 0 -> after.arc(0, 0, Transducer.UNKNOWN, "b", half);
      case 1 -> after.arc(0, 0, "rest", random.nextBoolean() ? "rest" : "b", half);
      default -> {}
    }
    return after.build().withSpecialLabels(Map.of(SpecialLabel.RHO, "rest"));
  }

  private static void assertSameAnswers(Composition<Weight> found, Composition<Weight> expected) {
    assertThat(found.total().cost()).isCloseTo(expected.total().cost(), CLOSE);
    assertThat(found.best(4))
        .zipSatisfy(
            expected.best(4),
            (ours, theirs) -> {
              assertThat(ours.weight().cost()).isCloseTo(theirs.cost(), CLOSE);
              assertThat(ours.output()).noneMatch(word -> word.startsWith("@"));
            });
  }

  private static void assertSameNext(NextWords next, NextWords wanted) {
    assertThat(next.end()).isCloseTo(wanted.end(), CLOSE);
    assertThat(next.words()).containsOnlyKeys(wanted.words().keySet());
    next.words().forEach((word, p) -> assertThat(p).isCloseTo(wanted.words().get(word), CLOSE));
  }

  @Property(seed = "4", tries = 15)
  void itMayStandAnywhereInACascade(@ForAll long seed) {
    Drawn drawn = draw(seed, 2);
    Random random = new Random(~seed);
    List<Transducer<Weight>> rest = random.nextInt(4) == 0 ? List.of() : List.of(after(random));
    Function<Composition<Weight>, Composition<Weight>> followed =
        model ->
            Composition.of(
                model.grammar(),
                Stream.concat(model.transducers().stream(), rest.stream()).toList());
    Composition<Weight> found = followed.apply(drawn.onDemand());
    Composition<Weight> expected = followed.apply(drawn.written());
    for (Match match : Match.values()) {
      assertSameAnswers(
          found.observing(drawn.heard, match), expected.observing(drawn.heard, match));
    }
    Transducer.Builder<Weight> lattice =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(2, Weight.ONE);
    for (String word : List.of("a", "b", "ab", "bb", "")) {
      lattice
          .arc(0, 1, word, word, Weight.of(random.nextDouble()))
          .arc(1, 2, word, word, Weight.of(random.nextDouble()));
    }
    assertSameAnswers(
        found.observingLattice(lattice.build(), Match.WHOLE),
        expected.observingLattice(lattice.build(), Match.WHOLE));
    assertThat(found.surprisals(drawn.heard))
        .containsExactly(expected.surprisals(drawn.heard), CLOSE);
    assertSameNext(found.next(drawn.heard), expected.next(drawn.heard));
  }

  @Property(seed = "6", tries = 10)
  void transducersOnLettersMayFollowIt(@ForAll long seed) {
    Drawn drawn = draw(seed, 2);
    Transducer<Weight> onLetters =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(0, Weight.ONE)
            .arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE)
            .arc(0, 0, "b", "b", Weight.parse("0.7"))
            .arc(0, 0, "b", "p", Weight.parse("0.3"))
            .build();
    Composition<Weight> found = drawn.onDemand().thenSpelled(List.of(onLetters));
    Composition<Weight> expected = drawn.written().thenSpelled(List.of(onLetters));
    assertSameAnswers(found.observing(drawn.heard), expected.observing(drawn.heard));
    assertThat(found.surprisals(drawn.heard))
        .containsExactly(expected.surprisals(drawn.heard), CLOSE);
    assertSameNext(found.next(drawn.heard), expected.next(drawn.heard));
  }

  @Property(seed = "5", tries = 10)
  void samplesComeInProportionToTheirWeight(@ForAll long seed) {
    Drawn drawn = draw(seed);
    Iterator<Analysis<Weight>> samples = drawn.onDemand().samples(new Random(seed));
    Map<List<String>, Integer> counts = new HashMap<>();
    for (int i = 0; i < 4000; i++) {
      Analysis<Weight> sample = samples.next();
      assertThat(sample.weight().cost()).isCloseTo(sample.cost(), CLOSE);
      assertThat(sample.alignment().stream().flatMap(link -> link.input().stream()).toList())
          .isIn(drawn.sentences.keySet());
      counts.merge(sample.output(), 1, Integer::sum);
    }
    Composition<Weight> written = drawn.written();
    counts.values().removeIf(count -> count < 30);
    assertThat(counts).hasSizeGreaterThan(3);
    counts.forEach(
        (words, count) -> {
          double expected =
              4000 * written.observing(words).total().dividedBy(written.total()).probability();
          assertThat((double) count).isCloseTo(expected, within(5 * Math.sqrt(expected)));
        });
  }
}
