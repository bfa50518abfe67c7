package dev.weft.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Prints a row of Markdown for each target. Each ratio is the median over pairs of runs. */
final class Table {
  static final String HEADER =
      "| Workload | Weft | Baseline | Ratio | Target | Peak memory |\n|---|---|---|---|---|---|";

  private Table() {}

  /** A workload, and the most that it may take as a share of its baseline. */
  record Target(String name, Measure.Timed weft, double ratio) {}

  /** Runs a baseline and then each workload, several times over. */
  static void compare(int rounds, Measure.Timed baseline, Target... targets) throws IOException {
    Measure[] base = new Measure[rounds];
    Measure[][] runs = new Measure[targets.length][rounds];
    for (int round = 0; round < rounds; round++) {
      base[round] = baseline.run();
      for (int t = 0; t < targets.length; t++) {
        runs[t][round] = targets[t].weft.run();
      }
    }
    for (int t = 0; t < targets.length; t++) {
      Measure[] own = runs[t];
      double ratio =
          Measure.median(
              IntStream.range(0, rounds).mapToDouble(i -> own[i].seconds() / base[i].seconds()));
      System.out.printf(
          Locale.ROOT,
          "| %s | %.3g s | %.3g s | %.2f | ≤ %.3g%s | %d MB |%n",
          targets[t].name,
          Measure.median(Arrays.stream(own).mapToDouble(Measure::seconds)),
          Measure.median(Arrays.stream(base).mapToDouble(Measure::seconds)),
          ratio,
          targets[t].ratio,
          ratio > targets[t].ratio ? " **missed**" : "",
          Arrays.stream(own).mapToLong(Measure::megabytes).max().orElseThrow());
    }
  }
}
