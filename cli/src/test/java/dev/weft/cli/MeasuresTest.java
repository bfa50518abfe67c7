package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Entropy, edits of any word, and the end mark. */
class MeasuresTest {
  private static final String THREE_WORDS = "S -> 'a' 'b' [0.5] | 'c' [0.5]";

  @TempDir Path folder;

  private static double entropy(double p) {
    return -(p * Math.log(p) + (1 - p) * Math.log(1 - p)) / Math.log(2);
  }

  private Path channel(Object... options) {
    Path file = folder.resolve("channel.json");
    Run.fed(
            THREE_WORDS,
            Stream.concat(Stream.of("errors", "-", "-o", file), Stream.of(options)).toArray())
        .lines();
    return file;
  }

  /** Each of the 1 / (1 − 2p) nodes that a tree is expected to have makes one choice. */
  @Test
  void aRecursiveGrammarHasItsEntropyWhateverItsScale() {
    double tree = entropy(0.3) / (1 - 0.6);
    for (String grammar : List.of("S -> S S [0.3] | 'a' [0.7]", "S -> S S [0.03] | 'a' [7]")) {
      Run run = Run.fed(grammar, "surprisal", "-", "--observed", "a a a", "--entropy");
      assertThat(run.numbers(2).get(0)).isCloseTo(tree, within(1e-9));
      assertThat(run.numbers(2).get(1)).isCloseTo(2 * tree, within(1e-9));
      assertThat(run.column(2).get(3)).isEqualTo("1");
      assertThat(run.column(3).subList(0, 3)).containsOnly("0");
    }
  }

  @Test
  void anInfiniteEntropyAndAMissingOneAreNamed() {
    assertThat(
            Run.fed(
                    "S -> S S [0.5] | 'a' [0.5]",
                    "surprisal",
                    "-",
                    "--observed",
                    "a",
                    "--entropy",
                    "--header")
                .lines())
        .containsExactly(
            "word\tbits\tentropy\treduction", "a\t0\tInfinity\tNaN", "</s>\t1\t0\tInfinity");
    assertThat(Run.fed(THREE_WORDS, "surprisal", "-", "--observed", "a c", "--entropy").lines())
        .containsExactly("a\t1\t0\t1", "c\tInfinity\tNaN\tNaN", "</s>\tInfinity\tNaN\tNaN");
    assertThat(
            Run.fed("S -> S S [0.6] | 'a' [0.6]", "surprisal", "-", "--observed", "a", "--entropy")
                .out())
        .startsWith("a\tdivergent\tdivergent\tdivergent\n");
  }

  @Test
  void eachOutputOfOneEditHasItsChance() throws IOException {
    Path channel = channel("--insert", 0.3, "--replace", 0.2, "--max-errors", 1);
    assertThat(Files.readString(channel)).contains("\"version\":2", "\"max-errors\":1");
    Path heard = Files.writeString(folder.resolve("heard"), "c\na\nb c\nb c a\n");
    double kept = 0.7 * 0.8;
    assertThat(
            Run.fed("S -> 'c' | 'a' 'b' [1e-300]", "weight", "-", channel, "--observed-file", heard)
                .numbers(0))
        .zipSatisfy(
            List.of(kept * 0.7, 0.7 * 0.2 / 2, 0.3 / 3, 0.0),
            (found, expected) -> assertThat(found).isCloseTo(expected, within(1e-12)));
  }

  @Test
  void samplesAndTheNextWordFollowTheSums() {
    Path channel =
        channel(
            "--insert",
            0.2,
            "--replace",
            0.2,
            "--drop",
            0.1,
            "--filler",
            "uh=0.1",
            "--repair",
            0.1,
            "--max-errors",
            2);
    Map<String, Long> firsts =
        Run.fed(THREE_WORDS, "sample", "-", channel, "-n", 20_000).column(2).stream()
            .map(line -> line.isEmpty() ? "</s>" : line.split(" ")[0])
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    Run next = Run.fed(THREE_WORDS, "next", "-", channel, "--observed", "");
    assertThat(next.numbers(1).stream().mapToDouble(p -> p).sum()).isCloseTo(1, within(1e-9));
    for (String line : next.lines()) {
      List<String> row = Arrays.asList(line.split("\t"));
      assertThat(firsts.get(row.get(0)) / 20_000.0)
          .as(line)
          .isCloseTo(Double.parseDouble(row.get(1)), within(0.012));
    }
  }

  @Test
  void trainingFindsTheRatesOfEditsAndKeepsTheLimit() throws IOException {
    Path truth = channel("--insert", 0.1, "--replace", 0.3, "--max-errors", 2);
    Path corpus =
        Files.write(
            folder.resolve("corpus"),
            Run.fed(THREE_WORDS, "sample", "-", truth, "-n", 1500).column(2));
    Path guess = channel("--insert", 0.3, "--replace", 0.1, "--max-errors", 2);
    Run trained =
        Run.fed(THREE_WORDS, "train", "-", guess, "--observed-file", corpus, "--tolerance", 1e-4);
    Map<String, String> rates =
        Run.fed(trained.out(), "info", "-").lines().stream()
            .map(line -> line.split("\t"))
            .collect(Collectors.toMap(row -> row[0], row -> row[1]));
    assertThat(Double.parseDouble(rates.get("insert"))).isCloseTo(0.1, within(0.02));
    assertThat(Double.parseDouble(rates.get("replace"))).isCloseTo(0.3, within(0.04));
    assertThat(rates).containsEntry("max-errors", "2");
  }

  @Test
  void aFileWithoutEditsKeepsItsVersion() throws IOException {
    assertThat(Files.readString(channel("--rates")))
        .contains("\"version\":1")
        .doesNotContain("insert");
    assertThat(Run.fed(THREE_WORDS, "errors", "-", "--insert", 0.6, "--filler", "uh=0.5").status())
        .isEqualTo(2);
    assertThat(Run.fed(THREE_WORDS, "errors", "-", "--max-errors", -1).status()).isEqualTo(2);
  }

  @Test
  void theEndMarkFollowsEachObservation() throws IOException {
    Path grammar = Files.writeString(folder.resolve("g.cfg"), THREE_WORDS);
    assertThat(
            Run.fed("a\nb\n", "next", grammar, "--observed-file", "-", "--end-mark", "END").lines())
        .containsExactly("1\tb\t1", "END", "END");
    assertThat(Run.weft("weight", grammar, "--end-mark", "").lines()).containsExactly("1", "");
  }
}
