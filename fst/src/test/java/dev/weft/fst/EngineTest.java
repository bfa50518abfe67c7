package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which engine answers, and what it does at sizes that the random cases do not reach. */
class EngineTest {
  private static final Symbol S = Symbol.nonterminal("S");
  private static final Symbol A = Symbol.terminal("a");
  private static final Symbol B = Symbol.terminal("b");

  private final List<Explanation> explained = new ArrayList<>();

  private static Grammar.Builder<Weight> branching(String branch, String stop) {
    return Grammar.builder(Semirings.REAL, "S")
        .rule("S", Weight.parse(branch), S, S)
        .rule("S", Weight.parse(stop), A);
  }

  /** From each state each word goes to each other, and stays or is dropped: a proper channel. */
  private static Transducer<Weight> moods(int states) {
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL).initial(0, Weight.ONE);
    for (int p = 0; p < states; p++) {
      result.accepting(p, Weight.ONE);
      for (int q = 0; q < states; q++) {
        double share = (1.0 + (p + q) % states) / (states * (states + 1) / 2);
        result
            .arc(p, q, "a", "a", Weight.of(0.75 * share))
            .arc(p, q, "a", "", Weight.of(0.25 * share));
      }
    }
    return result.build();
  }

  private Composition<Weight> explain(Composition<Weight> composition) {
    return composition.explaining(explained::add);
  }

  private void assertEngine(String engine) {
    assertThat(explained).isNotEmpty().allMatch(how -> how.engine().equals(engine), engine);
  }

  /** The moods do not change what is heard, so any number of them gives the answers of one. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 10, 30})
  void manyMoodsAnswerAsOneDoes(int states) {
    List<String> heard = Collections.nCopies(states > 10 ? 2 : 6, "a");
    Grammar<Weight> grammar = branching("0.4", "0.6").build();
    Composition<Weight> one = Composition.of(grammar, moods(1));
    Composition<Weight> many = explain(Composition.of(grammar, moods(states)));
    Totals.assertSame(many.total().probability(), 1);
    Totals.assertSame(
        many.observing(heard).total().probability(), one.observing(heard).total().probability());
    Totals.assertSame(
        many.observing(heard).expectedCounts().rule(0),
        one.observing(heard).expectedCounts().rule(0));
    Totals.assertSame(many.next(heard).end(), one.next(heard).end());
    assertThat(many.surprisals(heard)).containsExactly(one.surprisals(heard), within(1e-10));
    assertThat(many.observing(heard).best().orElseThrow().output()).isEqualTo(heard);
    assertThat(explained.get(0).sizes())
        .containsEntry("positions in the largest block", (long) states);
    assertThat(explained.get(0).engine()).isEqualTo("chart");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e-130", "1e-300", "1e-5000"})
  void aTinyWeightKeepsTheScaledSumsUntilItsCountIsAskedFor(String tiny) {
    Grammar<Weight> grammar =
        branching("0.4", "0.6")
            .rule("S", Weight.parse("0.1"), Symbol.nonterminal("X"), S)
            .rule("X", Weight.parse(tiny), S, S)
            .build();
    Composition<Weight> line =
        explain(Composition.of(grammar)).observing(Collections.nCopies(20, "a"));
    assertThat(line.total().isZero()).isFalse();
    assertEngine("chart");
    assertThat(explained.get(0).reason()).doesNotContain("logarithms");
    ExpectedCounts counts = line.expectedCounts();
    Totals.assertSame(counts.rule(0), 19);
    // The count is proportional to the weight, as long as that is small.
    List<Weight> weights = new ArrayList<>(grammar.rules().stream().map(Rule::weight).toList());
    weights.set(3, Weight.parse("1e-30"));
    Weight usual =
        Composition.of(grammar.written().weighted(weights))
            .observing(Collections.nCopies(20, "a"))
            .expectedCounts()
            .ofRule(3);
    Totals.assertSame(
        counts.ofRule(3).dividedBy(Weight.parse(tiny)).probability(), usual.probability() * 1e30);
  }

  @Test
  void aTinyWeightThatTheAnswerNeedsIsNotLost() {
    Grammar<Weight> grammar =
        branching("0.4", "0.6")
            .rule("S", Weight.parse("1e-5000"), B, B)
            .rule("S", Weight.ONE, B, B, B)
            .build();
    Composition<Weight> heard = explain(Composition.of(grammar)).observing(List.of("a", "b", "b"));
    Totals.assertSame(heard.total().dividedBy(Weight.parse("0.24e-5000")).probability(), 1);
    Totals.assertSame(heard.expectedCounts().rule(2), 1);
    assertEngine("chart");
    assertThat(explained.get(0).reason()).contains("logarithms");
  }

  @Test
  void theChartProvesDivergenceWhereTheForestCannotBeBuilt() {
    Composition<Weight> all =
        explain(Composition.of(branching("0.6", "0.6").build(), moods(20)).withMaxRules(2000));
    assertThatThrownBy(all::total)
        .isInstanceOf(DivergenceException.class)
        .hasMessageContaining(",S,");
    assertThatThrownBy(all.withParts(branching("1000", "1").build(), all.transducers())::best)
        .isInstanceOf(DivergenceException.class);
    assertEngine("chart");
  }

  @Test
  void freeCyclesAreRankedOnTheChart() {
    Grammar<Weight> grammar = branching("1", "1").rule("S", Weight.ONE, S).build();
    Transducer<Weight> free = moods(20).map(Semirings.REAL, weight -> Weight.ONE);
    Iterator<Analysis<Weight>> analyses =
        explain(Composition.of(grammar, free)).observing(List.of("a")).analyses();
    assertThat(Stream.generate(analyses::next).limit(50))
        .allMatch(analysis -> analysis.cost() == 0 && analysis.output().size() == 1);
    assertEngine("chart");
  }

  @Test
  void aCriticalGrammarGoesToTheForestAndSaysWhy() {
    Totals.assertSame(
        explain(Composition.of(branching("0.5", "0.5").build(), moods(2))).total().probability(),
        1);
    assertEngine("forest");
    assertThat(explained.get(0).toString()).contains("diverging", "edges", " ms");
  }

  @Test
  void aLongLineOfAnUnambiguousGrammarGoesToTheForest() {
    Grammar<Weight> grammar =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", Weight.ONE, A, S)
            .rule("S", Weight.ONE)
            .build();
    Totals.assertSame(
        explain(Composition.of(grammar))
            .observing(Collections.nCopies(5000, "a"))
            .total()
            .probability(),
        1);
    assertEngine("forest");
  }

  @Test
  void aResultThatCannotFitIsRefusedWithItsSize() {
    Composition<Weight> dense =
        Composition.of(
            branching("0.4", "0.6").rule("S", Weight.parse("0.01"), S, S, S).build(), moods(700));
    assertThatThrownBy(dense::toGrammar)
        .isInstanceOf(LimitException.class)
        .hasMessageMatching(
            "the composed grammar needs [^.]* \\d+\\.\\d GB( or more)?\\. Narrow it with an observation.*");
  }

  @Test
  void aSolveReportsProgressAndCanBeInterruptedThere() {
    Composition<Weight> all =
        Composition.of(branching("0.4", "0.6").build(), moods(10))
            .reportingProgress(
                what -> {
                  if (what.equals("solving a cycle of 10 states, pass 3")) {
                    Thread.currentThread().interrupt();
                  }
                });
    assertThatThrownBy(all::total).isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    Totals.assertSame(all.reportingProgress(what -> {}).total().probability(), 1);
  }

  /** Each x may be doubled, so the first word is aⁿ with the chance 2⁻ⁿ. */
  @Test
  void theLikeliestOfEndlesslyManyNextWords() {
    Weight half = Weight.parse("0.5");
    Transducer<Weight> stutter =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(1, half)
            .arc(0, 1, "a", "a", Weight.ONE)
            .arc(1, 1, "", "a", half)
            .build();
    Grammar<Weight> grammar = Grammar.builder(Semirings.REAL, "S").rule("S", Weight.ONE, A).build();
    NextWords next = Composition.of(grammar).thenSpelled(List.of(stutter)).next(List.of(), 3);
    assertThat(next.words().keySet()).containsExactly("a", "aa", "aaa");
    Totals.assertSame(next.words().get("aaa"), 0.125);
    assertThat(next.end()).isZero();
  }
}
