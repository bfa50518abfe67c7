package dev.weft.fst.whole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Explanation;
import dev.weft.fst.Match;
import dev.weft.fst.Searched;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The search ranks as the chart does, also with cycles of each kind, ties and negative costs. */
class SearchProperties {
  private static final List<String> WORDS = List.of("a", "b");

  /** Whole costs make ties and free cycles, and from −1 up cycles that gain. */
  private static Weight weight(Random random, int kind) {
    return Weight.ofCost(
        kind == 0 ? random.nextDouble(3) : kind == 1 ? random.nextInt(3) : random.nextInt(-1, 8));
  }

  private static Composition<Weight> draw(Random random) {
    int kind = random.nextInt(3);
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    List<Symbol> symbols =
        List.of(
            Symbol.nonterminal("S"),
            Symbol.nonterminal("A"),
            Symbol.terminal("a"),
            Symbol.terminal("b"));
    grammar
        .rule("S", weight(random, kind), Symbol.nonterminal("A"))
        .rule("A", weight(random, kind), Symbol.terminal("a"));
    for (int r = 0; r < 5; r++) {
      List<Symbol> body =
          Stream.generate(() -> Drawn.pick(random, symbols)).limit(random.nextInt(4)).toList();
      grammar.rule(new Rule<>(random.nextBoolean() ? "S" : "A", body, weight(random, kind)));
    }
    List<Transducer<Weight>> machines =
        new ArrayList<>(List.of(Drawn.languageModel(random, false)));
    for (int more = random.nextInt(3); more > 0; more--) {
      machines.add(
          random.nextInt(machines.size() + 1),
          random.nextInt(3) == 0 ? Drawn.languageModel(random, false) : channel(random, kind));
    }
    Composition<Weight> model = Composition.of(grammar.build(), machines);
    List<String> heard =
        Stream.generate(() -> Drawn.pick(random, WORDS)).limit(random.nextInt(4)).toList();
    return random.nextInt(4) == 0
        ? model
        : model.observing(heard, Drawn.pick(random, List.of(Match.values())));
  }

  private static Transducer<Weight> channel(Random random, int kind) {
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL)
            .initial(0, weight(random, kind))
            .accepting(0, weight(random, kind));
    WORDS.forEach(word -> result.arc(0, 0, word, word, weight(random, kind)));
    Supplier<String> label = () -> Drawn.pick(random, List.of("a", "b", ""));
    for (int a = 0; a < 5; a++) {
      result.arc(
          random.nextInt(2), random.nextInt(2), label.get(), label.get(), weight(random, kind));
    }
    return result.build();
  }

  /** Returns the first few costs, or nothing if the best has no finite value. */
  private static Optional<double[]> costs(Supplier<Iterator<Analysis<Weight>>> ranking) {
    try {
      Iterator<Analysis<Weight>> all = ranking.get();
      return Optional.of(
          Stream.generate(() -> all.hasNext() ? all.next() : null)
              .takeWhile(Objects::nonNull)
              .limit(12)
              .peek(
                  analysis ->
                      assertThat(analysis.weight().cost()).isCloseTo(analysis.cost(), within(1e-9)))
              .mapToDouble(Analysis::cost)
              .toArray());
    } catch (DivergenceException divergent) {
      return Optional.empty();
    }
  }

  @Test
  void theSearchAgreesWithTheChart() {
    List<String> engines = new ArrayList<>();
    int cases = Integer.getInteger("weft.cases", 1000);
    for (int seed = 0; seed < cases; seed++) {
      Composition<Weight> model = draw(new Random(new SplittableRandom(seed).nextLong()));
      Optional<double[]> expected = costs(model::analyses);
      List<Explanation> solves = new ArrayList<>();
      Optional<double[]> found = costs(new Searched(model.explaining(solves::add))::analyses);
      engines.add(solves.get(solves.size() - 1).engine());
      assertThat(found.isPresent()).as("seed %d", seed).isEqualTo(expected.isPresent());
      if (found.isPresent()) {
        assertThat(found.get()).as("seed %d", seed).containsExactly(expected.get(), within(1e-9));
      }
    }
    assertThat(Collections.frequency(engines, "search")).isGreaterThan(cases / 2);
  }

  /** A lattice of over 64 positions is narrowed first, and its ε-arcs lead through inner states. */
  @Test
  void theSearchOfALongLatticeAgreesWithTheChart() {
    for (int seed = 0; seed < 12; seed++) {
      Random random = new Random(seed);
      Grammar<Weight> grammar =
          Grammar.builder(Semirings.REAL, "S")
              .rule(
                  "S",
                  weight(random, 0),
                  Symbol.terminal("a"),
                  Symbol.nonterminal("S"),
                  Symbol.terminal("b"))
              .rule("S", weight(random, 0), Symbol.nonterminal("S"), Symbol.nonterminal("S"))
              .rule("S", weight(random, 0), Symbol.terminal("a"))
              .rule("S", weight(random, 0), Symbol.terminal("b"))
              .build();
      Transducer.Builder<Weight> lattice =
          Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(120, Weight.ONE);
      for (int arc = 0; arc < 400; arc++) {
        int from = arc % 120;
        String word = Drawn.pick(random, List.of("a", "b", ""));
        int to = Math.min(120, from + 1 + random.nextInt(20));
        lattice.arc(from, to, word, word, Weight.ofCost(random.nextDouble(60)));
      }
      Composition<Weight> model =
          Composition.of(grammar, Drawn.languageModel(random, false))
              .observingLattice(lattice.build(), Match.WHOLE);
      assertThat(costs(new Searched(model)::analyses).orElseThrow())
          .as("seed %d", seed)
          .containsExactly(costs(model::analyses).orElseThrow(), within(1e-9));
    }
  }

  /** After "a" each word is listed, or else all but one, which gains less than its own cost. */
  @ParameterizedTest
  @CsvSource({"true, 1", "false, 231"})
  void aGreatBackOffWeightCountsOnlyForTheWordsThatTakeIt(boolean listsAll, double costOfB) {
    Transducer.Builder<Weight> bigrams =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(0, Weight.ONE)
            .accepting(1, Weight.ONE)
            .arc(0, 1, "a", "a", Weight.ofCost(1))
            .arc(0, 0, "b", "b", Weight.ofCost(costOfB))
            .arc(1, 1, "a", "a", Weight.ofCost(2))
            .arc(1, 0, "phi", "phi", Weight.ofCost(-230));
    if (listsAll) {
      bigrams.arc(1, 0, "b", "b", Weight.ofCost(1));
    }
    Grammar.Builder<Weight> any = Grammar.builder(Semirings.REAL, "S").rule("S", Weight.ONE);
    WORDS.forEach(
        word -> any.rule("S", Weight.of(0.5), Symbol.terminal(word), Symbol.nonterminal("S")));
    Composition<Weight> model =
        Composition.of(
            any.build(), bigrams.build().withSpecialLabels(Map.of(SpecialLabel.PHI, "phi")));
    List<Explanation> solves = new ArrayList<>();
    assertThat(costs(new Searched(model.explaining(solves::add))::analyses).orElseThrow())
        .containsExactly(costs(model::analyses).orElseThrow(), within(1e-9));
    assertThat(solves).extracting(Explanation::engine).containsOnly("search");
  }
}
