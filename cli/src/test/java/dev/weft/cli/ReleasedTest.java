package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weft.io.json.Checkpoint;
import dev.weft.io.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that the released commits wrote still give the answers that it gave. */
class ReleasedTest {
  private static String file(String name) {
    return "cli/src/test/resources/released/" + name;
  }

  @ParameterizedTest
  @CsvSource({"errors.json, 15.2840375906", "trained.txt, 11.4309262434"})
  void channels(String name, String cost) {
    String heard = "the uh cat cat sees dog";
    assertThat(
            Run.weft("best", file("grammar.json"), file(name), "--observed", heard, "--align")
                .lines())
        .containsExactly(
            cost + "\tthe cat sees the dog\t" + heard + "\tthe [+uh] cat [+cat] sees [-the] dog");
  }

  @ParameterizedTest
  @ValueSource(strings = {"composed.json", "composed.cfg"})
  void composedGrammars(String name) {
    assertThat(Run.weft("weight", file(name)).lines()).containsExactly("0.00182373318343");
  }

  @ParameterizedTest
  @ValueSource(strings = {"wildcards.txt", "wildcards.json"})
  void wildcards(String name) {
    assertThat(
            Run.fed("S -> 'a' 'apple' [0.6] | 'a' 'pear' [0.4]", "best", "-", file(name), "--spell")
                .lines())
        .containsExactly("0.510825623766\ta apple\tan apple");
  }

  @Test
  void flagsAndFailureArcs() {
    assertThat(Run.fed("S -> 'a'", "best", "-", file("965856b/flags.json"), "-n", "3").lines())
        .containsExactlyInAnyOrder("0\ta\ta x", "0\ta\ta y");
    assertThat(Run.fed("S -> 'go' 'home'", "weight", "-", file("965856b/backoff.json")).lines())
        .containsExactly("0.001");
  }

  @Test
  void inducedGrammarsAndSpeakers() {
    assertThat(
            Run.weft(
                    "best",
                    file("965856b/induced.pcfg"),
                    file("965856b/speaker.json"),
                    "--observed-file",
                    file("965856b/heard.txt"))
                .lines())
        .containsExactly("1\t17.3936672532\twe fed the dog\twe saw we fed the dog");
  }

  @Test
  void tags() {
    assertThat(
            Run.weft(
                    "best",
                    file("965856b/lights.json"),
                    "--observed",
                    "turn off the desk lamp",
                    "--json")
                .lines()
                .get(0))
        .contains("\"tags\":[\"off\",\"desk\"]");
  }

  /** The grammar is a file of the shared cases, or is given on standard input. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    0.23104832       | ../../uses/brackets.cfg edits.json --observed=(~(~)
    0.25             | - calls.fsg
    0.114724245578   | trained.fcfg --observed=owls~hoot
    0.45             | ../../defaults/ab.pcfg prob.txt --fst-weights=prob --observed=a
    0.00823994463455 | ../../defaults/ab.pcfg phi.txt --phi=<phi>
    0.5              | composed.cfg
    6.68612112735    | ../../../corpora/home.abnf speech.json --semiring=tropical --observed=turn~on~the~uh~the~radio
    """)
  void theFilesOfTheLastRelease(String weight, String arguments) {
    Path folder = Outside.shared("cases/released/a6ad06b");
    Outside.shared("corpora/home.abnf");
    Stream<String> words =
        Arrays.stream(arguments.split(" "))
            .map(
                word ->
                    word.startsWith("-")
                        ? word.replace('~', ' ')
                        : folder.resolve(word).toString());
    assertThat(
            Run.fed("S -> 'call' 'dan'", Stream.concat(Stream.of("weight"), words).toArray())
                .lines())
        .containsExactly(weight);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void checkpoints(boolean isReadOnly, @TempDir Path folder) throws IOException {
    Path checkpoint = folder.resolve("round2.json");
    try (InputStream saved =
        ReleasedTest.class.getResourceAsStream("/released/965856b/round2.json")) {
      Files.copy(saved, checkpoint);
    }
    assertThat(checkpoint.toFile().setWritable(!isReadOnly)).isTrue();
    Run run =
        Run.weft(
            "train",
            file("965856b/induced.pcfg"),
            file("965856b/speaker.json"),
            "--observed-file",
            file("965856b/heard.txt"),
            "--rounds",
            "3",
            "--tolerance",
            "0",
            "--checkpoint",
            checkpoint.toString());
    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("weft: round 3: log-likelihood -14.668706");
    assertThat(run.err().contains("is read-only")).isEqualTo(isReadOnly);
    assertThat(Checkpoint.read(Source.of("checkpoint", Files.readAllBytes(checkpoint))).round())
        .isEqualTo(isReadOnly ? 2 : 3);
  }
}
