package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CleanTest {
  @TempDir Path folder;

  @Test
  void itPrintsTheTextItsMarksOrItsCuts() {
    String line = "Um, the the end.\n";
    assertThat(Run.fed(line, "clean", "-").out()).isEqualTo("The end.\n");
    assertThat(Run.fed(line, "clean", "-", "--mark").out()).isEqualTo("[-Um-], [-the-] the end.\n");
    assertThat(Run.fed(line, "clean", "-", "--json").lines())
        .hasSize(2)
        .first()
        .isEqualTo(
            "{\"line\":1,\"start\":0,\"end\":2,\"text\":\"Um\",\"kind\":\"filler\",\"probability\":1}");
  }

  @Test
  void thePrintedLanguageAndChannelAreTheDefaults() {
    Path language = folder.resolve("language.txt");
    Path channel = folder.resolve("channel.json");
    Run.weft("clean", "--print-language", "-o", language);
    Run.weft("clean", "--print-channel", "-o", channel);
    String line = "On Monday, no, Friday we we go.\n";
    assertThat(
            Run.fed(line, "clean", "-", "--json", "--language", language, "--channel", channel)
                .out())
        .contains("correction")
        .isEqualTo(Run.fed(line, "clean", "-", "--json").out());
  }

  @Test
  void aFileIsNotReplacedByItsOwnResultAndBadBytesHaveTheirLine() throws IOException {
    Path file =
        Files.write(
            folder.resolve("t.txt"), "uh so\ncafé café\n".getBytes(StandardCharsets.ISO_8859_1));
    assertThat(Run.weft("clean", file, "-o", file).status()).isEqualTo(1);
    assertThat(Run.weft("clean", file).err()).contains("t.txt:2:").contains("--encoding");
    Run.weft("clean", file, "--encoding", "windows-1252", "-o", folder.resolve("out.txt"));
    assertThat(folder.resolve("out.txt"))
        .hasBinaryContent("so\ncafé\n".getBytes(StandardCharsets.ISO_8859_1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"weight", "best", "counts", "surprisal", "confidence"})
  void eachCommandReadsWrittenText(String command) {
    assertThat(
            Run.weft(
                    command,
                    Run.ENGLISH,
                    Run.ERRORS,
                    "--text",
                    "--observed",
                    "Uh, the CAT sees kim.")
                .out())
        .isNotEmpty()
        .isEqualTo(
            Run.weft(command, Run.ENGLISH, Run.ERRORS, "--observed", "uh the cat sees Kim").out());
  }

  @Test
  void aPrefixIsReadAsTheModelCanGoOn() {
    String grammar = "S -> 'The' N [1]\nN -> 'end' [0.5] | 'the' [0.5]\n";
    assertThat(Run.fed(grammar, "next", "-", "--text", "--observed", "the").column(0))
        .containsExactly("end", "the");
  }

  @Test
  void trainingLearnsAnnouncedRepairs() throws IOException {
    Path truth = folder.resolve("truth.json");
    Path guess = folder.resolve("guess.json");
    Run.weft(
        "errors",
        Run.ENGLISH,
        "--announced",
        0.1,
        "--announced-longer",
        0.2,
        "--announcement",
        "no=3",
        "--announcement",
        "i mean=1",
        "-o",
        truth);
    Run.weft(
        "errors",
        Run.ENGLISH,
        "--announced",
        0.3,
        "--announcement",
        "no=1",
        "--announcement",
        "i mean=1",
        "-o",
        guess);
    Path heard =
        Files.write(
            folder.resolve("heard.txt"),
            Run.weft("sample", Run.ENGLISH, truth, "-n", 600).column(2));
    Run trained = Run.weft("train", Run.ENGLISH, guess, "--observed-file", heard, "--rounds", 6);
    Speaker speaker =
        Input.of("trained", trained.out()).transducer(ReadOptions.DEFAULTS).speaker().orElseThrow();
    assertThat(speaker.rate(Rate.ANNOUNCED)).isCloseTo(0.1, within(0.02));
    assertThat(speaker.rate(Rate.ANNOUNCED_LONGER)).isCloseTo(0.2, within(0.06));
    assertThat(speaker.announcing().announcements().get("no")).isCloseTo(0.75, within(0.06));
    assertThat(speaker.announcing().kinds()).containsEntry("cat", "N");
  }
}
