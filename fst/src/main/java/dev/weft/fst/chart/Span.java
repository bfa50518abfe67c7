package dev.weft.fst.chart;

import java.util.Arrays;

/** The symbols that cover one span, and their weights at one scale. Immutable. */
final class Span {
  /** In ascending order. */
  final int[] symbols;

  final double[] values;
  final int scale;

  Span(int[] symbols, double[] values, int scale) {
    this.symbols = symbols;
    this.values = values;
    this.scale = scale;
  }

  /** Returns a symbol's value, or the given zero. */
  double value(int symbol, double zero) {
    int at = Arrays.binarySearch(symbols, symbol);
    return at < 0 ? zero : values[at];
  }
}
