package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Weft says where there is no analysis, or no room for one. */
class NoAnalysisTest {
  private static final String SUMS = "S -> S '+' S | '(' S ')' | 'x'";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace('~', '\n') + "\n");
  }

  /** The grammar has no weights and is recursive, so its sums diverge. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          x + ) x | whole  | it stops at word 3, ')', where 'x', '(' could come
          ( x + x | whole  | it ends after word 4, where ')', '+' could come
          x x     | whole  | it stops at word 2, 'x', where '+' or the end could come
          x + y x | whole  | the model never says 'y'; it stops at word 3, 'y', where 'x', '(' could come
          ""      | whole  | it ends before word 1, where 'x', '(' could come
          ) x     | prefix | it stops at word 1, ')', where 'x', '(' could come
          ) + + x | infix  | it stops at word 3, '+'
          """)
  void aLineStopsWhereNoSentenceGoesOn(String line, String match, String told) {
    for (String command : List.of("best", "weight", "counts")) {
      assertThat(Run.fed(SUMS, command, "-", "--observed", line, "--match", match).err())
          .startsWith("weft: no analysis: " + told + "\n");
    }
  }

  @Test
  void endlessGarbageStillHasWordsToExpect() {
    String grammar = "#ABNF 1.0;\nroot $s; $s = please (call | dial | ring) $GARBAGE<0-> now;";
    assertThat(Run.fed(grammar, "best", "-", "--observed", "please now").err())
        .contains("stops at word 2, 'now', where 'call', 'dial', 'ring' could come");
  }

  @Test
  void aLineWithAnAnalysisAsksOneQuestion() {
    assertThat(Run.fed(SUMS, "best", "-", "--observed", "x + x", "--explain").err())
        .containsOnlyOnce("plan: chart, then forest");
  }

  /** No good path needs the word "zebra", and one path gets further than the best. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLatticeHasThePathThatGetsFurthest(boolean withSpeaker) throws IOException {
    List<Object> args =
        new ArrayList<>(
            List.of("best", file("g.cfg", "S -> 'turn' 'on' 'the' 'lamp' | 'turn' 'off'")));
    if (withSpeaker) {
      args.add(file("c.json", Run.weft("errors", args.get(1), "--speech").out()));
    }
    Collections.addAll(
        args,
        "--lattices",
        file("l.txt", "0 1 turn~0 1 zebra~1 2 off~1 2 on 3~2 3 <eps>~3 4 the~4 5 lump~4 5 limp~5"));
    assertThat(Run.weft(args.toArray()).err())
        .contains(
            "the path that gets furthest, 'turn on the', stops at word 4, 'lump', 'limp', where 'lamp'")
        .doesNotContain("zebra");
  }

  /** Each has one cause, one size and its own advice, in two sentences. */
  @Test
  void whatCannotFitIsRefusedBeforeItFillsTheHeap() throws IOException {
    String values =
        IntStream.range(0, 12).mapToObj(i -> "F" + i + "=?x" + i).collect(Collectors.joining(","));
    String chain =
        IntStream.range(0, 12)
            .mapToObj(i -> " B[L=?x" + i + ",R=?x" + (i + 1) + "]")
            .collect(Collectors.joining());
    String pairs =
        IntStream.range(0, 49)
            .mapToObj(i -> "~B[L=v%d,R=v%d] -> 'w'".formatted(i / 7, i % 7))
            .collect(Collectors.joining());
    assertThat(Run.weft("info", file("wide.fcfg", "A[" + values + "] ->" + chain + pairs)).err())
        .matches(
            "weft: \\S+wide.fcfg:1: combining this rule's features needs a heap of [\\d,]+ GB or more. Leave some out with --ignore-feature NAME\n");
    assertThat(
            Run.fed("S -> S S [0.4] | 'a' [0.6]", "weight", "-", "--observed", "a ".repeat(40_000))
                .err())
        .matches(
            "weft: a line of this length needs a heap of [\\d.,]+ GB or more. Split it into sentences.*\n");
  }

  @Test
  void aUsersTextIsNeverTakenForAdvice() {
    assertThat(Run.fed("S -> 'a'", "best", "-", "--observed", "Json.write").err())
        .contains("never says 'Json.write'");
  }
}
