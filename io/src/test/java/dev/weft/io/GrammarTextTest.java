package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GrammarTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      S->'a'B|C[.5]                     ; S -> 'a' B 1, S -> C .5
      S → 'a' | [1/3] # a comment       ; S -> 'a' 1, S -> 1/3
      S -> 'a' \\~ | "it's" \\          ; S -> 'a' 1, S -> 'it's' 1
      S -> '#' '|'~ | B#note            ; S -> '#' '|' 1, S -> B 1
      S -> PRP$ , NP|<DT-JJ> [1e-05]    ; S -> PRP$ , NP|<DT-JJ> 1e-05
      N' -> A N' N'                     ; N' -> A N' N' 1
      S -> A|B '' #~A|B ->~'' ->~# -> '#' ; S -> A|B '' # 1, A|B -> 1, '' -> 1, # -> '#' 1
      Grammar with 1 productions (start state = S)~  S -> A|B '1\\\\/2' [0.5] ; S -> A|B '1\\/2' 0.5
      """)
  void reads(String text, String rules) {
    assertThat(
            Texts.grammar(text.replace('~', '\n')).rules().stream()
                .map(rule -> rule + " " + rule.weight())
                .collect(Collectors.joining(", ")))
        .isEqualTo(rules);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      S -> A~A -> 'a        ; 2 ; no closing quote
      S -> 'a' [-0.5]       ; 1 ; cannot be negative
      S -> 'a' [NaN]        ; 1 ; NaN
      S -> 'a' [1,000]      ; 1 ; decimals or thousands
      S -> 'a' [0.5] [0.5]  ; 1 ; two weights
      S -> ‘a’              ; 1 ; curly quotes
      S -> A B -> 'b'       ; 1 ; second arrow
      S -> A~A 'a'          ; 2 ; expected a rule
      0 1 a a~1             ; 1 ; this is a transducer
      ~                     ; 1 ; no rules
      Grammar with 2 productions (start state = S)~ S -> 'a' ; 2 ; cut short
      {"format":"weft-grammar","version":2}                  ; 1 ; version 1
      {"format":"weft-grammar","version":1,"start":"S","rules":[~{"head":"S","body":[],"weight":2}]} ; 2 ; unknown field
      """)
  void refuses(String text, int line, String cause) {
    assertThatThrownBy(() -> Texts.grammar(text.replace('~', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("file:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aNearlyFreeLoopSurvivesAChangeOfUnit() {
    for (String text :
        List.of("# weights: cost\nS -> S [1e-12] | 'a'", "S -> S [0.999999999999] | 'a'")) {
      for (WeightUnit unit : WeightUnit.values()) {
        Grammar<Weight> read =
            Texts.grammar(Texts.written(out -> GrammarText.write(Texts.grammar(text), unit, out)));
        assertThat(Composition.of(read).total().probability())
            .isCloseTo(1e12, withinPercentage(1e-8));
      }
    }
  }

  @Test
  void generatedNamesNeverCollide() {
    Grammar<Weight> grammar =
        Texts.grammar(
            "%start A<0-0>\nA<0-0> -> A _a 'a' 'a!' 'a?' _eps\nA -> 'b'\n_a -> 'c'\n_eps ->");
    Transducer<Weight> copy =
        Texts.transducer("0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@\n0 0 <eps> x 1\n0");
    Grammar<Weight> read =
        Texts.grammar(
            Texts.written(
                out ->
                    GrammarText.write(
                        Composition.of(grammar, copy).toGrammar(), WeightUnit.PROB, out)));
    assertThat(Composition.of(read).total().cost())
        .isCloseTo(Composition.of(grammar, copy).total().cost(), within(1e-12));
  }

  @Test
  void theStartDirectiveMayHaveASpace() {
    assertThat(GrammarText.parse("% start NP\nS -> NP 'runs'\nNP -> 'Ana'"))
        .hasToString("Grammar[start=NP, rules=2]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=sg] -> 'Ana'",
        "N[NUM=sg, PER=3] -> 'Ana'",
        "NP[NUM=?n] -> N[NUM=?n]\nN[NUM=?n] -> 'a'",
        "V[+aux] -> 'is'\nS -> V"
      })
  void aFeatureGrammarIsKnownByItsRules(String text) {
    assertThat(GrammarText.parse(text).written().areCompiled()).isTrue();
  }

  @Test
  void whatNltkReadsOtherwiseGetsOneWarningEach() {
    List<String> warnings = new ArrayList<>();
    Input input = Input.of("g", "S -> 'a' [0.5]\nS -> 'b'\nS -> 'a' [0.1] | 'b' | 'c' [1]");
    assertThat(input.grammar(ReadOptions.DEFAULTS.withWarnings(warnings::add)).rules()).hasSize(5);
    assertThat(warnings).hasSize(2);
    assertThat(warnings.get(0)).startsWith("g:3: the rule S -> 'a' is repeated (and 1 more)");
    assertThat(warnings.get(1)).startsWith("g:2: a rule has no weight (and 1 more)");
    assertThat(input.rulesWithoutWeight(ReadOptions.DEFAULTS)).isEqualTo(2);
    assertThat(Input.of("g", "S -> 'a' | 'b'").rulesWithoutWeight(ReadOptions.DEFAULTS)).isZero();
  }
}
