package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers that rounding would spoil: each is right, or is an error that says why. */
class ExactTest {
  private static final String CRITICAL_TWICE =
      "S -> S S [0.5] | A [0.5]~A -> A A [0.5] | 'a' [0.25] | 'b' [0.25]";

  @TempDir Path folder;

  /** In the texts, a tilde is a line's end. */
  private Run run(String command, String grammar, String... transducers) throws IOException {
    List<Object> args = new ArrayList<>(List.of(command.split(" ")));
    args.add("-");
    for (String text : transducers) {
      args.add(Files.writeString(folder.resolve("t" + args.size()), text.replace('~', '\n')));
    }
    return Run.fed(grammar.replace('~', '\n'), args.toArray());
  }

  private static void assertRefused(Run run, String cause) {
    assertThat(run.status()).as(run.out()).isEqualTo(3);
    assertThat(run.err()).contains(cause).doesNotContain("\tat ");
  }

  private static String doubling(int levels, String last) {
    return IntStream.range(0, levels)
            .mapToObj(i -> "A" + i + " -> A" + (i + 1) + " A" + (i + 1) + "~")
            .collect(Collectors.joining())
        + "A"
        + levels
        + " -> "
        + last;
  }

  @Test
  void aRoundedSumIsNotTakenAsExactByTheNextLoop() throws IOException {
    String nested =
        IntStream.range(1, 7)
            .mapToObj(i -> "~X" + i + " -> X" + (i - 1) + " X" + i + " [0.998] | [0.002]")
            .collect(Collectors.joining());
    String drops = "0 1 a a 1~1 1 b <eps> 0.7~1 1 b <eps> 0.2~1 1 b <eps> 0.1~1";
    assertThat(
            run(
                    "weight --fst-weights prob --observed a",
                    "S -> 'a' X6 [1]~X0 -> 'b' [1]" + nested,
                    drops)
                .lines())
        .containsExactly("1");
  }

  /** The loop weighs 0.999999999999 e^(−1e-12), whose product as a double has lost four digits. */
  @Test
  void aRoundedProductIsNotEither() throws IOException {
    String machine =
        "{\"format\":\"weft-transducer\",\"version\":1,\"initial\":[{\"state\":0}],\"final\":[{\"state\":0}],"
            + "\"arcs\":[{\"source\":0,\"target\":0,\"input\":[\"a\"],\"output\":[\"a\"],\"probability\":0.999999999999}]}";
    assertThat(run("weight", "S -> 'a' S |", machine, "0 0 a a 1e-12~0").number())
        .isCloseTo(5e11, withinPercentage(1e-7));
  }

  /** The count of S → S S is p / (1 − 2p). */
  @ParameterizedTest
  @CsvSource({"0.4999, 2499.5", "0.4999995, 499999.5", "0.499999999995, 49999999999.5"})
  void countsNearACriticalPoint(BigDecimal p, double count) throws IOException {
    String grammar = "S -> S S [" + p + "] | 'a' [" + BigDecimal.ONE.subtract(p) + "]";
    assertThat(run("counts", grammar).numbers(3).get(0)).isCloseTo(count, withinPercentage(1e-7));
    assertThat(run("counts", grammar, "0 1 a a 0~1 0 a a 0~0~1").numbers(3).get(0))
        .isCloseTo(count, withinPercentage(1e-7));
  }

  @Test
  void onlyACyclesOwnRoundingMakesItCritical() throws IOException {
    Run unrelated =
        run(
            "weight",
            "S -> A B~B -> 'b' [0.3333333333333333]~A -> A A [0.5] | 'a' [0.5] | 'c' [1e-15]");
    assertRefused(unrelated, "more than 1 for A (1 + 1e-15)");
    for (String drop : List.of("0.1", "0.02", "0.3", "0.07")) {
      String channel =
          run("errors --repeat 0.03 --filler uh=0.05 --drop " + drop, CRITICAL_TWICE).out();
      assertThat(run("weight", CRITICAL_TWICE, channel).number()).isCloseTo(1, within(1e-9));
      assertRefused(run("counts", CRITICAL_TWICE, channel), "diverges");
    }
  }

  @Test
  void aProperWalkOnAGridEnds() throws IOException {
    int side = 60;
    StringBuilder walk = new StringBuilder("%start Q30_30~Q0_0 -> 'home'");
    for (int cell = 1; cell < side * side; cell++) {
      for (int[] step : new int[][] {{1, 0}, {side - 1, 0}, {0, 1}, {0, side - 1}}) {
        walk.append(
            "~Q%d_%d -> 'go' Q%d_%d [0.25]"
                .formatted(
                    cell / side,
                    cell % side,
                    (cell / side + step[0]) % side,
                    (cell + step[1]) % side));
      }
    }
    assertThat(run("weight", walk.toString()).number()).isCloseTo(1, within(1e-9));
  }

  @Test
  void aSmallCostCountsBesideALargeOne() throws IOException {
    assertThat(
            run(
                    "next",
                    "S -> 'a' | 'b'",
                    "0 0 a a 1e10~0 0 b b 1e10~0",
                    "0 0 a a 0.1~0 0 b b 0.3~0")
                .numbers(1)
                .get(0))
        .isCloseTo(1 / (1 + Math.exp(-0.2)), within(1e-11));
    for (String large : List.of("1e4", "1e6", "1e17")) {
      assertRefused(
          run("best --grammar-weights cost", "S -> S [-1e-9] | 'a' [" + large + "]"), "diverges");
      assertRefused(
          run("best --grammar-weights cost --observed a", "S -> S [-1e-11] | 'a' [" + large + "]"),
          "diverges");
    }
    assertThat(
            run("best --grammar-weights cost", "S -> A [0.1] | 'a' [1]~A -> B [0.2]~B -> S [-0.3]")
                .numbers(0))
        .containsExactly(1.0);
  }

  @Test
  void costsTooLargeToTellApartAreNamed() throws IOException {
    String grammar = "# weights: cost~S -> A [1e17] | B [1e17]~A -> 'a' [1]~B -> 'b' [2]";
    assertThat(run("weight --semiring log", grammar).number()).isEqualTo(1e17);
    for (String command : List.of("next", "counts", "sample", "surprisal --observed a")) {
      assertRefused(run(command, grammar), "large");
    }
    assertRefused(
        run("best", "# weights: cost~S -> A B [-1e17]~A -> 'a' [1e17]~B -> 'b' [0.5]"), "cancel");
    assertRefused(
        run("weight --semiring log", "S -> 'a'", "0 0 a a 1e300~0", "0 0 a a 1e300~0"), "1e300");
    assertRefused(run("counts", "# weights: cost~S -> 'a' [1] | 'b' [1e30]"), "too extreme");
  }

  @Test
  void aHugeDerivationHasACostAndMeetsEachLimitByName() throws IOException {
    assertThat(run("weight --semiring log", doubling(40, "'a' [0.3] | 'b' [0.4]")).number())
        .isCloseTo(-Math.scalb(Math.log(0.7), 40), withinPercentage(1e-8));
    assertRefused(run("convert --to fst", doubling(40, "'a'")), "--max-rules");
    assertRefused(run("convert --to fst --max-rules 5", doubling(3, "'a'")), "more than 5 arcs");
    assertRefused(
        run("weight --semiring rational", doubling(22, "'a' [0.3] | 'b' [0.4]")), "million digits");
  }

  @Test
  void anArcThatWritesAnySymbolHasNoSurprisal() throws IOException {
    String any = "0 0 a a 0.1~0 0 a @_UNKNOWN_SYMBOL_@ 2~0";
    assertRefused(run("surprisal --observed a", "S -> 'a'", any), "unknown symbols");
    assertRefused(run("next", "S -> 'a'", any), "unknown symbols");
  }

  @Test
  void insertedSpacesMakeNoNewOutput() throws IOException {
    assertThat(
            run(
                    "best --spell --unique -n 5",
                    "S -> 'a' | 'a' 'a'",
                    "0 0 a a 0~0 0 @_SPACE_@ @_SPACE_@ 0~0 0 @0@ @_SPACE_@ 1~0")
                .column(2))
        .containsExactlyInAnyOrder("a", "a a");
  }

  @Test
  void anErrorModelKeepsAnEmptyTerminal() throws IOException {
    String grammar = "S -> 'a' [0.5] | 'a' '' [0.5]";
    Path channel = folder.resolve("errors.json");
    run("errors --filler uh=0.1 -o " + channel, grammar).lines();
    assertThat(run("weight", grammar, Files.readString(channel)).number())
        .isCloseTo(1, within(1e-12));
  }
}
