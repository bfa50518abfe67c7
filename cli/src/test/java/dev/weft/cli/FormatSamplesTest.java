package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.io.Sentences;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files made by the real tools give those tools' answers. */
class FormatSamplesTest {
  @TempDir Path folder;

  private static Path sample(String name) {
    return Outside.shared("formats/" + name);
  }

  private static List<Object> options(String file) {
    return switch (file) {
      case "vector-standard.fst", "vector-log.fst", "vector-log64.fst", "openfst-numeric.txt" ->
          List.of("--isymbols", sample("words.isyms"), "--osymbols", sample("words.osyms"));
      case "openfst-acceptor-ambiguous.txt" ->
          List.of("--acceptor", "--isymbols", sample("words.isyms"));
      case "openfst-epsilon-renamed.txt" ->
          List.of("--isymbols", sample("nil.syms"), "--osymbols", sample("nil.syms"));
      case "sphinx-lamp.fsm" -> List.of("--acceptor");
      default -> List.of();
    };
  }

  @Test
  void eachRowGivesItsAnswer() throws IOException {
    List<String[]> rows =
        Files.readAllLines(sample("expected.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t"))
            .toList();
    for (String[] row : rows) {
      if (row[0].equals("openfst-backoff.txt") && !row[1].contains("#0")) {
        assertThat(through(row, "weight").err()).contains("--phi '#0'", "--epsilon '#0'");
        continue;
      }
      assertThat(cost(row))
          .as(String.join(" | ", row))
          .isCloseTo(Double.parseDouble(row[3]), within(2e-5));
      if (row[0].endsWith(".att") && !row[2].equals("<REJECT>")) {
        List<String> listed =
            rows.stream()
                .filter(other -> other[0].equals(row[0]) && other[1].equals(row[1]))
                .map(other -> other[2])
                .toList();
        assertThat(through(row, "best", "--unique", "-n", 99).column(2))
            .containsExactlyInAnyOrderElementsOf(listed);
      }
    }
  }

  private static Run through(String[] row, Object... args) {
    String grammar =
        "S -> "
            + Sentences.parse(row[1]).stream()
                .map(word -> "'" + word + "'")
                .collect(Collectors.joining(" "));
    return Run.fed(
        grammar,
        Stream.of(List.of(args), List.of("-", sample(row[0])), options(row[0]))
            .flatMap(List::stream)
            .toArray());
  }

  private double cost(String[] row) throws IOException {
    if (row[0].startsWith("nltk")) {
      return Run.weft("best", sample(row[0]), "--observed", row[1]).number();
    }
    if (row[0].startsWith("pdt")) {
      return throughPushdown(row[1]);
    }
    String semiring = row[0].contains("-log") ? "log" : "tropical";
    return (row[2].equals("<REJECT>")
            ? through(row, "weight", "--semiring", semiring)
            : through(row, "weight", "--semiring", semiring, "--observed", row[2]))
        .number();
  }

  private double throughPushdown(String words) throws IOException {
    Outside.tools("pdtcompose");
    Run.fed(
            "S -> 'a' S 'b' [1] | [0.5]",
            "compose",
            "-",
            "--grammar-weights",
            "cost",
            "--to",
            "pdt",
            "-o",
            folder.resolve("g"))
        .lines();
    Run.fed(
            "S -> '" + words.replace(" ", "' '") + "'",
            "convert",
            "-",
            "--to",
            "fst",
            "-o",
            folder.resolve("line"))
        .lines();
    String script =
        """
        set -eo pipefail; tables='--isymbols=g.syms --osymbols=g.syms'
        fstcompile $tables line | fstarcsort - line.fst
        fstcompile $tables g | pdtcompose --pdt_parentheses=g.parens - line.fst |
          pdtexpand --pdt_parentheses=g.parens | fstshortestpath | fsttopsort | fstshortestdistance --reverse
        """;
    return Run.shell(folder, script).numbers(1).stream()
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
