package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What training learns from, and when it may go on from a checkpoint. */
class TrainingTest {
  private static final String AGREEING =
      "S -> N[NUM=?n] V[NUM=?n]\nN[NUM=sg] -> 'owl'\nN[NUM=pl] -> 'owls'\nV[NUM=sg] -> 'hoots'\nV[NUM=pl] -> 'hoot'\n";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run trained(String option, String data, Object... more) throws IOException {
    Path rates = file("rates.json", "{\"format\":\"weft-speaker\",\"version\":1,\"drop\":0.01}");
    Object[] args = {"train", "-", rates, option, file("data", data)};
    return Run.fed(
        "S -> 'call' 'ann' | 'call' 'dan'", Stream.of(args, more).flatMap(Stream::of).toArray());
  }

  @Test
  void emptyRowsAndTitlesAreSkippedAndCounted() throws IOException {
    Run lines = trained("--observed-file", "\ncall ann\n \n");
    assertThat(lines.lines()).isEqualTo(trained("--observed-file", "call ann\n").lines());
    assertThat(lines.err()).contains("1 lines used, 2 skipped");
    Run pairs =
        trained(
            "--pairs", "Pilot study\n\tMay\nPart one\t\nMeant\tHeard\ncall ann\tcall ann\n\t\n");
    assertThat(pairs.lines()).isEqualTo(trained("--pairs", "call ann\tcall ann\n").lines());
    assertThat(pairs.err()).contains("1 lines used, 5 skipped");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"--observed-file|", "--pairs|'call ann\t'"})
  void aCheckpointBelongsToItsData(String option, String meant) throws IOException {
    String before = meant == null ? "" : meant;
    Object[] noting = {"--checkpoint", folder.resolve("round.json"), "--rounds", 2};
    trained(option, before + "call ann\n" + before + "ann\n", noting).lines();
    assertThat(trained(option, before + "ann\r\n" + before + "call  ann\r\n\r\n", noting).err())
        .contains("the checkpoint is after round 2");
    Run other = trained(option, before + "call ann\n" + before + "call\n", noting);
    assertThat(other.status()).isEqualTo(1);
    assertThat(other.err()).contains("this checkpoint is for other observations");
  }

  @Test
  void trainingGoesOnUntilItConverges() throws IOException {
    Path heard = file("heard", "a\na\na\nb\nb\n");
    Run run =
        Run.fed(
            "S -> A [0.01] | B [0.99]\nA -> 'a' [0.5] | 'b' [0.5]\nB -> 'a' [0.5] | 'b' [0.5]",
            "train",
            "-",
            file("t", "0 0 a a 0\n0 0 a b 0.1\n0 0 b b 0\n0 0 b a 0.1\n0\n"),
            "--update=grammar",
            "--observed-file",
            heard,
            "--tolerance=1e-12");
    assertThat(run.err()).contains("round 31:").endsWith("weft: converged\n");
  }

  private double shareOf(String sentence, String grammar, String corpus) throws IOException {
    String learnt =
        Run.fed(
                grammar,
                "train",
                "-",
                "--update=grammar",
                "--smoothing=0",
                "--observed-file",
                file("heard", corpus))
            .out();
    return Run.fed(learnt, "weight", "-", "--observed", sentence).number()
        / Run.fed(learnt, "weight", "-").number();
  }

  @Test
  void aFeatureGrammarLearnsTheSharesAmongTreesThatAgree() throws IOException {
    assertThat(shareOf("owl hoots", AGREEING, "owl hoots\n".repeat(3) + "owls hoot\n"))
        .isCloseTo(0.75, within(1e-4));
    // Each value of the free variable has the whole weight, so the starting weights have no total.
    String lists = "S -> X S | 'end'\nX[F=?f] -> 'x{?f}'\nB[F=1] ->\nB[F=2] ->\n";
    assertThat(shareOf("end", lists, "end\nx1 end\nx1 x2 x2 end\n"))
        .isCloseTo(3.0 / 7, within(1e-4));
  }
}
