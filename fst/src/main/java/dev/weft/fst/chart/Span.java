package dev.weft.fst.chart;

import java.util.Arrays;

/**
 * The matrices S[X] in one span, for the symbols X whose matrix is not zero. Immutable.
 *
 * <p>While it is solved for, a span is a <i>dense vector</i> of all symbols, with S[X](p,q) at (q ×
 * symbols + X) × width + p.
 */
final class Span {
  final int width;
  final int height;

  /** In ascending order. */
  final int[] symbols;

  /** By {@link #at}, in units of 2^scale. */
  final double[] values;

  final double scale;

  /** Keeps the symbols of a dense vector, with each value multiplied by a factor. */
  Span(Kernel kernel, double[] dense, int width, int height, double factor, double scale) {
    this.width = width;
    this.height = height;
    this.scale = scale;
    int all = dense.length / (width * height);
    symbols =
        width * height == 1 ? nonzero(dense, kernel) : present(dense, all, width, kernel.zero);
    int count = symbols.length;
    values = new double[count * width * height];
    if (width * height == 1) {
      for (int i = 0; i < count; i++) {
        values[i] = kernel.times(dense[symbols[i]], factor);
      }
      return;
    }
    for (int i = 0, at = 0; i < count; i++) {
      for (int q = 0; q < height; q++) {
        for (int p = 0; p < width; p++) {
          values[at++] = kernel.times(dense[(q * all + symbols[i]) * width + p], factor);
        }
      }
    }
  }

  private static int[] nonzero(double[] dense, Kernel kernel) {
    int[] found = new int[dense.length];
    int count = 0;
    for (int y = 0; y < dense.length; y++) {
      found[count] = y;
      count += kernel.presence(dense[y]);
    }
    return Arrays.copyOf(found, count);
  }

  private static int[] present(double[] dense, int all, int width, double zero) {
    int[] found = new int[all];
    int count = 0;
    for (int y = 0; y < all; y++) {
      boolean any = false;
      for (int column = y * width; column < dense.length; column += all * width) {
        for (int p = 0; p < width; p++) {
          any |= dense[column + p] != zero;
        }
      }
      found[count] = y;
      count += any ? 1 : 0;
    }
    return Arrays.copyOf(found, count);
  }

  /** Returns the place of S[symbols[i]](p,q). */
  int at(int i, int p, int q) {
    return (i * height + q) * width + p;
  }

  /** Returns the place of S[symbol](p,q), or -1 if the symbol is absent. */
  int find(int symbol, int p, int q) {
    int i = Arrays.binarySearch(symbols, symbol);
    return i < 0 ? -1 : at(i, p, q);
  }

  /** Adds numbers that are laid out as the values are to a dense vector, times a factor. */
  void addTo(double[] dense, double[] numbers, Kernel kernel, double factor) {
    int all = dense.length / (width * height);
    for (int i = 0, at = 0; i < symbols.length; i++) {
      for (int q = 0; q < height; q++) {
        for (int p = 0; p < width; p++) {
          int place = (q * all + symbols[i]) * width + p;
          dense[place] = kernel.plus(dense[place], kernel.times(numbers[at++], factor));
        }
      }
    }
  }
}
