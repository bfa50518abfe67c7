package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code generate} and {@code correct}, mostly with language packages as they are installed. */
class SentenceCommandsTest {
  private static final String FRENCH =
      """
      S -> NP[NUM=?n] '{?verb}<vblex><pri><p3><{?n}>' '.<sent>'
      NP[NUM=sg] -> 'le<det><def><{?g}><sg>' '{?noun}<n><{?g}><sg>' '{?adj}<adj><{?g}><sg>'
      NP[NUM=pl] -> 'le<det><def><mf><pl>' '{?noun}<n><{?g}><pl>' '{?adj}<adj><{?g}><pl>'
      """;
  private static final String OWLS = "src-test-data/morphology/owls.fcfg";
  private static final String GENERATOR = "src-test-data/morphology/generator.att";

  @TempDir Path folder;

  private Path shipped(String dictionary, String name) throws IOException {
    Outside.tools(dictionary);
    return Path.of(Run.shell(folder, "dpkg -L " + dictionary + " | grep /" + name).lines().get(0));
  }

  private Run french(String input, Object... arguments) throws IOException {
    Stream<Object> files =
        Stream.of(
            "--generator",
            shipped("apertium-fr-es", "es-fr.autogen.bin"),
            "--post-generator",
            shipped("apertium-fr-es", "es-fr.autopgen.bin"));
    return Run.fed(input, Stream.concat(Stream.of(arguments), files).toArray());
  }

  @Test
  void correctsFrenchAcrossItsElisions() throws IOException {
    Path grammar = Files.writeString(folder.resolve("g.fcfg"), FRENCH);
    String lines =
        "L’école blanc existe.\nLa école blanche existe.\nL'écoles blanches existent.\n\nL'homme blanc existe.\nLe zzz blanc existe.\n";
    assertThat(french(lines, "correct", grammar, "--observed-file", "-").lines())
        .containsExactly(
            "1\tL’école blanche existe.\tblanc→blanche (m→f)",
            "2\tL'école blanche existe.\tla école→l'école",
            "3\tLes écoles blanches existent.\tla→les (f→mf, sg→pl)",
            "4\t\t",
            "5\tL'homme blanc existe.\t",
            "6\tLe zzz blanc existe.\t?");
  }

  /** {@code --unknown-as} needs the whole vocabulary, and so has the lexicon listed. */
  @Test
  void aLineWeighsTheSameUnderItsOwnWordsAsUnderTheWholeLexicon() throws IOException {
    Path grammar =
        Files.writeString(
            folder.resolve("g.fcfg"),
            "S -> 'de<pr>' 'le<det><def><{?g}><sg>' '{?adj}<adj><{?g}><sg>' '{?noun}<n><{?g}><sg>'");
    String lines =
        french("", "sample", grammar, "-n", "200").lines().stream()
                .map(row -> row.split("\t")[2] + "\n")
                .collect(Collectors.joining())
            + "du bel homme\n";
    assertThat(french(lines, "weight", grammar, "--observed-file", "-").lines())
        .doesNotContain("0")
        .isEqualTo(
            french(lines, "weight", grammar, "--observed-file", "-", "--unknown-as", "de").lines());
  }

  @Test
  void anEndlessLexiconIsSampledOnlyIfItsListedWordsAreAskedFor() throws IOException {
    Path loop =
        Files.writeString(
            folder.resolve("loop.att"), "0\t1\ta\ta\n1\t0\t@0@\t@0@\n1\t2\t+N\t@0@\n2\n");
    Path grammar = Files.writeString(folder.resolve("g.fcfg"), "S -> '{?noun}+N'");
    for (String command : List.of("best", "sample")) {
      Run refused = Run.weft(command, grammar, "--generator", loop);
      assertThat(refused.out()).isEmpty();
      assertThat(refused.err()).contains("forms without end", "--listed-words");
      assertThat(Run.weft(command, grammar, "--generator", loop, "--listed-words").lines())
          .containsExactly("0\ta+N\ta");
    }
  }

  @Test
  void aPauseInsideAFormOfALongLexiconIsPassedOver() throws IOException {
    String rows =
        IntStream.range(0, 11_000)
            .mapToObj(i -> "a" + i + "\ta" + i + "\tN;SG\n")
            .collect(Collectors.joining());
    Path table =
        Files.writeString(folder.resolve("forms.tsv"), rows + "zip code\tzip code\tN;SG\n");
    Path grammar = Files.writeString(folder.resolve("g.fcfg"), "S -> '{?noun};N;SG'");
    assertThat(
            Run.weft(
                    "weight",
                    grammar,
                    "--generator",
                    table,
                    "--epsilon",
                    "SIL",
                    "--observed",
                    "zip SIL code")
                .lines())
        .containsExactly("1");
  }

  @Test
  void withoutAPostGeneratorItsMarksAreDroppedAndItIsNamed() throws IOException {
    Run run =
        Run.fed(
            "S -> 'le<det><def><f><sg>' 'maison<n><f><sg>'",
            "generate",
            "-",
            "--generator",
            shipped("apertium-fr-es", "es-fr.autogen.bin"));
    assertThat(run.out()).isEqualTo("La maison\n");
    assertThat(run.err()).contains("--post-generator");
  }

  @Test
  void wordsThatAreJoinedAlignAsOne() throws IOException {
    assertThat(
            french("S -> 'de<pr>' 'le<det><def><m><sg>' 'pain<n><m><sg>'", "best", "-", "--align")
                .out())
        .contains("[de<pr> le<det><def><m><sg>→du] [pain<n><m><sg>→pain]");
  }

  @Test
  void correctsRussian() throws IOException {
    String grammar =
        "S -> '{?adj}<adj><sint><{?g}><an><sg><nom>' '{?noun}<n><{?g}><{?a}><sg><nom>'";
    Path generator = shipped("apertium-bel-rus", "bel-rus.autogen.bin");
    assertThat(
            Run.fed(grammar, "correct", "-", "--generator", generator, "--observed", "Новый книга")
                .lines())
        .containsExactly("Новая книга\tновый→новая (m→f)");
  }

  @Test
  void aChannelAddsTyposToTheWrongForms() {
    Path typos = folder.resolve("typos.json");
    Run.weft("errors", OWLS, "--generator", GENERATOR, "--typos", "0.05", "-o", typos).lines();
    assertThat(
            Run.weft(
                    "correct",
                    OWLS,
                    "--generator",
                    GENERATOR,
                    "--channel",
                    typos,
                    "--observed",
                    "The mice sees the owlss")
                .out())
        .startsWith("The mice see the owls\t");
  }

  @Test
  void aBadMeaningLeavesTheOthersTheirRows() {
    Run run =
        Run.fed(
            "NP[NUM=pl]\r\nNP[NUM=\r\n\r\nN[NUM=pl]\r\n",
            "generate",
            OWLS,
            "--generator",
            GENERATOR,
            "--meanings",
            "-");
    assertThat(run.out().lines())
        .containsExactlyInAnyOrder("1\tThe owls", "1\tThe mice", "4\tOwls", "4\tMice");
    assertThat(run.err()).contains("<stdin>:2: ");
    assertThat(run.status()).isEqualTo(1);
  }
}
