package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Small random grammars and transducers, with ε and cycles everywhere. */
final class Cases {
  static final List<String> WORDS = List.of("a", "b");

  /** No rule or arc weighs more, so a cheap analysis is a short one. */
  static final double HEAVIEST = 0.3;

  private Cases() {}

  /** A cascade, and an observation of it unless the words are null. */
  record Case(
      Grammar<Weight> grammar,
      List<Transducer<Weight>> transducers,
      List<String> words,
      Match match) {
    Composition<Weight> composition() {
      Composition<Weight> all = Composition.of(grammar, transducers);
      return words == null ? all : all.observing(words, match);
    }

    boolean allows(List<String> output) {
      if (words == null) {
        return true;
      }
      int first = Collections.indexOfSubList(output, words);
      return switch (match) {
        case WHOLE -> output.equals(words);
        case PREFIX -> first == 0;
        case SUFFIX ->
            first >= 0
                && Collections.lastIndexOfSubList(output, words) == output.size() - words.size();
        case INFIX -> first >= 0;
      };
    }

    @Override
    public String toString() {
      Stream<String> machines =
          transducers.stream()
              .map(t -> t.initialWeights() + " " + t.arcs() + " " + t.finalWeights());
      return grammar.rules().stream().map(r -> r + " " + r.weight()).toList()
          + " "
          + machines.toList()
          + " "
          + words
          + " "
          + match;
    }
  }

  /** Returns cases that have some analysis. Without back arcs, the only cycles are loops. */
  static Arbitrary<Case> cases(
      int fewestTransducers, int mostTransducers, boolean backArcs, boolean observed) {
    return Arbitraries.randomValue(Random::nextLong)
        .map(
            seed -> {
              Random random = new Random(seed);
              // One in ten is kept without a look, so that a result that is wrongly empty is seen
              // too.
              boolean mayBeEmpty = random.nextInt(10) == 0;
              while (true) {
                List<Transducer<Weight>> transducers =
                    Stream.generate(() -> transducer(random, backArcs))
                        .limit(random.nextInt(fewestTransducers, mostTransducers + 1))
                        .toList();
                List<String> words = observed && random.nextInt(4) > 0 ? string(random, 3) : null;
                Case drawn =
                    new Case(
                        grammar(random),
                        transducers,
                        words,
                        random.nextBoolean() ? Match.WHOLE : pick(random, List.of(Match.values())));
                if (mayBeEmpty || drawn.composition().bestCost() < 8 + 2 * transducers.size()) {
                  return drawn;
                }
              }
            });
  }

  private static <T> T pick(Random random, List<T> values) {
    return values.get(random.nextInt(values.size()));
  }

  private static List<String> string(Random random, int longest) {
    return Stream.generate(() -> pick(random, WORDS)).limit(random.nextInt(longest + 1)).toList();
  }

  private static Weight weight(Random random) {
    return Weight.parse(random.nextInt(15, 31) + "/100");
  }

  /** One nonterminal shares its name with a terminal. */
  private static Grammar<Weight> grammar(Random random) {
    List<String> heads = List.of("S", "S", "A", "a");
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    for (int i = random.nextInt(2, 8); i > 0; i--) {
      Supplier<Symbol> symbol =
          () ->
              random.nextBoolean()
                  ? Symbol.terminal(pick(random, WORDS))
                  : Symbol.nonterminal(pick(random, heads));
      grammar.rule(
          new Rule<>(
              pick(random, heads),
              Stream.generate(symbol).limit(pick(random, List.of(0, 1, 1, 1, 2, 2, 3, 4))).toList(),
              weight(random)));
    }
    return grammar.build();
  }

  private static Transducer<Weight> transducer(Random random, boolean backArcs) {
    int states = pick(random, List.of(1, 2, 2, 3, 3, 4, 6));
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    for (int q = 0; q < states; q++) {
      result.initial(
          q,
          q == 0 || random.nextInt(5) == 0
              ? Weight.parse(random.nextInt(5, 11) + "/10")
              : Weight.ZERO);
      result.accepting(
          q,
          random.nextInt(8) < states + 1 || q == states - 1
              ? Weight.parse(random.nextInt(5, 11) + "/10")
              : Weight.ZERO);
    }
    for (int i = random.nextInt(1, 4 + 2 * states); i > 0; i--) {
      int source = random.nextInt(states);
      List<String> input = random.nextInt(3) == 0 ? List.of() : List.of(pick(random, WORDS));
      result.arc(
          new Arc<>(
              source,
              random.nextInt(backArcs ? 0 : source, states),
              input,
              string(random, 2),
              weight(random)));
    }
    return result.build();
  }
}
