package dev.weft.fst.chart;

import java.util.Arrays;

/**
 * The sums and the waiting values of one span. Entry (p,q) of a slot's matrix is at {@code [q][slot
 * × width + p]}, so the rows of a block only make the dense loops longer.
 */
final class Cell {
  /** The number of positions that the span can start at. */
  final int width;

  final double[][] sums;
  final double[][] waiting;

  Cell(int width, double[][] sums, double[][] waiting) {
    this.width = width;
    this.sums = sums;
    this.waiting = waiting;
  }

  /** Makes a cell of zeros. */
  Cell(ChartGrammar grammar, int width, int height) {
    this(width, zeros(grammar, width, height), zeros(grammar, width, height));
  }

  static double[][] zeros(ChartGrammar grammar, int width, int height) {
    double[][] columns = new double[height][];
    for (int q = 0; q < height; q++) {
      columns[q] = grammar.kernel.zeros((grammar.layout.emptyPrefix + 1) * width);
    }
    return columns;
  }

  /** Returns the number of positions that the span can end at. */
  int height() {
    return sums.length;
  }

  /** Sets the sums that a plan can reach to a value. */
  void fillSums(Plan plan, double value) {
    int[] ranges = plan.liveSlots;
    for (double[] column : sums) {
      for (int r = 0; r < ranges.length; r += 2) {
        Arrays.fill(column, ranges[r] * width, ranges[r + 1] * width, value);
      }
    }
  }

  /** Tells whether some prefix that a plan can reach is not zero. */
  boolean hasPrefix(Plan plan, double zero) {
    int[] ranges = plan.livePrefixes;
    for (double[] column : sums) {
      for (int r = 0; r < ranges.length; r += 2) {
        for (int i = ranges[r] * width; i < ranges[r + 1] * width; i++) {
          if (column[i] != zero) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** Copies the sums that a plan can reach from a cell of the same shape. */
  void copySums(Plan plan, Cell other) {
    int[] ranges = plan.liveSlots;
    for (int q = 0; q < sums.length; q++) {
      for (int r = 0; r < ranges.length; r += 2) {
        int from = ranges[r] * width;
        System.arraycopy(other.sums[q], from, sums[q], from, ranges[r + 1] * width - from);
      }
    }
  }
}
