package dev.weft.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.Generator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pronouncing dictionaries and tables of forms, in which » is a tab and ~ ends a line. */
class WordListTest {
  private static Input input(String text) {
    return Input.of("file", text.replace('~', '\n').replace('»', '\t'));
  }

  private static String entries(String text, ReadOptions options) {
    return input(text).generator(options).arcs().stream()
        .map(
            arc ->
                arc.input().get(0)
                    + "="
                    + arc.output().get(0)
                    + (arc.weight().equals(Weight.ONE) ? "" : "/" + arc.weight()))
        .collect(Collectors.joining(", "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      bow 1 b aw~bow 2 b ow~bee 1 b iy          | bow=b aw, bow=b ow, bee=b iy
      bow b aw~bow 2 b ow                       | bow=b aw, bow=b ow
      bow(2) b ow # a comment                   | bow=b ow
      oeil»9 j~deux»d 2~chat»S a                | oeil=9 j, deux=d 2, chat=S a
      oeil»9 j~chat»S a                         | oeil=9 j, chat=S a
      eux»2~y»1~sym»s 1 m»b                             | eux=2, y=1, sym=s 1 m b
      ice cream»ay s k r iy m~ice»ay s          | ice cream=ay s k r iy m, ice=ay s
      osaka [Osaka] o: s a~pause [] sp          | osaka=o: s a, pause=sp
      [noise] [noise]~a ah                      | [noise]=[noise], a=ah
      so»s»ow~go»g»ow~sun»s»ah»n                | so=s ow, go=g ow, sun=s ah n
      ;; third edition~so s ow                  | so=s ow
      so 0.25 s ow~go g ow~no 1 n ow            | so=s ow/0.25, go=g ow, no=n ow
      so»0.5»0.1»1.0»1.0»s ow~go»g ow           | so=s ow/0.5, go=g ow
      south nan fang~west xi                    | south=nan fang, west=xi
      »»N;SG~fox»foxes»N;PL~sheep»»N;DU~»»      | fox;N;PL=foxes
      fox»foxes»PL~ox»oxen»PL»old~hen»hens»PL   | fox;PL=foxes, ox;PL=oxen, hen;PL=hens
      "fox"»"foxes"»"N;PL"~"ox"»""»"N;DU"       | fox;N;PL=foxes
      """)
  void reads(String text, String entries) {
    assertThat(entries(text, ReadOptions.DEFAULTS)).isEqualTo(entries);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      oeil 9 j~euh 2 h                  | 1 | withDictionaryNumbers
      chat 0.5 S a~oeil 9 j~de d @      | 2 | withDictionaryNumbers
      so s ow~ice cream»ay s            | 2 | Separator.TABS
      so 0.5»s ow~go 0.5»g ow           | 1 | Separator.BLANKS
      so s ow~go 0.5                    | 2 | no phones
      so 0.5 0.1 s ow                   | 1 | one number or four
      fox,foxes,N;PL~ox,oxen,N;PL       | 1 | this has commas
      fox;foxes;"N;PL"                  | 1 | this has semicolons
      fox»foxes»N;PL~»oxen»N;PL~a»b»C;D | 2 | expected a lemma
      """)
  void refuses(String text, int line, String cause) {
    assertThatThrownBy(() -> entries(text, ReadOptions.DEFAULTS))
        .hasMessageStartingWith("file:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({"PHONES, oeil=9 j", "VARIANTS, oeil=j", "PROBABILITIES, oeil=j/9"})
  void anOptionSettlesTheNumbers(ReadOptions.DictionaryNumbers kind, String entry) {
    assertThat(entries("oeil 9 j", ReadOptions.DEFAULTS.withDictionaryNumbers(kind)))
        .isEqualTo(entry);
  }

  @Test
  void aDictionaryIsNoTransducerOfACascade() {
    Input dictionary = input("so s ow m~go g ow n");
    assertThat(dictionary.format()).isEqualTo(Format.TRANSDUCER_DICTIONARY);
    assertThatThrownBy(() -> dictionary.transducer(ReadOptions.DEFAULTS))
        .hasMessageContaining("pronouncing dictionary");
  }

  @Test
  void formsTakeTheCapitalsOfATerminalAndPhonesDoNot() {
    Grammar<Weight> grammar = Texts.grammar("S -> 'Fox;N;PL' 'FOX;N;PL' | 'Ice Cream' 'Ice'");
    Function<String, List<String>> output =
        text ->
            Generator.of(grammar, input(text).generator(ReadOptions.DEFAULTS))
                .droppingRejected()
                .then(List.of())
                .best()
                .orElseThrow()
                .output();
    assertThat(output.apply("fox»foxes»N;PL")).containsExactly("Foxes", "FOXES");
    assertThat(output.apply("ice cream»ay k~ice»ay s~Ice»iy s"))
        .containsExactly("ay", "k", "iy", "s");
  }
}
