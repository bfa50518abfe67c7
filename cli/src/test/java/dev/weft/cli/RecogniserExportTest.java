package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files that a recogniser loads. */
class RecogniserExportTest {
  private static final String ANY_STRING = "S -> 'a' S | 'b' S |";
  private static final String FSG = "FSG_BEGIN g\nN 3\nS 0\nF 2\n";

  @TempDir Path folder;

  private Path export(String grammar, Object... options) throws IOException {
    Run run =
        Run.fed(grammar, Stream.concat(Stream.of("convert", "-"), Stream.of(options)).toArray());
    return Files.write(folder.resolve("exported"), run.lines());
  }

  @Test
  void aFiniteStateGrammarKeepsEachWeight() throws IOException {
    Path fsg = export("S -> 'a' S [1/3] | 'b' [1e-100]", "--to", "fsg");
    assertThat(Files.readString(fsg)).doesNotContain("/", "e-100");
    assertThat(Run.fed("S -> 'a' 'b'", "weight", "-", fsg).number())
        .isCloseTo(1e-100 / 3, within(1e-109));
  }

  @Test
  void weightsAboveOneAreRescaledAndKeepTheirRatios() throws IOException {
    Path shares = export("S -> 'call' N | 'stop' [2]\nN -> 'ann' [5] | 'dan'", "--to", "fsg");
    assertThat(
            Run.fed("S -> 'call' 'ann' | 'call' 'dan' | 'stop'", "best", "-", shares, "-n3")
                .numbers(0)
                .stream()
                .map(cost -> Math.round(8 * Math.exp(-cost))))
        .containsExactly(5L, 2L, 1L);
    Path endless = export("S -> 'a' S | 'b' [4] | 'c' [2]", "--to", "fsg");
    assertThat(Run.fed("S -> 'a' 'a' 'c'", "weight", "-", endless).number())
        .isCloseTo(0.5, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'new york'", "'a\\nb'", "'@_GARBAGE_@'", "'@_UNSEEN_@'", "\"\""})
  void whatSphinxCannotLoadIsRefused(String word) {
    Run run =
        Run.fed(
            "Grammar with 1 productions (start state = S)\nS -> " + word,
            "convert",
            "-",
            "--to",
            "fsg");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("Sphinx");
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "T 0 3 1 a\\nFSG_END| :5: expected a state from 0 to 2",
        "T 0 2 much a\\nFSG_END| :5: bad weight",
        "T 0 2 1 a b\\nFSG_END| :5: expected TRANSITION",
        "T 0 2 1 a| ends before FSG_END",
        "FSG_END\\nT 0 2 1 a| :6: expected nothing after"
      })
  void aFaultyFiniteStateGrammarIsRefused(String rest, String message) {
    assertThat(Run.fed(FSG + rest.replace("\\n", "\n") + "\n", "info", "-").err())
        .contains(message);
  }

  @Test
  void anApproximationAcceptsEachSentenceAndStaysProper() throws IOException {
    Random random = new Random(2);
    List<String> symbols = List.of("S", "A", "B", "'a'", "'b'");
    for (int round = 0; round < 40; round++) {
      StringBuilder grammar = new StringBuilder();
      for (String head : List.of("S", "A", "B")) {
        String body =
            random
                .ints(random.nextInt(1, 4), 0, 5)
                .mapToObj(symbols::get)
                .collect(Collectors.joining(" "));
        grammar.append(
            "%s -> %s [0.125] | 'a' %s 'b' [0.125] | %s [0.75]\n"
                .formatted(
                    head, body, symbols.get(random.nextInt(3)), random.nextBoolean() ? "'b'" : ""));
      }
      Path automaton = export(grammar.toString(), "--to", "fst", "--approximate");
      assertThat(Run.fed(ANY_STRING, "weight", "-", automaton).number())
          .as("%s", grammar)
          .isCloseTo(1, within(1e-9));
      Path sentences =
          Files.write(
              folder.resolve("sentences"),
              Run.fed(grammar.toString(), "best", "-", "--unique", "-n", 30).column(2));
      assertThat(
              Run.fed(
                      ANY_STRING,
                      "weight",
                      "-",
                      automaton,
                      "--observed-file",
                      sentences,
                      "--semiring",
                      "boolean")
                  .lines())
          .containsOnly("true");
    }
  }

  @Test
  void theRefusalNamesTheOptionAndTheApproximationSaysSo() {
    String nested = "S -> 'a' S 'b' | 'c'";
    assertThat(Run.fed(nested, "convert", "-", "--to", "fsg").err()).contains("--approximate");
    assertThat(Run.fed(nested, "convert", "-", "--to", "fsg", "--approximate").err())
        .contains("perhaps more");
    assertThat(Run.fed(ANY_STRING, "convert", "-", "--to", "fsg", "--approximate").err()).isEmpty();
  }

  @Test
  void bothSidesOfAPushdownTransducerReachOpenFst() throws IOException {
    Outside.tools("pdtshortestpath");
    Files.writeString(folder.resolve("g.cfg"), "S -> 'a' S 'b' [0.9] | 'a' 'b' [0.1]");
    Files.writeString(folder.resolve("t.txt"), "0 0 a x\n0 0 b <eps>\n0\n");
    Run run =
        Run.shell(
            folder,
            """
            weft compose g.cfg t.txt --observed 'x x' --to pdt --both-sides -o p
            fstcompile --isymbols=p.syms --osymbols=p.syms --keep_isymbols --keep_osymbols p |
              pdtshortestpath --pdt_parentheses=p.parens | fstrmepsilon | fsttopsort | fstprint | cut -sf3,4
            """);
    assertThat(run.lines()).containsExactly("a\tx", "a\tx", "b\t<eps>", "b\t<eps>");
  }

  @Test
  void eachPublishedGrammarExports() throws IOException {
    Path root = Outside.shared("formats/speech/public");
    List<Path> legal;
    try (Stream<Path> files = Files.walk(root)) {
      legal =
          files
              .filter(file -> file.toString().matches(".*\\.(gram|jsgf|grxml|abnf)"))
              .filter(file -> Run.weft("info", file).status() == 0)
              .toList();
    }
    assertThat(legal).hasSizeGreaterThan(38);
    for (Path grammar : legal) {
      Run run = Run.weft("convert", grammar, "--to", "fsg", "--approximate");
      if (run.status() == 3) {
        assertThat(run.err()).containsAnyOf("GARBAGE", "without blanks");
        continue;
      }
      assertThat(run.lines()).as("%s", grammar).endsWith("FSG_END");
      assertThat(Run.fed(run.out(), "info", "-").status()).as("%s", grammar).isZero();
    }
  }

  @Test
  void pocketSphinxLoadsAFiniteStateGrammar() throws IOException {
    Outside.tools("pocketsphinx_continuous", "pocketsphinx-en-us");
    export(
        "S -> 'call' N [0.5] | S 'and' S [0.25] | 'stop' [1e-60]\nN -> 'ann' [3] | [1]",
        "--to",
        "fsg",
        "--approximate");
    Files.write(folder.resolve("silence.raw"), new byte[16_000]);
    Run run = Run.shell(folder, "pocketsphinx_continuous -fsg exported -infile silence.raw");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err())
        .containsPattern("FSG: \\d+ states, 4 unique words")
        .doesNotContain("Line[");
  }
}
