package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Generators whose paths cannot be listed. */
class GeneratorTest {
  private static final Weight HALF = Weight.parse("1/2");

  /** Writes "no" with any number of further o's, each of which halves the weight. */
  private static final Transducer<Weight> DRAWL =
      Transducer.builder(Semirings.REAL)
          .initial(0, Weight.ONE)
          .arc(0, 1, "n", "n", Weight.ONE)
          .arc(1, 2, "o", "o", Weight.ONE)
          .arc(2, 2, "", "o", HALF)
          .accepting(2, HALF)
          .arc(0, 3, "-", "", Weight.ONE)
          .arc(2, 3, " ", " ", HALF)
          .accepting(3, Weight.ONE)
          .build();

  private static Grammar<Weight> sentence(String... words) {
    return Grammar.builder(Semirings.REAL, "S")
        .rule("S", Weight.ONE, Arrays.stream(words).map(Symbol::terminal).toArray(Symbol[]::new))
        .build();
  }

  private static Transducer.Builder<Weight> oneState() {
    return Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(0, Weight.ONE);
  }

  private static void assertTotal(Composition<Weight> composition, double expected) {
    assertThat(Math.exp(-composition.total().cost())).isCloseTo(expected, within(1e-12));
  }

  @Test
  void eachTerminalHasItsOwnCycles() {
    Generator<Weight> generator = Generator.of(sentence("-", "no", "-", "no "), DRAWL);
    assertThat(generator.isList()).isFalse();
    Composition<Weight> model = generator.then(List.of());
    assertTotal(model, 1);
    assertTotal(model.observing(List.of("nooo", "noo")), 1 / 32.0);
    assertThat(model.best().orElseThrow().output()).containsExactly("no", "no");
    assertThat(model.observing(List.of("nooo", "noo")).best().orElseThrow().alignment())
        .extracting(Link::toString)
        .containsExactly("[--]", "[no→nooo]", "[--]", "[no →noo]");
    assertThat(model.next(List.of("no"), 2).words()).containsOnlyKeys("no", "noo");
  }

  @Test
  void rulesOnLettersSeeOneSpaceBetweenWords() {
    Transducer<Weight> rule =
        oneState()
            .arc(0, 0, " ", "_", Weight.ONE)
            .arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE)
            .build();
    Composition<Weight> model =
        Generator.of(sentence("-", "no ", "-", "no", "-"), DRAWL).thenSpelled(List.of(rule));
    assertThat(model.best().orElseThrow().output()).containsExactly("no_no");
  }

  @Test
  void aTransducerOnWordsGetsThoseThatItReads() {
    Transducer<Weight> channel =
        oneState().arc(0, 0, "noo", "yes", Weight.ONE).arc(0, 0, "noooo", "yes", HALF).build();
    Generator<Weight> generator = Generator.of(sentence("no", "no"), DRAWL);
    assertTotal(
        generator.then(List.of(channel)).observing(List.of("yes", "yes")),
        Math.pow(1 / 4.0 + 1 / 32.0, 2));
    Transducer<Weight> copier =
        oneState().arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE).build();
    assertThatThrownBy(() -> generator.then(List.of(copier)))
        .isInstanceOf(ImpossibleException.class)
        .hasMessageContaining("thenSpelled");
  }

  @Test
  void aRejectedTerminalIsDroppedOrKeptWhole() {
    Grammar<Weight> grammar = SpellingTest.oneOf("no", "no no");
    Generator<Weight> generator = Generator.of(grammar, DRAWL);
    assertThat(generator.rejected()).containsExactly("no no");
    assertThatThrownBy(() -> generator.then(List.of())).hasMessageContaining("rejects 'no no'");
    assertTotal(generator.droppingRejected().then(List.of()), 1);
    assertTotal(generator.keepingRejected().then(List.of()).observing(List.of("no", "no")), 1);
  }

  @Test
  void anEndlessOutputTakesTheCapitalsOfItsTerminal() {
    Composition<Weight> model = Generator.of(SpellingTest.oneOf("No", "NO"), DRAWL).then(List.of());
    double plain =
        Generator.of(SpellingTest.oneOf("no"), DRAWL)
            .then(List.of())
            .observing(List.of("nooo"))
            .total()
            .probability();
    assertThat(plain).isPositive();
    assertTotal(model.observing(List.of("Nooo")), plain);
    assertTotal(model.observing(List.of("NOOO")), plain);
    assertThat(model.observing(List.of("nooo")).isEmpty()).isTrue();
  }

  @Test
  void aGuesserWritesWhatItWritesWhenSpelled() {
    Transducer<Weight> guesser =
        oneState()
            .arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE)
            .arc(0, 0, Transducer.UNKNOWN, Transducer.UNKNOWN, HALF)
            .arc(0, 0, "+", Transducer.UNKNOWN, HALF)
            .arc(0, 0, "k", "k", Weight.ONE)
            .build();
    Grammar<Weight> grammar = SpellingTest.oneOf("ak+", "q");
    Generator<Weight> generator = Generator.of(grammar, guesser);
    Map<String, Double> weights =
        Map.of("aks", 0.5, "aka", 0.5, "qkq", 0.25, "akk", 0.0, "q", 1.0, "a", 0.5);
    weights.forEach(
        (word, weight) -> {
          assertTotal(
              Composition.of(grammar).thenSpelled(List.of(guesser)).observing(List.of(word)),
              weight);
          assertTotal(generator.then(List.of()).observing(List.of(word)), weight);
          assertTotal(
              generator.then(List.of(oneState().arc(0, 0, word, word, Weight.ONE).build())),
              weight);
        });
  }

  /** Spaces at the end of a text do not count, whether it has one word or several. */
  @Test
  void anUnknownLetterMayBeASpaceBesideOneWord() {
    Transducer<Weight> guessing =
        oneState().arc(0, 0, "a", "a", Weight.ONE).arc(0, 0, "s", Transducer.UNKNOWN, HALF).build();
    Composition<Weight> model = Composition.of(sentence("as")).thenSpelled(List.of(guessing));
    assertTotal(model.observing(List.of("a")), 0.5);
  }
}
