package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Cases.Case;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/** Cases that the chart fills sparsely: long rules over many tags, and no loops. */
final class TreebankCases {
  private static final int PHRASES = 3;
  private static final int TAGS = 24;

  /** Only so many tags are common. */
  private static final int COMMON = 4;

  private TreebankCases() {}

  static Arbitrary<Case> cases() {
    return Arbitraries.randomValue(Random::nextLong).map(seed -> draw(new Random(seed)));
  }

  private static Case draw(Random random) {
    while (true) {
      Case drawn =
          new Case(
              grammar(random),
              random.nextBoolean() ? List.of() : List.of(channel(random)),
              Stream.generate(() -> word(random)).limit(random.nextInt(2, 9)).toList(),
              Match.WHOLE);
      if (random.nextInt(20) == 0 || !drawn.composition().isEmpty()) {
        return drawn;
      }
    }
  }

  private static String word(Random random) {
    return "w" + random.nextInt(COMMON);
  }

  private static Weight weight(Random random) {
    return Weight.of(random.nextInt(1, 30) / 100.0);
  }

  private static Symbol symbol(Random random) {
    return switch (random.nextInt(7)) {
      case 0, 1, 2 -> Symbol.nonterminal("P" + random.nextInt(PHRASES));
      case 3 -> Symbol.terminal(word(random));
      default -> Symbol.nonterminal("T" + random.nextInt(COMMON));
    };
  }

  private static Grammar<Weight> grammar(Random random) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "P0");
    for (int r = 0; r < 30; r++) {
      List<Symbol> body =
          Stream.generate(() -> symbol(random)).limit(random.nextInt(1, 5)).toList();
      grammar.rule(new Rule<>("P" + r % PHRASES, body, weight(random)));
    }
    for (int tag = 0; tag < TAGS; tag++) {
      grammar.rule("T" + tag, weight(random), Symbol.terminal("w" + tag));
      grammar.rule("P1", weight(random), Symbol.nonterminal("T" + tag), symbol(random));
    }
    return grammar.rule("T0", weight(random), Symbol.terminal("w1")).build();
  }

  /** It inserts words, and says some as two, so a word may end at several positions. */
  private static Transducer<Weight> channel(Random random) {
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(0, Weight.ONE);
    for (int word = 0; word < COMMON; word++) {
      result.arc(0, 0, "w" + word, "w" + word, weight(random));
    }
    return result
        .arc(0, 0, "", word(random), weight(random))
        .arc(0, 1, word(random), word(random), weight(random))
        .arc(1, 0, "", word(random), weight(random))
        .build();
  }
}
