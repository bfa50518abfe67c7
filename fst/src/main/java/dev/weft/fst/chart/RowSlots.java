package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;

/**
 * Some slots, numbered as one row of a {@link SparseFiller} meets them. A span has a short dense
 * vector, with a value for each that the row had met by then.
 */
final class RowSlots {
  final IntArrayList slots = new IntArrayList();

  /** By end: the waiting values of the row's span. */
  final double[][] waiting;

  /** The sums of the newest span. */
  double[] sums = new double[0];

  private final Layout layout;
  private final Kernel kernel;
  private final IntArrayList lastSymbols = new IntArrayList();

  /** The numbers of the hooks. */
  private final IntArrayList hooks = new IntArrayList();

  private double[] factors = new double[0];

  RowSlots(ChartGrammar grammar, int positions) {
    layout = grammar.layout;
    kernel = grammar.kernel;
    waiting = new double[positions][];
  }

  void startRow() {
    slots.elementsCount = 0;
    lastSymbols.elementsCount = 0;
    hooks.elementsCount = 0;
  }

  /** Adds a slot, and returns how many there now are. */
  int add(int slot) {
    if (layout.isHook(slot)) {
      hooks.add(slots.size());
    }
    slots.add(slot);
    lastSymbols.add(layout.lastSymbols[slot]);
    return slots.size();
  }

  void startSpan() {
    sums = kernel.zeros(slots.size());
    factors = factors.length < sums.length ? new double[2 * sums.length] : factors;
  }

  /** (multiply) for one split. The factors are gathered first, so that the rest can be a vector. */
  void multiply(int middle, double[] right) {
    double[] left = waiting[middle];
    int[] symbols = lastSymbols.buffer;
    for (int i = 0; i < left.length; i++) {
      factors[i] = right[symbols[i]];
    }
    kernel.addProducts(sums, left, factors);
  }

  /** (heads). */
  void addHooks(double[] heads) {
    for (int i = 0; i < hooks.size(); i++) {
      int number = hooks.buffer[i];
      kernel.addAt(heads, layout.parents[slots.buffer[number]], sums[number]);
    }
  }

  /** Moves the newest span's waiting values out of an array of all slots. */
  void takeWaiting(int end, double[] all) {
    double[] values = new double[slots.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = all[slots.buffer[i]];
      all[slots.buffer[i]] = kernel.zero;
    }
    waiting[end] = values;
  }
}
