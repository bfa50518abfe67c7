package dev.weft.bench;

import java.util.List;

/** Stops a benchmark whose answer is wrong. */
final class Checks {
  private Checks() {}

  static void holds(boolean condition, String what) {
    if (!condition) {
      throw new IllegalStateException("not so: " + what);
    }
  }

  static void close(String what, List<Double> have, List<Double> want, double tolerance) {
    holds(have.size() == want.size(), what + " has " + want.size() + " answers");
    for (int i = 0; i < have.size(); i++) {
      holds(
          Math.abs(have.get(i) - want.get(i)) <= tolerance * Math.abs(want.get(i)),
          what + ": " + have.get(i) + " is " + want.get(i));
    }
  }

  /** Returns the numbers in one tab-separated column. */
  static List<Double> column(List<String> lines, int column) {
    return lines.stream().map(line -> Double.valueOf(line.split("\t", -1)[column])).toList();
  }
}
