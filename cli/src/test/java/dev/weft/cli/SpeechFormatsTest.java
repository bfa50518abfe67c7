package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.io.Sentences;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The answers that other tools and the W3C's test suite give for the samples of speech formats. */
class SpeechFormatsTest {
  private static final Pattern SETTING = Pattern.compile("([a-z-]+)=([^\\s\\]]+)");
  private static final String ANY_WORDS = "#ABNF 1.0;\nlanguage en;\npublic $s = $GARBAGE;\n";

  private record Row(Path file, String question, String observed, String answer) {
    String setting(String name, String otherwise) {
      return SETTING
          .matcher(question)
          .results()
          .filter(found -> found.group(1).equals(name))
          .map(found -> found.group(2))
          .findFirst()
          .orElse(otherwise);
    }

    /** Returns the grammar of just the observed sentence. */
    String only() {
      return Sentences.parse(observed).stream()
          .map(word -> '"' + word + '"')
          .collect(Collectors.joining(" ", "S -> ", "\n"));
    }

    void assertCost(double found, double within) {
      double expected = Double.parseDouble(answer);
      assertThat(found)
          .as(toString())
          .isCloseTo(
              expected, within(Double.isFinite(expected) ? within + 1e-5 * Math.abs(expected) : 0));
    }
  }

  private static List<Row> rows(String files, String questions) throws IOException {
    List<Row> rows = new ArrayList<>();
    for (String folder : List.of("formats/speech", "formats/speech/public")) {
      Path root = Outside.shared(folder);
      Files.readAllLines(root.resolve("expected.tsv")).stream()
          .map(line -> line.split("\t", -1))
          .filter(row -> row[0].matches(files) && row[1].matches(questions))
          .forEach(row -> rows.add(new Row(root.resolve(row[0]), row[1], row[2], row[3])));
    }
    assertThat(rows).isNotEmpty();
    return rows;
  }

  private static Run weigh(Row row, String semiring) {
    String rule = row.setting("rule", "");
    List<Object> args =
        new ArrayList<>(
            List.of("weight", row.file, "--semiring", semiring, "--observed-file", "-"));
    args.addAll(rule.isEmpty() ? List.of() : List.of("--start", rule));
    return Run.fed(row.observed + "\n", args.toArray());
  }

  @Test
  void grammarsAcceptAndWeighAsTheyShould() throws IOException {
    for (Row row : rows("(jsgf|srgs).*", "accepts.*")) {
      Run run = weigh(row, "boolean");
      boolean onlyLacksDeclaration =
          row.file
              .toString()
              .matches(".*/(language-missing|no-language-no-mode|no-namespace|no-version)\\.\\w+");
      assertThat(
              onlyLacksDeclaration
                  ? run.err().contains("SRGS requires")
                  : run.out().equals("true\n"))
          .as(row + run.err())
          .isEqualTo(onlyLacksDeclaration || row.answer.equals("yes"));
    }
    for (Row row : rows("(jsgf|srgs).*", "cost \\[(pocketsphinx5|weights as factors).*")) {
      row.assertCost(weigh(row, "tropical").number(), 2e-3);
    }
  }

  @Test
  void languageModelsBackOffExactly() throws IOException {
    for (Row row : rows("arpa/.*(?<!iarpa)", "cost( \\[(orphans kept|-99 as a number)])?")) {
      row.assertCost(
          Run.fed(row.only(), "weight", "-", row.file, "--semiring", "log").number(), 1e-4);
      row.assertCost(
          Run.fed(
                  row.only(),
                  "weight",
                  "-",
                  row.file,
                  "--semiring",
                  "log",
                  "--observed",
                  row.observed)
              .number(),
          1e-4);
    }
    for (Row row : rows("kaldi/G.fst", "cost \\[#0 as phi]")) {
      Path table = row.file.resolveSibling("G.words.txt");
      row.assertCost(
          Run.fed(
                  row.only(),
                  "weight",
                  "-",
                  row.file,
                  "--isymbols",
                  table,
                  "--osymbols",
                  table,
                  "--phi",
                  "#0",
                  "--semiring",
                  "log")
              .number(),
          1e-4);
    }
  }

  @Test
  void latticesHaveTheirBestAndTotalCosts() throws IOException {
    for (Row row :
        rows(
            "(slf|kaldi)/(?!G\\.).*",
            "(best|total) cost( \\[(penalty in natural logs|[a-z-]+=.*)])?")) {
      List<Object> args =
          new ArrayList<>(
              List.of(
                  "weight",
                  "-",
                  "--lattices",
                  row.file,
                  "--semiring",
                  row.question.startsWith("best") ? "tropical" : "log"));
      args.addAll(
          row.question.contains("scale=")
              ? List.of("--acoustic-scale", row.setting("acoustic-scale", ""))
              : List.of());
      if (row.question.contains("natural logs")) {
        assertThat(Run.fed(ANY_WORDS, args.toArray()).err()).contains("--word-penalty -1.0");
        args.add("--word-penalty=-1");
      }
      String key = row.setting("key", "");
      String line =
          Run.fed(ANY_WORDS, args.toArray()).lines().stream()
              .filter(one -> key.isEmpty() || one.startsWith(key + "\t"))
              .findFirst()
              .orElseThrow();
      row.assertCost(Double.parseDouble(line.split("\t")[1]), 1e-4);
    }
  }

  @Test
  void specialLabelsMeanWhatOpenFstsMatchersDo() throws IOException {
    for (Row row : rows("matchers/(?!phi-two).*", "paths( \\[rewrite=always])?")) {
      if (!row.answer.contains("<")) {
        Run run =
            Run.fed(
                row.only(),
                "best",
                "-",
                row.file,
                "--phi",
                "<phi>",
                "--rho",
                "<rho>",
                "--sigma",
                "<sigma>",
                "-n",
                9);
        assertThat(
                run.lines().stream()
                    .map(line -> line.split("\t", -1))
                    .map(
                        found ->
                            found[0].equals("Infinity")
                                ? "none"
                                : (found[2] + " = " + found[0]).strip()))
            .as(row.toString())
            .containsExactlyInAnyOrderElementsOf(
                Arrays.stream(row.answer.split(";")).map(String::strip).toList());
      }
    }
  }
}
