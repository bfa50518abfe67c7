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
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
}
