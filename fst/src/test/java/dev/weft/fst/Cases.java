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
import java.util.stream.IntStream;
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
      Match match,
      int onWords) {
    Case(
        Grammar<Weight> grammar,
        List<Transducer<Weight>> transducers,
        List<String> words,
        Match match) {
      this(grammar, transducers, words, match, transducers.size());
    }

    boolean isSpelled() {
      return onWords < transducers.size();
    }

    Composition<Weight> model() {
      return Composition.of(grammar, transducers.subList(0, onWords))
          .thenSpelled(transducers.subList(onWords, transducers.size()));
    }

    Composition<Weight> composition() {
      Composition<Weight> all = model();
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
          + match
          + " "
          + onWords;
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

  /** Returns cascades with wildcards, most of which end on letters, and in which "b" is "ab". */
  static Arbitrary<Case> onLetters() {
    return Arbitraries.randomValue(Random::nextLong)
        .map(
            seed -> {
              Random random = new Random(seed);
              while (true) {
                int count = random.nextInt(1, 3);
                int onWords = random.nextInt(4) == 0 ? count : random.nextInt(count);
                List<Transducer<Weight>> transducers =
                    IntStream.range(0, count)
                        .mapToObj(
                            i ->
                                wild(
                                    random,
                                    i < onWords ? List.of("a", "ab") : List.of("a", "b", " ")))
                        .toList();
                Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
                grammar(random)
                    .rules()
                    .forEach(
                        rule ->
                            grammar.rule(
                                new Rule<>(
                                    rule.head(),
                                    rule.body().stream()
                                        .map(
                                            s ->
                                                s.equals(Symbol.terminal("b"))
                                                    ? Symbol.terminal("ab")
                                                    : s)
                                        .toList(),
                                    rule.weight())));
                List<String> words =
                    random.nextInt(4) == 0
                        ? null
                        : Stream.generate(() -> pick(random, List.of("a", "b", "ab")))
                            .limit(random.nextInt(3))
                            .toList();
                Case drawn =
                    new Case(
                        grammar.build(),
                        transducers,
                        words,
                        random.nextBoolean() ? Match.WHOLE : pick(random, List.of(Match.values())),
                        onWords);
                if (drawn.composition().bestCost() < 10) {
                  return drawn;
                }
              }
            });
  }

  /** Returns cases whose observation is an output of 4 to 12 words. */
  static Arbitrary<Case> withLongObservations() {
    return Arbitraries.randomValue(Random::nextLong)
        .map(
            seed -> {
              Random random = new Random(seed);
              while (true) {
                List<String> words =
                    Stream.generate(() -> pick(random, WORDS))
                        .limit(random.nextInt(4, 13))
                        .toList();
                Case drawn =
                    new Case(
                        grammar(random), List.of(transducer(random, true)), words, Match.WHOLE);
                if (!drawn.composition().isEmpty()) {
                  return drawn;
                }
              }
            });
  }

  /** A small transducer over some symbols. It may leave some to its wildcards. */
  private static Transducer<Weight> wild(Random random, List<String> symbols) {
    int states = random.nextInt(1, 4);
    List<String> named = symbols.stream().filter(symbol -> random.nextInt(4) > 0).toList();
    Supplier<List<String>> side =
        () -> named.isEmpty() || random.nextInt(4) == 0 ? List.of() : List.of(pick(random, named));
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).initial(0, Weight.parse("0.9"));
    IntStream.range(0, states)
        .filter(q -> q == 0 || random.nextBoolean())
        .forEach(q -> result.accepting(q, Weight.parse("0.8")));
    for (int i = random.nextInt(2, 5 + 2 * states); i > 0; i--) {
      int kind = random.nextInt(6);
      List<String> input =
          kind > 1 ? side.get() : List.of(kind == 0 ? Transducer.IDENTITY : Transducer.UNKNOWN);
      result.arc(
          new Arc<>(
              random.nextInt(states),
              random.nextInt(states),
              input,
              kind == 0 || kind == 2 ? input : side.get(),
              weight(random)));
    }
    return result.build();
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
