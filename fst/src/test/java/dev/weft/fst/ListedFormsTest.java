package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ListedFormsTest {
  private static final Weight ONE = Weight.ONE;

  /** Reads "go" and then a tag; the past has two forms, of which one is two words. */
  private static Transducer.Builder<Weight> generator() {
    return Transducer.builder(Semirings.REAL)
        .initial(0, Weight.parse("0.5"))
        .arc(0, 1, "g", "g", ONE)
        .arc(1, 2, "o", "o", ONE)
        .arc(2, 3, "<inf>", "", ONE)
        .arc(2, 3, "<past>", "ne", Weight.parse("0.25"))
        .arc(new Arc<>(2, 3, List.of("<past>"), List.of("t", " ", "up"), Weight.parse("0.75")))
        .accepting(3, ONE);
  }

  private static Generator<Weight> of(Transducer<Weight> generator, String... forms) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, "S");
    Arrays.stream(forms).forEach(form -> grammar.rule("S", ONE, Symbol.terminal(form)));
    return Generator.of(grammar.build(), generator);
  }

  private static List<String> arcs(Transducer<Weight> transducer) {
    return transducer.arcs().stream()
        .map(arc -> arc.input() + " " + arc.output() + " " + arc.weight())
        .toList();
  }

  @Test
  void eachPathBecomesAnArcOnWholeWords() {
    Generator<Weight> inflection = of(generator().build(), "go<past>", "go", "go<inf>", "go<past>");
    assertThat(arcs(inflection.droppingRejected().toTransducer()))
        .containsExactly(
            "[go<past>] [gone] 0.125", "[go<past>] [got, up] 0.375", "[go<inf>] [go] 0.5");
    assertThat(inflection.rejected()).containsExactly("go");
    assertThat(arcs(inflection.keepingRejected().toTransducer()))
        .hasSize(4)
        .contains("[go] [go] 1");
  }

  @Test
  void aFormWithEndlessPathsMattersOnlyIfItIsAskedFor() {
    Transducer<Weight> endless =
        generator()
            .arc(2, 4, "<ger>", "ing", ONE)
            .arc(4, 4, "", "g", ONE)
            .accepting(4, ONE)
            .build();
    assertThat(arcs(of(endless, "go<inf>").toTransducer())).hasSize(1);
    assertThatThrownBy(() -> of(endless, "go<inf>", "go<ger>").toTransducer())
        .isInstanceOf(ImpossibleException.class);
  }
}
