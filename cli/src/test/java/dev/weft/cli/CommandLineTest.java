package dev.weft.cli;

import static dev.weft.cli.Run.ENGLISH;
import static dev.weft.cli.Run.ERRORS;
import static dev.weft.cli.Run.fed;
import static dev.weft.cli.Run.weft;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      S -> 'a' [1e-400]              ; real     ; 1e-400
      S -> 'a' [1e-400]              ; log      ; 921.034037198
      S -> 'a' [3] | 'b' [1/3]       ; real     ; 3.33333333333
      S -> 'a' [3] | 'b' [1/3]       ; rational ; 10/3
      S -> 'a' [3] | 'b' [1/3]       ; viterbi  ; 3
      S -> 'a' [1] | 'b' [0]         ; tropical ; 0
      S -> 'a' [1] | 'b' [0]         ; count    ; 1
      S -> S [2] | 'a'               ; boolean  ; true
      S -> S [2] | 'a'               ; count    ; Infinity
      S -> 'a' S [0.1] | [0.3]       ; rational ; 1/3
      S -> A                         ; log      ; Infinity
      S -> A                         ; rational ; 0
      """)
  void weighs(String grammar, String semiring, String answer) {
    assertThat(fed(grammar, "--semiring", semiring, "weight", "-").lines()).containsExactly(answer);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      weight                            ; 2 ; GRAMMAR
      wieght -                          ; 2 ; weight
      weight - --semiring tropic        ; 2 ; tropic
      best - -n 0                       ; 2 ; at least 1
      surprisal -                       ; 2 ; --observed
      errors - --drop 2                 ; 2 ; between 0 and 1
      compose - --to pdt                ; 2 ; --save-parens
      best - --observed a --unknown-as z ; 2 ; 'z'
      weight missing.cfg                ; 1 ; missing.cfg: no such file
      weight - -                        ; 1 ; only one file
      weight - -o missing/out           ; 1 ; cannot write
      weight - --semiring rational      ; 3 ; no exact fraction
      compose - --to fst                ; 3 ; S embeds itself
      compose - --observed a --max-rules 2 ; 3 ; --max-rules
      """)
  void failsWithAStatusAndACause(String args, int status, String cause) {
    Run run = fed("S -> S S [0.25] | 'a' [0.75]", (Object[]) args.split(" "));
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.err()).contains(cause).doesNotContain("\tat ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-n", "-LRB- a", "-- a", "best", "@file", "\"a\""})
  void anObservationMayLookLikeAnOption(String words) {
    assertThat(
            fed("S -> '" + words.replace(" ", "' '") + "'", "best", "-", "--observed", words)
                .column(2))
        .containsExactly(words);
  }

  @Test
  void aBatchGoesOnPastDivergenceAndUnknownWords() throws IOException {
    Path grammar = file("g", "S -> 'a' [0.5] | B [0.5] | [0.25]\nB -> B [2] | 'b'");
    Run run = fed("b\nzebra\n\na\n", "best", grammar, "--observed-file", "-");
    assertThat(run.out())
        .isEqualTo(
            "1\tdivergent\t\t\n2\tInfinity\t\t\n3\t1.38629436112\t\t\n4\t0.69314718056\ta\ta\n");
    assertThat(run.err()).contains("<stdin>:1: ", "B", "<stdin>:2: ", "'zebra'");
    assertThat(run.status()).isEqualTo(3);
    assertThat(fed("zebra", "best", grammar, "--observed-file", "-", "--unknown-as", "a").column(2))
        .containsExactly("a");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "best -n 3 --json",
        "weight",
        "sample -n 2 --seed 4",
        "counts",
        "surprisal",
        "next",
        "train --rounds 2"
      })
  void oneThreadAndTwoGiveTheSameBytes(String command) {
    String lines = String.join("\n", weft("sample", ENGLISH, ERRORS, "-n", 100).column(2));
    List<Run> runs =
        Stream.of(1, 2)
            .map(
                threads ->
                    fed(
                        lines,
                        (Object[])
                            (command
                                    + " "
                                    + ENGLISH
                                    + " "
                                    + ERRORS
                                    + " --observed-file - --threads "
                                    + threads)
                                .split(" ")))
            .toList();
    assertThat(runs.get(0).lines()).hasSizeGreaterThan(50);
    assertThat(runs.get(1)).isEqualTo(runs.get(0));
  }

  @Test
  void theCountsOfShardsAdd() {
    List<List<Double>> counts =
        Stream.of("the cat sleeps\n", "uh Kim sees dog\n", "the cat sleeps\nuh Kim sees dog\n")
            .map(lines -> fed(lines, "counts", ENGLISH, ERRORS, "--observed-file", "-").numbers(3))
            .toList();
    IntStream.range(0, counts.get(2).size())
        .forEach(
            i ->
                assertThat(counts.get(0).get(i) + counts.get(1).get(i))
                    .isCloseTo(counts.get(2).get(i), within(1e-10)));
    assertThat(counts.get(2).get(0)).isEqualTo(2);
  }

  @Test
  void aFailedRunLeavesTheOldOutput() throws IOException {
    Path old = file("out", "old");
    assertThat(
            fed("the cat sleeps\n\0", "weight", ENGLISH, "--observed-file", "-", "-o", old)
                .status())
        .isEqualTo(1);
    assertThat(old).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void aStoppedRunLeavesTheOldOutput() throws IOException {
    file("out", "old");
    String script =
        "weft sample "
            + ENGLISH
            + " -n 1000000000000 -o out & until ls .weft-* >/dev/null 2>&1; do sleep 0.05; done; kill $!; wait; cat out; ls .weft-* 2>/dev/null; true";
    assertThat(Run.shell(folder, script).lines()).containsExactly("old");
  }

  @Test
  void aClosedPipeIsQuietAndAFullDiskIsNot() throws IOException {
    Run piped =
        Run.shell(
            folder, "set -o pipefail; weft sample " + ENGLISH + " -n 1000000000000 | head -1");
    assertThat(piped.lines()).hasSize(1);
    assertThat(piped.err()).isEmpty();
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    assertThat(Run.into(full, "", "weight", ENGLISH))
        .isEqualTo(
            new Run(1, "", "weft: standard output: cannot write: No space left on device\n"));
  }

  @Test
  void runningOutOfMemorySaysWhatToChange() throws IOException {
    file("g", "S -> S S | 'a'");
    file("line", "a ".repeat(1000));
    Run run = Run.shell(folder, "WEFT_JAVA_OPTS=-Xmx48m weft compose g --observed-file line");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("-Xmx").doesNotContain("\tat ");
  }

  @Test
  void aGeneratorsRejectsAreDroppedKeptOrRefused() throws IOException {
    String grammar = "S -> 'owl<n><pl>' [0.25] | 'yeti<n><pl>' [0.75]";
    Function<String, Run> run =
        policy ->
            fed(
                grammar,
                "best",
                "-",
                "--generator",
                "src-test-data/morphology/generator.att",
                "--unknown",
                policy);
    assertThat(run.apply("drop").column(2)).containsExactly("owls");
    assertThat(run.apply("drop").err()).containsOnlyOnce("yeti");
    assertThat(run.apply("keep").column(2)).containsExactly("yeti<n><pl>");
    assertThat(run.apply("error").status()).isEqualTo(1);
    Path loop = file("loop", "0 1 a a\n1 1 <eps> h 1\n1");
    assertThat(fed("S -> 'a'", "best", "-", "--generator", loop, "-n", 3).column(2))
        .containsExactly("a", "ah", "ahh");
    assertThat(fed("S -> 'a'", "errors", "-", "--generator", loop).err())
        .contains("infinitely many");
    assertThat(fed("S -> 'a'", "best", "-", "--generator", file("ids", "0 1 97 98\n1")).err())
        .contains("--labels byte");
  }

  @Test
  void spelledObservationsMatchWholeWordsHoweverSymbolsAreCut() throws IOException {
    Path rules =
        file(
            "rules",
            "0\t0\tch\tch\n0\t0\tk\tc\n0\t0\t@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@\n0\n");
    String grammar = "S -> 'chat' 'né' [0.5] | 'khat' 'né' [0.25] | 'chats' [0.125]";
    BiFunction<String, String, Double> weight =
        (words, match) ->
            fed(grammar, "weight", "-", rules, "--spell", "--observed", words, "--match", match)
                .number();
    assertThat(
            List.of(
                weight.apply("chat né", "whole"),
                weight.apply("chat", "prefix"),
                weight.apply("né", "suffix"),
                weight.apply("hat", "infix")))
        .containsExactly(0.75, 0.75, 0.75, 0.0);
    assertThat(fed(grammar, "best", "-", rules, "--spell", "--unique", "-n", 9).column(2))
        .containsExactly("chat né", "chats");
    assertThat(
            fed(grammar, "surprisal", "-", rules, "--spell", "--observed", "chats")
                .numbers(1)
                .get(0))
        .isCloseTo(Math.log(7) / Math.log(2), within(1e-9));
  }

  @Test
  void picturesKeepSymbolsAsText() throws IOException {
    String transducer = "0 1 <n> \"\n1 2 &amp; \\N\n2";
    assertThat(fed("0 1 a b\n".repeat(2000), "draw", "-").err())
        .contains("too large", "best --draw");
    assertThat(Run.shell(folder, "PATH=/nowhere ./weft draw " + ENGLISH + " -o g.svg").err())
        .contains("install Graphviz");
    Outside.tools("dot");
    fed(transducer, "draw", "-", "-o", folder.resolve("t.svg")).lines();
    assertThat(Files.readString(folder.resolve("t.svg")))
        .contains("&lt;n&gt;:&quot;", "&amp;amp;:\\N");
  }
}
