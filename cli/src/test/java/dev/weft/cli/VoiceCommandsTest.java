package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Slots, their posteriors, and pronunciations. */
class VoiceCommandsTest {
  private static final String JSGF = "#JSGF V1.0;\ngrammar g;\npublic <s> = ";
  private static final String ABNF = "#ABNF 1.0;\nlanguage en;\nroot $s;\n$s = ";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "a b {t}# a b# t=b",
        "(a b) {t}# a b# t=a b",
        "a (b c {u}) {t} d# a b c d# u=c; t=b c",
        "(a b) {t} {u}# a b# t=a b; u=a b",
        "a [b] {t}# a# t=",
        "a $NULL {t}# a# t=",
        "a ({t} b)# a b# t=",
        "{t} a# a# t=",
        "(a {t})<2># a a# t=a; t=a",
        "a<1-> {t}# a a# t=a a",
        "a \"b c\" {t}# a b c# t=b c",
        "a $GARBAGE {t} a# a zoe a a# t=zoe a"
      })
  void aSlotHasTheWordsOfTheItemBeforeItsTag(String rule, String heard, String slots) {
    assertThat(
            Run.fed(
                    ABNF + rule + ";",
                    "best",
                    "-",
                    "--observed",
                    heard,
                    "--slots",
                    "--unique-slots",
                    "--posterior",
                    "--by-posterior")
                .lines())
        .containsExactly("0\t" + heard + "\t" + heard + "\t1\t" + slots);
  }

  @Test
  void slotsStandBetweenTheEditsAndTheTreeAndSurviveConversion() throws IOException {
    Path plain = file("g.cfg", Run.fed(JSGF + "call (ann lee) {who};", "convert", "-").out());
    assertThat(Run.weft("best", plain, "--posterior", "--align", "--slots", "--tree").lines())
        .containsExactly(
            "0\tcall ann lee\tcall ann lee\t1\tcall ann lee\twho=ann lee\t(s call ann lee)");
    assertThat(Run.weft("best", plain, "--json").out())
        .contains(
            "\"tags\":[\"who\"],\"slots\":[{\"tag\":\"who\",\"words\":[\"ann\",\"lee\"],\"start\":1,\"end\":3}]");
    assertThat(Run.weft("best", plain, "--slots", "--observed", "call").out())
        .isEqualTo("Infinity\t\t\t\n");
  }

  @Test
  void twoBracketingsOfOneListAreOneMeaning() {
    String rule = "/3/ (a {x} a) {y} | /3/ (a a {x}) {y} | /4/ a {z} a;";
    Run run =
        Run.fed(
            JSGF + rule,
            "best",
            "-",
            "-n",
            5,
            "--unique-slots",
            "--by-posterior",
            "--posterior",
            "--slots");
    assertThat(run.column(3)).containsExactly("0.6", "0.4");
    assertThat(run.column(4)).containsExactly("x=a; y=a a", "z=a");
  }

  @Test
  void endlessWordsOutsideTheSlotsLeaveFewMeanings() {
    Run run =
        Run.fed(
            JSGF + "please* (/3/ on | /1/ off) {state};",
            "best",
            "-",
            "-n",
            5,
            "--unique-slots",
            "--posterior",
            "--slots");
    assertThat(run.column(3)).containsExactly("0.75", "0.25");
  }

  @Test
  void theOrderByPosteriorStopsEarlyOrRefuses() {
    String endless = "S -> 'a' S [0.5] | 'b' [0.3] | 'c' [0.1] | 'c' [0.1]";
    assertThat(
            Run.fed(endless, "best", "-", "--unique", "--by-posterior", "--posterior", "-n", 3)
                .column(3))
        .containsExactly("0.3", "0.2", "0.15");
    Run flat =
        Run.fed(
            "S -> D D D D D D D D D D D D D D D\nD -> 'a' | 'b'",
            "best",
            "-",
            "--unique-input",
            "--by-posterior");
    assertThat(flat.out()).isEmpty();
    assertThat(flat.err()).contains("still open at the limit");
    assertThat(Run.fed(endless, "best", "-", "--by-posterior").err())
        .contains("needs --unique-slots");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ann AE N\\nan AE N\\nan(2) AH N| 0.75",
        ";;; comment\\nANN  AE N\\nAN  AH N\\nAN(1)  AE N| 0.75",
        "ann\\tAE N\\nan\\tAE N\\nan\\tAH N| 0.75",
        "ann 0.2 AE N\\nan 1.0 AE N\\nan 0.5 AH N| 0.375"
      })
  void wordsThatSoundAlikeAreRankedByTheGrammar(String dictionary, double share)
      throws IOException {
    Path phones = file("d.dict", dictionary.replace("\\n", "\n").replace("\\t", "\t") + "\n");
    Run run =
        Run.fed(
            "S -> 'ann' [0.75] | 'an' [0.25]",
            "best",
            "-",
            "--generator",
            phones,
            "--observed",
            "AE N",
            "--posterior",
            "-n",
            5);
    assertThat(run.column(1)).hasSize(2);
    assertThat(run.numbers(3).get(run.column(1).indexOf("ann"))).isCloseTo(share, within(1e-9));
  }

  /**
   * The same list with a rule that joins choices for each 50 names is too much syntax for a fast
   * match.
   */
  @Test
  void aLongListGivesWhatTheOtherEnginesDo() throws IOException {
    Random random = new Random(1);
    String dictionary =
        IntStream.range(0, 300)
            .mapToObj(
                w ->
                    "w"
                        + w
                        + random.ints(3, 0, 5).mapToObj(p -> " P" + p).collect(Collectors.joining())
                        + "\n")
            .collect(Collectors.joining());
    String names =
        IntStream.range(0, 2500)
            .mapToObj(
                n ->
                    "N -> 'w"
                        + n % 300
                        + "' 'w"
                        + random.nextInt(300)
                        + "' ["
                        + random.nextInt(1, 1000)
                        + "e-7]\n")
            .collect(Collectors.joining("", "S -> N @_TAG_who_@ [1]\n@_TAG_who_@ -> [1]\n", ""));
    StringBuilder errors = new StringBuilder();
    for (int p = 0; p < 5; p++) {
      errors.append(
          "0 0 P%d P%d 0.1\n0 0 P%d P%d 3\n0 0 P%d <eps> 3.5\n0 0 <eps> P%d 4.1\n"
              .formatted(p, p, p, (p + 1) % 5, p, p));
    }
    Path phones = file("d.dict", dictionary);
    Path channel = file("errors.txt", errors + "0\n");
    Path heard = file("heard", "P0 P1 P2 P3 P4 P0\nP2 P2 P1 P0 P3\n");
    String syntax = names + "U -> N N [1]\n".repeat(500);
    for (List<Object> more :
        List.of(
            List.<Object>of(),
            List.<Object>of(channel, "--unique-input"),
            List.<Object>of(channel, "--unique-slots"))) {
      Object[] args =
          Stream.concat(
                  List.<Object>of(
                      "best",
                      "-",
                      "--generator",
                      phones,
                      "--observed-file",
                      heard,
                      "-n",
                      6,
                      "--posterior",
                      "--explain")
                      .stream(),
                  more.stream())
              .toArray();
      Run fast = Run.fed(names, args);
      Run plain = Run.fed(syntax, args);
      assertThat(fast.err()).contains("mostly lists");
      assertThat(plain.err()).doesNotContain("mostly lists");
      assertThat(fast.column(1)).isEqualTo(plain.column(1));
      assertThat(fast.column(4)).isEqualTo(plain.column(4));
    }
  }
}
