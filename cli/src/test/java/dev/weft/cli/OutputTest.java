package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where answers go, and in what form. */
class OutputTest {
  private static final String BOTH = "--to fst --save-symbols s -o t";

  @TempDir Path folder;

  private List<String> shell(String script) throws IOException {
    return Run.shell(folder, script.replace("ENGLISH", Run.ENGLISH).replace("ERRORS", Run.ERRORS))
        .lines();
  }

  @Test
  void theFilesOfARunAreReplacedTogether() throws IOException {
    assertThat(
            shell(
                "echo old | tee s > t; (ulimit -f 1; weft convert ERRORS "
                    + BOTH
                    + "); echo $?; cat s t; ls -A | grep -c weft- || true"))
        .containsExactly("1", "old", "old", "0");
    assertThat(
            shell(
                "weft train ENGLISH ERRORS --observed 'Kim sleeps' --update both --save-grammar s -o missing/t; cat s"))
        .containsExactly("old");
    assertThat(shell("weft convert ERRORS --save-symbols s -o s 2>&1; cat s"))
        .containsExactly("weft: s: cannot write: it is named for two outputs", "old");
  }

  @Test
  void streamsAreWrittenOnceAndNeverReplaced() throws IOException {
    assertThat(
            shell(
                "echo keep | tee log > log3; weft weight ENGLISH -o /dev/stderr 2>> log; weft weight ENGLISH -o /dev/fd/3 3>> log3; cat log log3"))
        .containsExactly("keep", "1", "keep", "1");
    String train =
        "weft train ENGLISH --update grammar --observed 'Kim sleeps' --rounds 3 --tolerance 0 2>/dev/null";
    assertThat(
            shell(
                "mkfifo pipe; "
                    + train
                    + " -o pipe & grep -c %start pipe; wait; test -p pipe && "
                    + train
                    + " -o /proc/self/fd/4 4>&1 | grep -c %start"))
        .containsExactly("1", "1");
  }

  @Test
  void linksAreFollowedAndModesKept() throws IOException {
    assertThat(
            shell(
                "ln -s target link; weft weight ENGLISH -o link; cat target; chmod 640 target; weft weight ENGLISH -o link; stat -c '%F %a' link target"))
        .containsExactly("1", "symbolic link 777", "regular file 640");
    assertThat(
            shell(
                "echo old > target; chmod 444 target; weft weight ENGLISH -o link 2>&1; cat target"))
        .containsExactly("weft: link: cannot write: the file is read-only", "old");
    assertThat(
            shell(
                "touch owned; chown 12345:54321 owned 2>/dev/null; before=$(stat -c %u:%g owned); weft weight ENGLISH -o owned; stat -c %u:%g owned | grep -cx $before"))
        .containsExactly("1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "weight",
        "best",
        "sample",
        "counts",
        "next",
        "surprisal --observed Kim",
        "compose",
        "errors",
        "convert",
        "info",
        "train --update grammar --observed Kim\tsleeps"
      })
  void eachCommandObeysTheEndings(String command) throws IOException {
    Path file = folder.resolve("out.json.gz");
    Run.weft((Object[]) (command + " " + Run.ENGLISH + " -o " + file).split(" ")).lines();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file));
        com.fasterxml.jackson.core.JsonParser parser =
            new com.fasterxml.jackson.core.JsonFactory().createParser(in)) {
      int objects = 0;
      for (; parser.nextToken() != null; objects++) {
        assertThat(parser.isExpectedStartObjectToken()).isTrue();
        parser.skipChildren();
      }
      assertThat(objects).isPositive();
    }
  }

  @Test
  void aSymbolStaysOneFieldAndReadsBack() {
    String grammar =
        "Grammar with 1 productions (start state = S)\n S -> 'New York' 'a\\tb' 'c\\nd' \"\" '@_SPACE_@' '10\\xa0000'";
    List<String> row =
        List.of(Run.fed(grammar, "best", "-", "--align", "--tree").lines().get(0).split("\t"));
    assertThat(row).hasSize(5);
    assertThat(row.get(2)).startsWith("New@_SPACE_@York ").isEqualTo(row.get(3));
    assertThat(row.get(4)).isEqualTo("(S New_York a_b c_d _ @_SPACE_@ 10_000)");
    assertThat(Run.fed(grammar, "weight", "-", "--observed", row.get(2)).lines())
        .containsExactly("1");
    assertThat(Run.fed(grammar, "counts", "-").lines())
        .singleElement()
        .matches(line -> line.split("\t").length == 4);
    assertThat(Run.fed(grammar, "next", "-").column(0)).containsExactly("New@_SPACE_@York");
  }

  @Test
  void twoDashesCanBeHeard() {
    assertThat(Run.fed("S -> '--'", "weight", "-", "--observed=--").lines()).containsExactly("1");
    assertThat(Run.fed("S -> '--'", "weight", "--observed", "--", "-").lines())
        .containsExactly("1");
  }

  @Test
  void normalizingKeepsTheUnit() {
    String costs =
        Run.fed(
                "S -> 'a' [1] | 'b' [3]",
                "compose",
                "-",
                "--grammar-weights",
                "cost",
                "--normalize")
            .out();
    assertThat(Run.fed(costs, "weight", "-", "--grammar-weights", "cost").number())
        .isCloseTo(1, within(1e-12));
  }
}
