package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.io.Sentences;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lattices and language models in each command. */
class RecogniserTest {
  private static final String HEARD = "src-test-data/heard.txt";

  @TempDir Path folder;

  /** Writes the lines of a file as an archive of lattices of one path, each of which costs 2. */
  private Path archive() throws IOException {
    StringBuilder text = new StringBuilder();
    List<String> lines = Files.readAllLines(Path.of(HEARD));
    for (int i = 0; i < lines.size(); i++) {
      List<String> words = Sentences.parse(lines.get(i));
      text.append(i + 1).append(" \n");
      IntStream.range(0, words.size())
          .forEach(w -> text.append(w + " " + (w + 1) + " " + words.get(w) + "\n"));
      text.append(words.size()).append(" 1,1,\n\n");
    }
    return Files.writeString(folder.resolve("heard.ark"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "best --align --posterior -n 2",
        "sample --tree",
        "counts",
        "surprisal",
        "next",
        "confidence",
        "train --rounds 2",
        "best --match infix"
      })
  void aLatticeOfOnePathIsItsSentence(String command) throws IOException {
    List<Object> start = new ArrayList<>(List.of(command.split(" ")));
    start.addAll(List.of(Run.ENGLISH, Run.ERRORS));
    Run lines =
        Run.weft(Stream.concat(start.stream(), Stream.of("--observed-file", HEARD)).toArray());
    Run lattices =
        Run.weft(
            Stream.concat(
                    start.stream(), Stream.of("--lattices", archive(), "--acoustic-scale", -1))
                .toArray());
    assertThat(lattices.lines()).isNotEmpty().isEqualTo(lines.lines());
  }

  @Test
  void eachRowStartsWithTheKey() throws IOException {
    Path slf =
        Files.writeString(
            folder.resolve("other.slf"),
            "N=3 L=3\nJ=0 S=0 E=1 W=Kim\nJ=1 S=0 E=1 W=Tim a=5\nJ=2 S=1 E=2 W=sleeps\n");
    Run run =
        Run.weft(
            "weight", Run.ENGLISH, Run.ERRORS, "--semiring", "log", "--lattices", archive(), slf);
    assertThat(run.column(0)).containsExactly("1", "2", "3", "other");
    assertThat(run.numbers(1).get(0) - 2)
        .isCloseTo(
            Run.weft(
                    "weight",
                    Run.ENGLISH,
                    Run.ERRORS,
                    "--semiring",
                    "log",
                    "--observed-file",
                    HEARD)
                .numbers(0)
                .get(0),
            within(1e-9));
    assertThat(Run.weft("best", Run.ENGLISH, "--json", "--lattices", slf).out())
        .startsWith("{\"key\":\"other\",\"cost\":");
    assertThat(
            Run.weft(
                    "weight",
                    Run.ENGLISH,
                    "--semiring",
                    "count",
                    "--unknown-as",
                    "Kim",
                    "--lattices",
                    slf)
                .lines())
        .containsExactly("other\t2");
    Run refused = Run.weft("surprisal", Run.ENGLISH, "--lattices", slf);
    assertThat(refused.status()).isEqualTo(Main.NO_ANSWER);
    assertThat(refused.err()).contains("other.slf: other: ", "exactly one path");
  }

  @Test
  void unseenWordsOfALatticeOrOnLettersAreShownAsHeard() throws IOException {
    Path grammar = folder.resolve("speech.pcfg");
    Run.weft("induce", "src-test-data/talk.mrg", "-o", grammar).lines();
    String lattice = "0 1 i\n1 2 saw\n2 3 the\n3 4 badger 1\n3 4 weasel 2\n4\n";
    assertThat(Run.fed(lattice, "best", grammar, "--lattices", "-", "-n", 9).column(2))
        .startsWith("i saw the badger")
        .contains("i saw the weasel");
    String copier = "0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\n";
    assertThat(
            Run.fed(
                    copier,
                    "best",
                    grammar,
                    "-",
                    "--spell",
                    "--observed",
                    "i saw the badger",
                    "--tree")
                .lines())
        .isEqualTo(Run.weft("best", grammar, "--observed", "i saw the badger", "--tree").lines());
  }

  @Test
  void aFaultOfFailureArcsHasItsLine() {
    Run run =
        Run.fed(
            "0 1 a a\n0 1 #0 <eps>\n1\n0 2 #0 <eps>\n", "weight", Run.ENGLISH, "-", "--phi", "#0");
    assertThat(run.status()).isEqualTo(Main.BAD_INPUT);
    assertThat(run.err()).isEqualTo("weft: <stdin>:4: the state 0 has two φ-arcs\n");
  }

  @Test
  void aLineThatFailsIsCountedAndTheRestGoOn() throws IOException {
    Path grammar =
        Files.writeString(
            folder.resolve("g.cfg"), "S -> 'a' [0.5] | B [0.5]\nB -> B [1] | 'b' [1]\n");
    Run counts = Run.fed("a\nb\na\n", "counts", grammar, "--observed-file", "-");
    assertThat(counts.status()).isEqualTo(Main.NO_ANSWER);
    assertThat(counts.out()).startsWith("rule\t1\tS -> 'a'\t2\n");
    assertThat(counts.err()).contains("<stdin>:2: no finite value", "add nothing: 1");
    Run limited =
        Run.fed(
            "Kim sleeps\nthe old cat sees the dog on the mat\nKim sleeps\n",
            "weight",
            Run.ENGLISH,
            "--semiring",
            "count",
            "--max-rules",
            25,
            "--observed-file",
            "-");
    assertThat(limited.out()).isEqualTo("1\nlimit\n1\n");
    assertThat(limited.status()).isEqualTo(Main.NO_ANSWER);
  }
}
