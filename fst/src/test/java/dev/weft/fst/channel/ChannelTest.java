package dev.weft.fst.channel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChannelTest {
  private static final List<String> WORDS = List.of("the", "cat", "cap", "hat", "sees", "seas");

  private static Grammar<Weight> grammar(double cat) {
    Symbol noun = Symbol.nonterminal("N");
    Symbol the = Symbol.terminal("the");
    return Grammar.builder(Semirings.REAL, "S")
        .rule("S", Weight.of(0.6), the, noun, Symbol.terminal("sees"), the, noun)
        .rule("S", Weight.of(0.4), the, noun, Symbol.terminal("seas"))
        .rule("N", Weight.of(cat), Symbol.terminal("cat"))
        .rule("N", Weight.of(0.9 - cat), Symbol.terminal("cap"))
        .rule("N", Weight.of(0.1), Symbol.terminal("hat"))
        .build();
  }

  private static Composition<Weight> saying(List<String> input, Transducer<Weight> channel) {
    return Composition.of(
        Grammar.builder(Semirings.REAL, "S")
            .rule(new Rule<>("S", input.stream().map(Symbol::terminal).toList(), Weight.ONE))
            .build(),
        channel);
  }

  private static void assertProper(Transducer<Weight> channel) {
    for (List<String> input :
        List.of(
            List.<String>of(),
            List.of("the"),
            List.of("cat", "cat"),
            List.of("hat", "the", "seas", "cap"))) {
      assertThat(saying(input, channel).total().probability()).isCloseTo(1, within(1e-12));
    }
  }

  private static List<List<String>> sample(Composition<Weight> model, int count) {
    Iterator<Analysis<Weight>> samples = model.samples(new SplittableRandom(1));
    return Stream.generate(() -> samples.next().output()).limit(count).toList();
  }

  private static Composition<Weight> train(
      Composition<Weight> start, Training.Update update, List<List<String>> lines, int rounds) {
    Map<List<String>, ExpectedCounts> known = new HashMap<>();
    Training training = Training.start(start, update, 0.1);
    double before = Double.NEGATIVE_INFINITY;
    for (int round = 0; round < rounds; round++) {
      Composition<Weight> model = training.model();
      known.clear();
      ExpectedCounts counts =
          lines.stream()
              .map(line -> known.computeIfAbsent(line, l -> model.observing(l).expectedCounts()))
              .reduce(ExpectedCounts::plus)
              .orElseThrow();
      assertThat(training.objective(counts)).isGreaterThanOrEqualTo(before - 1e-9);
      before = training.objective(counts);
      training = training.next(counts);
    }
    return training.model();
  }

  @Test
  void eachKindOfErrorGivesAProperChannel() {
    assertProper(Channels.of(Speaker.TYPICAL, WORDS));
    assertProper(
        Channels.of(
            Speaker.FLUENT
                .with(Rate.DROP, 0.1)
                .with(Rate.REPEAT, 0.2)
                .with(Rate.SUBSTITUTE, 0.3)
                .with(Rate.SWAP, 0.4)
                .withFillers(new TreeMap<>(Map.of("uh", 0.3, "the", 0.2))),
            WORDS));
    assertProper(
        Channels.of(
            Speaker.FLUENT
                .with(Rate.SUBSTITUTE, 0.5)
                .withConfusions(Map.of("cat", Map.of("dog", 3.0, "cow", 1.0))),
            WORDS));
  }

  @Test
  void onlyTheErrorsAskedForOccur() {
    List<String> outputs = new ArrayList<>();
    Recovery.of(
            saying(List.of("the", "cat"), Channels.of(Speaker.FLUENT.with(Rate.SWAP, 0.1), WORDS)))
        .unique(Reading.OUTPUT)
        .forEachRemaining(a -> outputs.add(String.join(" ", a.output())));
    Recovery.of(
            saying(List.of("cat"), Channels.of(Speaker.FLUENT.with(Rate.SUBSTITUTE, 0.1), WORDS)))
        .unique(Reading.OUTPUT)
        .forEachRemaining(a -> outputs.add(String.join(" ", a.output())));
    assertThat(outputs).containsExactlyInAnyOrder("the cat", "cat the", "cat", "cap", "hat");
  }

  @Test
  void theChannelGrowsLinearlyButForSwaps() {
    List<String> many = IntStream.range(0, 20_000).mapToObj(i -> "w" + i).toList();
    assertThat(Channels.of(Speaker.TYPICAL, many).arcs().size())
        .isLessThanOrEqualTo(2 + 9 * many.size());
    assertThat(Channels.of(Speaker.FLUENT.with(Rate.SWAP, 0.1), many).speaker()).isPresent();
  }

  /**
   * Returns the overall rates of drops, repeats, substitutions and fillers, for each word meant.
   */
  private static double[] rates(Composition<Weight> model) {
    ExpectedCounts counts = model.expectedCounts();
    List<Arc<Weight>> arcs = model.transducers().get(0).arcs();
    ToDoubleFunction<Predicate<Arc<Weight>>> sum =
        kind ->
            IntStream.range(0, arcs.size())
                .filter(a -> kind.test(arcs.get(a)))
                .mapToDouble(a -> counts.arc(0, a))
                .sum();
    return Stream.<Predicate<Arc<Weight>>>of(
            arc -> arc.output().isEmpty(),
            arc -> arc.target() != 0,
            arc ->
                !arc.input().isEmpty()
                    && !arc.output().isEmpty()
                    && !arc.input().equals(arc.output()),
            arc -> arc.output().contains("uh"))
        .mapToDouble(
            kind -> sum.applyAsDouble(kind) / sum.applyAsDouble(arc -> !arc.input().isEmpty()))
        .toArray();
  }

  @Test
  void trainingRecoversTheRates() {
    Function<Speaker, Transducer<Weight>> confusing =
        speaker ->
            Channels.of(
                speaker.withConfusions(
                    Map.of(
                        "cat",
                        Map.of("bat", 1.0),
                        "cap",
                        Map.of("cup", 1.0),
                        "sees",
                        Map.of("seas", 1.0))),
                WORDS);
    Composition<Weight> truth =
        Composition.of(
            grammar(0.6),
            confusing.apply(
                Speaker.FLUENT
                    .with(Rate.DROP, 0.1)
                    .with(Rate.REPEAT, 0.05)
                    .with(Rate.SUBSTITUTE, 0.15)
                    .withFillers(new TreeMap<>(Map.of("uh", 0.08)))));
    Composition<Weight> guess =
        Composition.of(
            grammar(0.6),
            confusing.apply(
                Speaker.FLUENT
                    .with(Rate.DROP, 0.02)
                    .with(Rate.REPEAT, 0.2)
                    .with(Rate.SUBSTITUTE, 0.03)
                    .withFillers(new TreeMap<>(Map.of("uh", 0.3)))));
    Composition<Weight> trained = train(guess, Training.Update.CHANNEL, sample(truth, 2000), 12);
    for (int kind = 0; kind < 4; kind++) {
      assertThat(rates(trained)[kind]).isCloseTo(rates(truth)[kind], withinPercentage(20));
    }
    assertProper(trained.transducers().get(0));
  }

  @Test
  void trainingBothKeepsSwapsProperAndNeverLowersTheObjective() {
    Composition<Weight> truth =
        Composition.of(
            grammar(0.8),
            Channels.of(
                Speaker.FLUENT
                    .with(Rate.DROP, 0.05)
                    .with(Rate.SWAP, 0.1)
                    .withFillers(new TreeMap<>(Map.of("uh", 0.1))),
                WORDS));
    Composition<Weight> guess =
        Composition.of(
            grammar(0.3),
            Channels.of(
                Speaker.FLUENT
                    .with(Rate.DROP, 0.2)
                    .with(Rate.SWAP, 0.02)
                    .withFillers(new TreeMap<>(Map.of("uh", 0.02))),
                WORDS));
    Composition<Weight> trained = train(guess, Training.Update.BOTH, sample(truth, 500), 8);
    assertProper(trained.transducers().get(0));
    assertThat(trained.total().probability()).isCloseTo(1, within(1e-12));
    assertThat(trained.grammar().rules().get(2).weight().probability())
        .isCloseTo(0.8, within(0.05));
  }

  @Test
  void aProperChannelStartsUnchanged() {
    Transducer<Weight> channel = Channels.of(Speaker.TYPICAL.with(Rate.SWAP, 0.1), WORDS);
    List<Arc<Weight>> started =
        Training.start(Composition.of(grammar(0.5), channel), Training.Update.CHANNEL, 1)
            .model()
            .transducers()
            .get(0)
            .arcs();
    IntStream.range(0, started.size())
        .forEach(
            a ->
                assertThat(started.get(a).weight().cost())
                    .isCloseTo(channel.arcs().get(a).weight().cost(), within(1e-12)));
  }
}
