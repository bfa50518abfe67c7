package dev.weft.tasks.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Match;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrittenTextTest {
  private static Composition<Weight> anyOf(String... words) {
    Grammar.Builder<Weight> grammar =
        Grammar.builder(Semirings.REAL, "S").rule(new Rule<>("S", List.of(), Weight.ONE));
    for (String word : words) {
      grammar.rule(
          new Rule<>(
              "S", List.of(Symbol.terminal(word), Symbol.nonterminal("S")), Weight.of(0.01)));
    }
    return Composition.of(grammar.build());
  }

  /** Returns each analysis's words, so a reading with two paths shows twice. */
  private static List<String> readings(String line, String... words) {
    Composition<Weight> model = anyOf(words);
    return model
        .observingLattice(WrittenText.of(model).read(line).lattice(), Match.WHOLE)
        .best(100)
        .stream()
        .map(analysis -> String.join("|", analysis.output()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "The DOG.; the dog; the|dog",
        "El niño, sí; el niño sí ,; el|niño|,|sí",
        "¿María?; ¿ María ?; ¿|María|?",
        "STRASSE; straße; straße",
        "I don’t; i do n't; i|do|n't",
        "l’homme; l' homme; l'|homme",
        "it's; it 's s '; it|'s",
        "Twenty-five; twenty five; twenty|five",
        "the U.S. is; the U.S. is; the|U.S.|is",
        "AT&T; at&t; at&t",
        "25 dogs; twenty five dogs; twenty|five|dogs",
        "1,200; one thousand two hundred; one|thousand|two|hundred",
        "in 1984; in nineteen eighty four; in|nineteen|eighty|four",
        "the 2nd; the two second; the|second",
        "dial 404; dial four zero; dial|four|zero|four",
        "-5 or 20%; minus five or twenty percent; minus|five|or|twenty|percent",
        "7:30; seven thirty; seven|thirty",
        "21 Grad; eins zwei drei einundzwanzig grad; einundzwanzig|grad",
        "22; uno dos tres veintidós; veintidós",
        "room twenty-one; room 21; room|21",
        "我喜欢猫。; 我 喜欢 猫; 我|喜欢|猫"
      })
  void aLineIsReadInTheModelsWords(String line, String vocabulary, String reading) {
    assertThat(readings(line, vocabulary.split(" ")))
        .containsOnlyOnce(reading)
        .doesNotHaveDuplicates();
  }

  @Test
  void eachReadingHasOnePath() {
    assertThat(readings("Don't 20!!", "don't", "do", "Do", "n't", "20", "twenty", "!"))
        .containsExactlyInAnyOrder(
            "don't|20|!|!",
            "don't|twenty|!|!",
            "do|n't|20|!|!",
            "do|n't|twenty|!|!",
            "Do|n't|20|!|!",
            "Do|n't|twenty|!|!");
  }

  @Test
  void aTerminalMayHaveASpace() {
    assertThat(readings("to New York", "to", "new york")).containsExactly("to|new york");
  }

  @Test
  void aUnitIsNoOrdinal() {
    assertThat(readings("2km", "two", "second")).isEmpty();
  }

  @Test
  void anUnknownWordStaysAsItIsWithoutItsClitic() {
    assertThat(WrittenText.of(anyOf("the", "'s")).read("The Badger's.").words())
        .containsExactly("the", "Badger", "'s");
  }

  @Test
  void eachWordKeepsItsPlace() {
    String line = "“I don’t,” 25";
    WrittenLine read = WrittenText.of(anyOf("i", "do", "n't", "twenty", "five")).read(line);
    assertThat(read.along(List.of("i", "do", "n't", "twenty", "five")))
        .map(token -> line.substring(token.start(), token.end()))
        .containsExactly("I", "do", "n’t", "25", "25");
    assertThatThrownBy(() -> read.along(List.of("i"))).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void aLineWithoutWordsIsTheEmptySentence() {
    assertThat(readings("", "a")).containsExactly("");
    assertThat(readings(" … ", "a")).containsExactly("");
  }
}
