package dev.weft.tasks.transcripts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CleanerTest {
  private static final Cleaner CLEANER = Cleaner.of(Language.ENGLISH);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "Uh, I, I saw the, um, the dog. | I saw the dog.",
        "It was a b- big one. | It was a big one.",
        "i want i want to go | i want to go",
        "I saw, um, the dog. | I saw the dog.",
        "Well, um, it works. | Well, it works.",
        "Buy apples, uh, pears, and plums. | Buy apples, pears, and plums.",
        "It was good, uh. | It was good.",
        "Um. So it goes. Uh... it does. | So it goes. It does.",
        "I saw — um — the dog. | I saw the dog.",
        "I saw—um—the dog. | I saw the dog.",
        "It was great — um, really great. | It was great — really great.",
        "Th-the dog, I-I think. | The dog, I think.",
        "He said, \"Uh, we, we're done.\" | He said, \"We're done.\"",
        "It is (um) fine. | It is fine.",
        "Um, iPhones are dear. | iPhones are dear.",
        "ANN: Um, so it is. | ANN: So it is.",
        "UH, THE THE DOG. | THE DOG.",
        "It’s, it’s here [laughs] now. | It’s here [laughs] now.",
        "Meet me on Tuesday, no, Wednesday. | Meet me on Wednesday.",
        "Give him fifteen, I mean fifty milligrams. | Give him fifty milligrams.",
        "It costs $15, sorry, $50. | It costs $50.",
        "Make it twenty five, no, thirty. | Make it thirty.",
        "Dial five five five one, sorry, two. | Dial five five five two.",
        "Ask Mary Ann Smith, sorry, Jane Doe. | Ask Jane Doe.",
        "Put it on the table, no, on the shelf. | Put it on the shelf."
      })
  void wordsGoAndTheEdgesAreMended(String line, String cleaned) {
    assertThat(CLEANER.clean(line).text()).isEqualTo(cleaned);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "My number is five five five one two one two.",
        "Press 7, 7, 3.",
        "They grew day by day, and met face to face.",
        "It is very, very cold.",
        "We have no cats, no dogs, only fish.",
        "I have money, no time.",
        "I have no money, and I am sorry for that.",
        "We need pre- and post-war data, and first-, second- and third-class seats.",
        "She went to the ER, and said \"um\" twice. Uh-huh.",
        "We flew to Bora Bora.",
        "R & R is 50 / 50.",
        "  two  blanks,\ta tab, cafe\u0301 and a blank at the end ",
        "A: it is the\tB: the end"
      })
  void whatIsMeantStays(String line) {
    assertThat(CLEANER.clean(line + "\r\n").text()).isEqualTo(line + "\r\n");
  }

  @Test
  void subtitlesKeepTheirTimesAndTags() {
    String cues =
        "1\r\n00:00:01,000 --> 00:00:03,000\r\n%s\r\n\r\n2\r\n00:00:03,000 --> 00:00:04,000\r\n%s\r\n";
    assertThat(
            CLEANER
                .clean(cues.formatted("<i>Uh, we</i> go to the", "Um,\r\nthe <b>uh</b> shop."))
                .text())
        .isEqualTo(cues.formatted("<i>We</i> go to", "the <b></b>shop."));
  }

  @ParameterizedTest
  @CsvSource({
    "<v Ann>,<v Bo>,0",
    "<v Ann>,<v Ann>,1",
    "'- ','- ',0",
    "'ANN: ','BO: ',0",
    "'','>> ',0",
    "'ANN: ','',1"
  })
  void aRepairSpansCuesButNotSpeakers(String first, String second, int cuts) {
    String text =
        "WEBVTT\n\nNOTE um the the note\n\nuh\n00:01.000 --> 00:02.000 align:start\n%sit is the\n\n00:02.000 --> 00:03.000\n%sthe end\n";
    assertThat(CLEANER.clean(text.formatted(first, second)).cuts()).hasSize(cuts);
  }

  @Test
  void aCutHasItsPlaceInCodePointsItsKindAndItsProbability() {
    Cleaned cleaned =
        CLEANER.withProbabilities().clean("fine\n😀 uh on Monday, no, Friday the the st- shop");
    assertThat(cleaned.cuts())
        .map(
            cut ->
                "%d:%d-%d %s %s"
                    .formatted(cut.line(), cut.start(), cut.end(), cut.text(), cut.kind()))
        .containsExactly(
            "2:2-4 uh FILLER",
            "2:8-18 Monday, no CORRECTION",
            "2:27-30 the REPETITION",
            "2:35-38 st- FRAGMENT");
    assertThat(cleaned.cuts().get(2).probability().orElseThrow()).isStrictlyBetween(0.5, 1.0);
    assertThat(cleaned.marked())
        .isEqualTo("fine\n😀 [-uh-] on [-Monday, no-], Friday [-the-] the [-st--] shop");
  }

  @Test
  void aLongLineWithoutPunctuationLosesEachRepeatAndNothingElse() {
    List<String> meant =
        IntStream.range(0, 6000)
            .mapToObj(
                i ->
                    "w"
                        + Integer.toString(i, 26)
                            .chars()
                            .mapToObj(c -> Character.toString(c < 'a' ? c - '0' + 'q' : c))
                            .collect(Collectors.joining()))
            .toList();
    String said =
        IntStream.range(0, meant.size())
            .mapToObj(i -> i % 7 == 3 ? meant.get(i) + " " + meant.get(i) : meant.get(i))
            .collect(Collectors.joining(" "));
    Cleaned cleaned = CLEANER.clean(said);
    assertThat(cleaned.text()).isEqualTo(String.join(" ", meant));
    assertThat(cleaned.cuts())
        .allSatisfy(
            cut -> assertThat(said.substring(cut.start(), cut.end())).isEqualTo(cut.text()));
  }

  @Property(seed = "1", tries = 400)
  void itOnlyEverLeavesWordsOut(@ForAll long seed) {
    Random random = new Random(seed);
    String[] parts = {
      "the", "The", "dog", "uh", "Um", "no", "I", "I'm", "st-", "20", ",", ".", "...", "—", "-",
      "\"", "(", ")", "<i>", "[noise]", "\n", "\r", "é", "😀", "'", "A:", " ", " ", " ", " ", " ",
      " "
    };
    String text =
        random
            .ints(random.nextInt(25), 0, parts.length)
            .mapToObj(i -> parts[i])
            .collect(Collectors.joining());
    Cleaned cleaned = CLEANER.withProbabilities().clean(text);
    assertThat(cleaned.marked().replace("[-", "").replace("-]", "")).isEqualTo(text);
    UnaryOperator<String> letters =
        some -> some.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d\\r\\n]", "");
    assertThat(letters.apply(cleaned.text()))
        .isEqualTo(letters.apply(cleaned.marked().replaceAll("\\[-.*?-]", "")));
    assertThat(cleaned.cuts().isEmpty()).isEqualTo(cleaned.text().equals(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void aFileKeepsItsEncodingAndItsLineEnds(String encoding, @TempDir Path folder)
      throws IOException {
    Path in = Files.write(folder.resolve("in"), "\uFEFFUm, é é so.\r\n\rlast".getBytes(encoding));
    CLEANER.clean(in, folder.resolve("out"));
    assertThat(folder.resolve("out")).hasBinaryContent("\uFEFFÉ so.\r\n\rlast".getBytes(encoding));
  }

  private static Language language(String text) {
    return Language.read(
        "own.txt",
        new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
        ReadOptions.DEFAULTS);
  }

  @Test
  void anotherLanguageHasItsOwnWords() {
    Cleaner german =
        Cleaner.of(
            language(
                "fillers: äh, Ähm\nannouncements: nein\nkind tag: Montag Freitag\nkeep: * für =\n"));
    assertThat(
            german
                .clean("Ähm, wir wir kommen um acht am Montag, nein, Freitag, Tag für Tag.")
                .text())
        .isEqualTo("Wir kommen um acht am Freitag, Tag für Tag.");
    assertThat(Cleaner.of(language("")).clean("um it it is two no three").text())
        .isEqualTo("um it is two no three");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "uh um; a colon",
        "filers: uh; the keys are",
        "kind: a; the keys are",
        "announcements x: no; positive",
        "keep: <day> =; the kind 'day'",
        "asides: a | a b; starts another",
        "announcements: no, sorry; put |"
      })
  void aFaultInALanguageHasItsLine(String line, String cause) {
    assertThatThrownBy(() -> language("# mine\n" + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("own.txt:2")
        .hasMessageContaining(cause);
  }

  @Test
  void aGrammarsCapitalsAndPunctuationAreNotNeeded() {
    Grammar<Weight> written =
        Input.of("g", "S -> 'Go' C 'go' 'on' '!'\nC -> ',' | '--'").grammar(ReadOptions.DEFAULTS);
    assertThat(CLEANER.withGrammar(written).clean("go go on on").text()).isEqualTo("go go on");
  }

  @Test
  void aSentenceOutsideTheGrammarGetsTheBuiltInModel() {
    Cleaner cleaner =
        CLEANER.withGrammar(Input.of("g", "S -> 'go' 'go' 'now'").grammar(ReadOptions.DEFAULTS));
    assertThat(cleaner.clean("Uh, go go now. The the end.").text())
        .isEqualTo("Go go now. The end.");
  }
}
