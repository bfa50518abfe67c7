package dev.weft.fst.whole;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Explanation;
import dev.weft.fst.Match;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A long run of empty words changes the engine for a regular grammar, and no answer. */
class RegularGrammarTest {
  private static final List<String> HEADS = List.of("S", "T", "A", "B");

  /** S and T recurse on one side, and so do A and B below them. */
  private static Grammar<Weight> grammar(Random random) {
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, "S");
    boolean[] onLeft = {random.nextBoolean(), random.nextBoolean()};
    for (int r = 0; r < 12; r++) {
      int level = r % 4 / 2;
      List<Symbol> body = new ArrayList<>();
      for (int i = random.nextInt(3); i > 0; i--) {
        boolean word = level == 1 || random.nextBoolean();
        body.add(
            word
                ? Symbol.terminal(random.nextBoolean() ? "a" : "b")
                : Symbol.nonterminal(HEADS.get(2 + random.nextInt(2))));
      }
      if (r >= 4) {
        body.add(
            onLeft[level] ? 0 : body.size(),
            Symbol.nonterminal(HEADS.get(2 * level + random.nextInt(2))));
      }
      result.rule(new Rule<>(HEADS.get(r % 4), body, Weight.of(random.nextDouble(0.05, 0.3))));
    }
    return result.build();
  }

  /**
   * The empty words are a chain at the end, each of whose states can also read a word that is too
   * unlikely to matter.
   */
  private static Transducer<Weight> lattice(long seed, int emptyWords) {
    Random random = new Random(seed);
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL).initial(0, Weight.ONE);
    for (int bin = 0; bin < 4; bin++) {
      for (String word : List.of("a", "b", "")) {
        result.arc(bin, bin + 1, word, word, Weight.of(random.nextDouble(0.1, 1)));
      }
    }
    for (int q = 4; q < 4 + emptyWords; q++) {
      result.arc(q, q + 1, "", "", Weight.ONE).arc(q, q + 1, "a", "a", Weight.of(1e-30));
    }
    return result.accepting(4 + emptyWords, Weight.ONE).build();
  }

  @Test
  void answersAreThoseOfTheConstruction() {
    int regular = 0;
    for (long seed = 0; seed < 150; seed++) {
      Grammar<Weight> grammar = grammar(new Random(new SplittableRandom(seed).nextLong()));
      List<Explanation> solves = new ArrayList<>();
      Composition<Weight> model = Composition.of(grammar);
      Composition<Weight> expected = model.observingLattice(lattice(seed, 0), Match.WHOLE);
      Composition<Weight> found =
          model.explaining(solves::add).observingLattice(lattice(seed, 50), Match.WHOLE);
      assertThat(found.total().cost()).isCloseTo(expected.total().cost(), within(1e-9));
      regular += solves.get(0).reason().contains("regular") ? 1 : 0;
      assertThat(found.expectedCounts().rule(4))
          .isCloseTo(expected.expectedCounts().rule(4), within(1e-9));
      assertThat(found.best(expected.best(10).size()))
          .zipSatisfy(
              expected.best(10),
              (ours, theirs) -> {
                assertThat(ours.weight().cost()).isCloseTo(theirs.cost(), within(1e-9));
                assertThat(ours.input()).isEqualTo(ours.output());
                assertThat(leftmostRules(ours.tree()))
                    .isEqualTo(
                        ours.rules().stream().map(rule -> rule.head() + rule.body()).toList());
              });
    }
    assertThat(regular).isGreaterThan(100);
  }

  /** With the input known, the whole sentence is one such run. */
  @ParameterizedTest
  @ValueSource(ints = {10, 60})
  void aKnownInputOfAnyLengthLeavesTheGrammarOut(int length) {
    Grammar<Weight> grammar =
        Grammar.builder(Semirings.REAL, "S")
            .rule("S", Weight.of(0.25), Symbol.terminal("a"), Symbol.nonterminal("S"))
            .rule("S", Weight.of(0.75))
            .build();
    Transducer<Weight> channel =
        Transducer.builder(Semirings.REAL)
            .initial(0, Weight.ONE)
            .accepting(0, Weight.ONE)
            .arc(0, 0, "a", "b", Weight.of(0.5))
            .build();
    List<String> meant = Collections.nCopies(length, "a");
    Recovery<Weight> recovery =
        Recovery.of(Composition.of(grammar, channel).observing(Collections.nCopies(length, "b")));
    assertThat(recovery.posterior(meant).probability()).isCloseTo(1, within(1e-9));
    ExpectedCounts counts = recovery.countsGiven(meant);
    assertThat(counts.logLikelihood()).isCloseTo(length * Math.log(0.5), within(1e-9));
    assertThat(counts.arc(0, 0)).isCloseTo(length, within(1e-9));
    assertThat(counts.rule(0)).isZero();
  }

  private static List<String> leftmostRules(Tree tree) {
    List<String> rules = new ArrayList<>();
    tree.walk(
        node -> {
          if (!node.symbol().isTerminal()) {
            rules.add(node.symbol().name() + node.children().stream().map(Tree::symbol).toList());
          }
        },
        node -> {});
    return rules;
  }
}
