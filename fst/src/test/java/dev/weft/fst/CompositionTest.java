package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Count;
import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.channel.Training;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompositionTest {
  private static final Symbol S = Symbol.nonterminal("S");
  private static final Symbol A = Symbol.terminal("a");
  private static final Grammar<Weight> BRANCHING =
      Grammar.builder(Semirings.REAL, "S")
          .rule("S", Weight.parse("0.25"), S, S)
          .rule("S", Weight.parse("0.75"), A)
          .build();

  /** A weight p, and the sum of −p ln p. */
  private record Entropy(double p, double h) {}

  private static final class EntropySemiring implements Semiring<Entropy> {
    @Override
    public Entropy zero() {
      return new Entropy(0, 0);
    }

    @Override
    public Entropy one() {
      return new Entropy(1, 0);
    }

    @Override
    public Entropy plus(Entropy a, Entropy b) {
      return new Entropy(a.p + b.p, a.h + b.h);
    }

    @Override
    public Entropy times(Entropy a, Entropy b) {
      return new Entropy(a.p * b.p, a.p * b.h + a.h * b.p);
    }

    @Override
    public Optional<Entropy> star(Entropy a) {
      return a.p < 1
          ? Optional.of(new Entropy(1 / (1 - a.p), a.h / ((1 - a.p) * (1 - a.p))))
          : Optional.empty();
    }
  }

  /** There are two rules and 1.5 words on average, and each word is a fair coin. */
  @Test
  void aUsersSemiringSumsANonlinearCycle() {
    Weight half = Weight.parse("0.5");
    Transducer<Weight> coin =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(0, Weight.ONE)
            .arc(0, 0, "a", "x", half)
            .arc(0, 0, "a", "", half)
            .build();
    Entropy total =
        Composition.of(BRANCHING, coin)
            .map(
                new EntropySemiring(),
                w -> new Entropy(w.probability(), w.probability() * w.cost()))
            .total();
    assertThat(total.p).isCloseTo(1, within(1e-12));
    assertThat(total.h)
        .isCloseTo(
            2 * -(0.25 * Math.log(0.25) + 0.75 * Math.log(0.75)) + 1.5 * Math.log(2),
            within(1e-12));
  }

  @Test
  void nothingRecursesOnALongLine() {
    List<String> words = Collections.nCopies(100_000, "a");
    for (Symbol[] body : new Symbol[][] {{S, A}, {A, S}}) {
      Grammar<Weight> grammar =
          Grammar.builder(Semirings.REAL, "S")
              .rule("S", Weight.parse("0.5"), body)
              .rule("S", Weight.parse("0.5"))
              .build();
      Composition<Weight> line = Composition.of(grammar).observing(words);
      assertThat(line.total().cost()).isCloseTo(100_001 * Math.log(2), within(1e-9));
      assertThat(line.best().orElseThrow().tree().toString()).hasSize(6 * 100_000 + 3);
      assertThat(line.expectedCounts().rule(0)).isCloseTo(100_000, within(1e-5));
    }
  }

  @Test
  void manyFinalStatesDoNotMultiplyARightLinearGrammar() {
    int states = 3000;
    Transducer.Builder<Weight> chain = Transducer.builder(Semirings.REAL).initial(0, Weight.ONE);
    IntStream.range(0, states)
        .forEach(q -> chain.arc(q, q + 1, "a", "b", Weight.ONE).accepting(q + 1, Weight.ONE));
    Grammar<Weight> grammar =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", Weight.ONE, A, S)
            .rule("S", Weight.ONE)
            .build();
    Composition<Weight> all = Composition.of(grammar, chain.build()).withMaxRules(10L * states);
    assertThat(all.map(Semirings.COUNT, w -> Count.ONE).total()).hasToString("3000");
  }

  @Test
  void aCriticalGrammarHasNextWordsButNoCounts() {
    Composition<Weight> critical =
        Composition.of(BRANCHING.map(Semirings.REAL, w -> Weight.parse("0.5")));
    assertThat(critical.next(List.of("a")).end()).isCloseTo(0.5, within(1e-9));
    assertThatThrownBy(critical::expectedCounts).isInstanceOf(DivergenceException.class);
  }

  @Test
  void limitsAreTypedErrors() {
    Composition<Weight> line = Composition.of(BRANCHING).observing(Collections.nCopies(30, "a"));
    assertThatThrownBy(line.withMaxRules(1000)::toGrammar)
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("1000");
    Iterator<Analysis<Weight>> endless =
        Composition.of(
                Grammar.builder(Semirings.REAL, "S")
                    .rule("S", Weight.ONE, S)
                    .rule("S", Weight.ONE)
                    .build())
            .analyses();
    assertThatThrownBy(() -> endless.forEachRemaining(analysis -> {}))
        .isInstanceOf(LimitException.class)
        .hasMessageContaining("incomplete");
    Grammar.Builder<Weight> doubling =
        Grammar.builder(Semirings.REAL, "N40").rule("N0", Weight.ONE, A);
    IntStream.range(0, 40)
        .forEach(
            i ->
                doubling.rule(
                    "N" + (i + 1),
                    Weight.ONE,
                    Symbol.nonterminal("N" + i),
                    Symbol.nonterminal("N" + i)));
    assertThatThrownBy(Composition.of(doubling.build()).best().orElseThrow()::input)
        .isInstanceOf(LimitException.class);
  }

  @Test
  void workStopsWhenInterrupted() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(Composition.of(BRANCHING).observing(Collections.nCopies(50, "a"))::total)
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void anInterruptedListDoesNotGoOn() {
    Composition<Weight> model = Composition.of(BRANCHING).observing(Collections.nCopies(5, "a"));
    for (Iterator<Analysis<Weight>> list :
        List.of(model.analyses(), model.samples(new Random(1)))) {
      Analysis<Weight> first = list.next();
      Thread.currentThread().interrupt();
      assertThatThrownBy(list::next).isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
      assertThatThrownBy(list::hasNext).isInstanceOf(CancellationException.class);
      assertThat(first.output()).hasSize(5);
    }
    assertThat(model.best(20)).hasSize(14);
  }

  @Test
  void analysesAndTreesAreValues() {
    Grammar<Weight> twice =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", Weight.ONE, A)
            .rule("S", Weight.ONE, A)
            .build();
    List<Analysis<Weight>> both = Composition.of(twice).best(5);
    assertThat(both).hasSize(2).doesNotHaveDuplicates().isEqualTo(Composition.of(twice).best(2));
    assertThat(both.get(0).tree())
        .isEqualTo(both.get(1).tree())
        .hasSameHashCodeAs(both.get(1).tree());
    List<Analysis<Weight>> shapes =
        Composition.of(BRANCHING).observing(List.of("a", "a", "a")).best(5);
    assertThat(shapes.stream().map(Analysis::tree)).hasSize(2).doesNotHaveDuplicates();
  }

  @Test
  void anObservationMatchesEitherEncodingOfAnAccent() {
    Weight half = Weight.parse("0.5");
    Composition<Weight> model =
        Composition.of(
            Grammar.builder(Semirings.REAL, "S")
                .rule("S", half, Symbol.terminal("\u00e9"), A)
                .rule("S", half, Symbol.terminal("e\u0301"), A)
                .build());
    for (String word : List.of("\u00e9", "e\u0301")) {
      for (Match match : Match.values()) {
        Totals.assertSame(model.observing(List.of(word, "a"), match).total().probability(), 1);
      }
      assertThat(model.surprisals(List.of(word, "a"))).containsOnly(0);
      assertThat(model.unknownWords(List.of(word))).isEmpty();
    }
    assertThat(model.next(List.of()).words()).containsOnlyKeys("\u00e9");
  }

  @Test
  void aThreadThatWaitsForAnothersWorkCanBeInterrupted() throws InterruptedException {
    CountDownLatch started = new CountDownLatch(1);
    CompletableFuture<Void> release = new CompletableFuture<>();
    Composition<Weight> model = Composition.of(BRANCHING);
    Thread first =
        new Thread(
            () ->
                model
                    .reportingProgress(
                        what -> {
                          started.countDown();
                          release.join();
                        })
                    .surprisals(List.of("a")));
    first.start();
    started.await();
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> model.surprisals(List.of("a")))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    release.complete(null);
    first.join();
  }

  @Test
  void trainingTakesACorpusInOneCall() {
    Training trained =
        Training.start(Composition.of(BRANCHING), Training.Update.GRAMMAR, 0)
            .on(List.of(List.of("a"), List.of("a", "a", "a"), List.of("b")), 10, 1e-9);
    Totals.assertSame(trained.model().grammar().rules().get(0).weight().probability(), 2.0 / 6);
  }
}
