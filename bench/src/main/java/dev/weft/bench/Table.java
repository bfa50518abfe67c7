package dev.weft.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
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
      print(targets[t].name, runs[t], base, targets[t].ratio);
    }
  }

  /**
   * Runs a job at rising sizes, and prints the pair in which the smaller size is slowest beside the
   * larger.
   */
  static void sweep(
      String name, int rounds, double most, int[] sizes, IntFunction<Measure.Timed> job)
      throws IOException {
    Measure[][] runs = new Measure[sizes.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int s = 0; s < sizes.length; s++) {
        runs[s][round] = job.apply(sizes[s]).run();
      }
    }
    int small = 0;
    int large = 1;
    for (int s = 0; s < sizes.length; s++) {
      System.err.printf(Locale.ROOT, "%s, %d: %.2f s%n", name, sizes[s], seconds(runs[s]));
      for (int l = s + 1; l < sizes.length; l++) {
        if (ratio(runs[s], runs[l]) > ratio(runs[small], runs[large])) {
          small = s;
          large = l;
        }
      }
    }
    String range =
        "%s, from %d to %d: %d / %d"
            .formatted(name, sizes[0], sizes[sizes.length - 1], sizes[small], sizes[large]);
    print(range, runs[small], runs[large], most);
  }

  /** Prints a score that should be at least, or else at most, some number. */
  static void score(String name, double found, double target, boolean isLeast) {
    boolean missed = isLeast ? found < target : found > target;
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | | | %s %s%s | |%n",
        name,
        plain(found),
        isLeast ? "≥" : "≤",
        plain(target),
        missed ? " **missed**" : "");
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  private static double seconds(Measure... runs) {
    return Measure.median(Arrays.stream(runs).mapToDouble(Measure::seconds));
  }

  private static double ratio(Measure[] own, Measure... base) {
    return Measure.median(
        IntStream.range(0, own.length).mapToDouble(i -> own[i].seconds() / base[i].seconds()));
  }

  private static void print(String name, Measure[] own, Measure[] base, double most) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %.3g s | %.3g s | %.2f | ≤ %.3g%s | %d MB |%n",
        name,
        seconds(own),
        seconds(base),
        ratio(own, base),
        most,
        ratio(own, base) > most ? " **missed**" : "",
        Arrays.stream(own).mapToLong(Measure::megabytes).max().orElseThrow());
  }
}
