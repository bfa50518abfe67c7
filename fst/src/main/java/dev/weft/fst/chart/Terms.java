package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The right side of (multiply): for each symbol Y and end q, a list of the values S[Y](r,q) that
 * are not zero, each with the number of the waiting array that it multiplies.
 */
final class Terms {
  final int height;

  /** The symbols that have terms. The lists of {@code symbols[i]} are i × height + q. */
  final IntArrayList symbols = new IntArrayList();

  /** By list: its length. */
  int[] counts = new int[0];

  /** Term t of a list is at list × {@link #capacity} + t. */
  int[] sources = new int[0];

  double[] factors = new double[0];
  int capacity = 4;

  private final Kernel kernel;

  /** By symbol: its first list, or -1. */
  private final int[] firstLists;

  /** No list is longer than this. */
  private int longest;

  /** A solved block shares its terms between threads. */
  private volatile double @Nullable [] bySymbol;

  Terms(ChartGrammar grammar, int height) {
    this.height = height;
    kernel = grammar.kernel;
    firstLists = new int[grammar.layout.symbols];
    Arrays.fill(firstLists, -1);
  }

  /** Returns a symbol's first list, or -1 if it has no terms. */
  int firstList(int symbol) {
    return firstLists[symbol];
  }

  /**
   * Returns the value of each symbol, where the terms are those of one span of one value each. No
   * term may be added after that, until it is cleared.
   */
  double[] bySymbol() {
    double[] known = bySymbol;
    if (known != null) {
      return known;
    }
    double[] values = kernel.zeros(firstLists.length);
    for (int list = 0; list < symbols.size(); list++) {
      values[symbols.buffer[list]] = counts[list] > 0 ? factors[list * capacity] : kernel.zero;
    }
    bySymbol = values;
    return values;
  }

  boolean isEmpty() {
    return symbols.isEmpty();
  }

  Terms clear() {
    bySymbol = null;
    for (int i = 0; i < symbols.size(); i++) {
      firstLists[symbols.buffer[i]] = -1;
    }
    Arrays.fill(counts, 0, symbols.size() * height, 0);
    symbols.elementsCount = 0;
    longest = 0;
    return this;
  }

  /**
   * Adds a span's values times a factor. Its row r multiplies the array {@code firstSource + r}.
   */
  Terms add(Span span, int firstSource, double factor) {
    reserve(span);
    for (int i = 0, at = 0; i < span.symbols.length; i++) {
      for (int list = open(span.symbols[i]), q = 0; q < height; q++, list++) {
        for (int r = 0; r < span.width; r++, at++) {
          if (span.values[at] != kernel.zero) {
            sources[list * capacity + counts[list]] = firstSource + r;
            factors[list * capacity + counts[list]++] = kernel.times(span.values[at], factor);
          }
        }
      }
    }
    return this;
  }

  /** Makes room for a span's values. */
  void reserve(Span span) {
    longest += span.width;
    int lists = Math.min(firstLists.length, symbols.size() + span.symbols.length) * height;
    if (longest > capacity || lists > counts.length) {
      grow(lists);
    }
  }

  /** Adds one value of a span of height 1, for which there is room. */
  void add(int symbol, int source, double value) {
    int list = open(symbol);
    int at = list * capacity + counts[list]++;
    sources[at] = source;
    factors[at] = value;
  }

  private int open(int symbol) {
    int list = firstLists[symbol];
    return list >= 0 ? list : openNew(symbol);
  }

  private int openNew(int symbol) {
    firstLists[symbol] = symbols.size() * height;
    symbols.add(symbol);
    return firstLists[symbol];
  }

  private void grow(int lists) {
    int wider = longest > capacity ? Math.max(longest, 2 * capacity) : capacity;
    if (lists > counts.length) {
      counts = Arrays.copyOf(counts, Math.min(firstLists.length * height, 2 * lists));
    }
    int[] newSources = new int[counts.length * wider];
    double[] newFactors = new double[newSources.length];
    for (int list = 0; list < symbols.size() * height; list++) {
      System.arraycopy(sources, list * capacity, newSources, list * wider, counts[list]);
      System.arraycopy(factors, list * capacity, newFactors, list * wider, counts[list]);
    }
    sources = newSources;
    factors = newFactors;
    capacity = wider;
  }
}
