package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import java.util.List;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** The three examples of Pasti et al. (2023), on each of which the classical construction fails. */
class PaperExamplesTest {
  private static final BigFraction ONE = BigFraction.ONE;
  private static final Grammar<BigFraction> AB =
      Grammar.builder(Semirings.RATIONAL, "S")
          .rule("S", ONE, n("A"), n("B"))
          .rule("A", ONE, t("a"))
          .rule("B", ONE, t("b"))
          .build();

  private static Symbol n(String name) {
    return Symbol.nonterminal(name);
  }

  private static Symbol t(String name) {
    return Symbol.terminal(name);
  }

  private static Transducer.Builder<BigFraction> automaton(int end) {
    return Transducer.builder(Semirings.RATIONAL).initial(0, ONE).accepting(end, ONE);
  }

  @Test
  void anEpsilonArcBetweenTwoWords() {
    Composition<BigFraction> both =
        Composition.of(
            AB,
            automaton(3)
                .arc(0, 1, "a", "a", ONE)
                .arc(1, 2, "", "", ONE)
                .arc(2, 3, "b", "b", ONE)
                .build());
    assertThat(both.total()).isEqualTo(ONE);
    assertThat(both.origins(Form.FLAT))
        .extracting(Origin::schema)
        .containsExactlyInAnyOrder(
            "start", "enter", "rule", "rule", "rule", "leading-epsilon", "arc", "arc", "arc");
  }

  @Test
  void anEpsilonLoop() {
    Transducer<BigFraction> loop =
        automaton(2)
            .arc(0, 1, "a", "a", ONE)
            .arc(1, 1, "", "", BigFraction.of(1, 3))
            .arc(1, 2, "b", "b", ONE)
            .build();
    assertThat(Composition.of(AB, loop).total()).isEqualTo(BigFraction.of(3, 2));
  }

  @Test
  void theManyCyclists() {
    BigFraction half = BigFraction.of(1, 2);
    Grammar<BigFraction> grammar =
        Grammar.builder(Semirings.RATIONAL, "S")
            .rule("S", ONE, n("Det"), n("NP"))
            .rule("NP", BigFraction.of(2, 5), n("Adj"), n("NP"))
            .rule("NP", BigFraction.of(3, 5), n("Adj"), n("N"))
            .rule("Adj", half, t("many"))
            .rule("Adj", half)
            .rule("Det", ONE, t("The"))
            .rule("N", ONE, t("cyclists"))
            .build();
    Transducer<BigFraction> automaton =
        automaton(3)
            .arc(0, 1, "The", "The", BigFraction.of(2))
            .arc(1, 2, "", "", BigFraction.of(3, 10))
            .arc(2, 2, "many", "many", BigFraction.of(3, 4))
            .arc(2, 3, "cyclists", "cyclists", ONE)
            .arc(3, 3, "", "", BigFraction.of(3, 5))
            .build();
    Composition<BigFraction> heard =
        Composition.of(grammar, automaton).observing(List.of("The", "many", "cyclists"));
    assertThat(heard.total()).isEqualTo(BigFraction.of(135, 256));
    Analysis<BigFraction> best = heard.best().orElseThrow();
    assertThat(best.tree()).hasToString("(S (Det The) (NP (Adj many) (N cyclists)))");
    assertThat(best.paths().get(0).arcIndexes()).containsExactly(0, 1, 2, 3);
    assertThat(best.weight()).isEqualTo(BigFraction.of(27, 200));
  }
}
