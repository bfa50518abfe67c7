package dev.weft.fst.chart;

import dev.weft.core.util.Interrupts;

/** The equations of this package, each applied to one span. */
final class Recurrence {
  /** So many values of each array are worked on at once, to stay in cache for all ends. */
  private static final int TILE = 1024;

  /** Up to so many slots, listing a term costs more than its loop saves by adding four at once. */
  private static final int FEW_SLOTS = 6;

  /** Up to this width, a call to copy a slot costs more than copying its values one by one. */
  private static final int NARROW = 2;

  private final Layout layout;
  private final Kernel kernel;

  /** Which of a symbol's slots are wanted. */
  enum Slots {
    ALL,
    PREFIXES,
    /** The prefix that is the symbol alone. */
    FIRST
  }

  Recurrence(ChartGrammar grammar) {
    layout = grammar.layout;
    kernel = grammar.kernel;
  }

  /** Returns by symbol the end of its wanted slots. */
  private int[] ends(Slots wanted) {
    return switch (wanted) {
      case ALL -> layout.endOfSlots;
      case PREFIXES -> layout.firstHook;
      case FIRST -> layout.endOfFirstPrefix;
    };
  }

  /**
   * Starts (multiply) for one span times a factor, whose row r multiplies {@code left[first + r]}.
   * What is not added to the sums at once is added to the terms, to be multiplied later.
   */
  void multiply(
      Cell cell, double[][] left, int first, Span right, double factor, Slots wanted, Terms later) {
    if (cell.width * right.width * right.height > 1) {
      later.add(right, first, factor);
      return;
    }
    later.reserve(right);
    multiply(cell.sums[0], left[first], first, right, factor, ends(wanted), later);
  }

  private void multiply(
      double[] sums,
      double[] left,
      int source,
      Span right,
      double factor,
      int[] ends,
      Terms later) {
    int[] firstSlot = layout.firstSlot;
    int[] symbols = right.symbols;
    double[] values = right.values;
    for (int i = 0; i < symbols.length; i++) {
      double value = kernel.times(values[i], factor);
      int slot = firstSlot[symbols[i]];
      int end = ends[symbols[i]];
      if (end - slot > FEW_SLOTS) {
        later.add(symbols[i], source, value);
      } else {
        // With != the JIT leaves the loop plain, and does not prepare it for a long run.
        for (; slot != end; slot++) {
          kernel.addAt(sums, slot, kernel.times(left[slot], value));
        }
      }
    }
  }

  /** (multiply): sums += left × right. */
  void multiply(Cell cell, double[][] left, Terms right, Slots wanted) {
    int[] ends = ends(wanted);
    for (int i = 0; i < right.symbols.size(); i++) {
      int symbol = right.symbols.buffer[i];
      multiply(cell, left, right, symbol, layout.firstSlot[symbol], ends[symbol]);
    }
  }

  private void multiply(
      Cell cell, double[][] left, Terms right, int symbol, int firstSlot, int endSlot) {
    int end = endSlot * cell.width;
    for (int from = firstSlot * cell.width; from < end; from += TILE) {
      for (int q = 0, list = right.firstList(symbol); q < right.height; q++, list++) {
        kernel.addMultiples(cell.sums[q], from, Math.min(end, from + TILE), left, right, list);
      }
    }
  }

  /**
   * Sets the waiting values by (wait), and adds the term waiting(I,J) S(J,J) to the sums. Each
   * needs the other, so they go level by level.
   *
   * @param loops S(J,J)
   * @param wanted the slots to complete: all, or the prefixes
   */
  void extend(Cell cell, Plan plan, Terms loops, Slots wanted) {
    if (loops.isEmpty()) {
      waitPrefixes(cell, plan, 0, layout.hookLevel);
    } else if (cell.width * cell.height() == 1) {
      extendPrefixes(plan, loops.bySymbol(), cell.sums[0], cell.waiting[0]);
    } else {
      for (int level = 0; level < layout.hookLevel; level++) {
        waitPrefixes(cell, plan, level, level + 1);
        multiplyLevel(cell, loops, level);
      }
    }
    if (wanted == Slots.ALL) {
      waitHooks(cell, plan);
      multiplyLevel(cell, loops, layout.hookLevel);
    }
  }

  /**
   * With one value in a slot, a level's runs are too short for loops of their own. One pass does,
   * since a {@link Plan} lists its copies level by level, and so each sum is whole before it is
   * copied.
   */
  private void extendPrefixes(Plan plan, double[] loops, double[] sums, double[] waiting) {
    int[] from = plan.copyFrom;
    int[] to = plan.copyTo;
    int[] lastSymbols = layout.lastSymbols;
    for (int i = 0; i < to.length; i++) {
      int slot = to[i];
      double value = sums[from[i]];
      waiting[slot] = value;
      kernel.addAt(sums, slot, kernel.times(value, loops[lastSymbols[slot]]));
    }
  }

  private void multiplyLevel(Cell cell, Terms loops, int level) {
    if (cell.height() > 8) {
      Interrupts.check();
    }
    for (int i = layout.runsByLevel.start(level); i < layout.runsByLevel.end(level); i++) {
      int run = layout.runsByLevel.item(i);
      int symbol = layout.lastSymbols[layout.runStarts[run]];
      if (loops.firstList(symbol) >= 0) {
        multiply(
            cell, cell.waiting, loops, symbol, layout.runStarts[run], layout.runStarts[run + 1]);
      }
    }
  }

  /** (wait) for the prefixes of some levels. */
  private static void waitPrefixes(Cell cell, Plan plan, int firstLevel, int endLevel) {
    int first = plan.firstCopy[firstLevel];
    int end = plan.firstCopy[endLevel];
    for (int q = 0; q < cell.height(); q++) {
      if (cell.width <= NARROW) {
        copyValues(plan, first, end, cell.sums[q], cell.waiting[q], cell.width);
      } else {
        copySlots(plan, first, end, cell.sums[q], cell.waiting[q], cell.width);
      }
    }
  }

  private static void copyValues(
      Plan plan, int first, int end, double[] sums, double[] waiting, int width) {
    int[] from = plan.copyFrom;
    int[] to = plan.copyTo;
    for (int p = 0; p < width; p++) {
      for (int i = first; i < end; i++) {
        waiting[to[i] * width + p] = sums[from[i] * width + p];
      }
    }
  }

  private static void copySlots(
      Plan plan, int first, int end, double[] sums, double[] waiting, int width) {
    int[] from = plan.copyFrom;
    int[] to = plan.copyTo;
    for (int i = first; i < end; i++) {
      System.arraycopy(sums, from[i] * width, waiting, to[i] * width, width);
    }
  }

  /** (wait) for hooks. */
  void waitHooks(Cell cell, Plan plan) {
    for (int q = 0; q < cell.height(); q++) {
      for (SparseMap map : plan.hookMaps) {
        kernel.apply(map, cell.sums[q], cell.waiting[q], 0, cell.width);
      }
    }
  }

  /** (heads), without words and empty rules. Returns a dense vector. */
  double[] heads(Cell cell, Plan plan) {
    int column = layout.symbols * cell.width;
    double[] symbols = kernel.zeros(column * cell.height());
    for (int q = 0; q < cell.height(); q++) {
      for (SparseMap map : plan.heads) {
        kernel.apply(map, cell.sums[q], symbols, q * column, cell.width);
      }
    }
    return symbols;
  }

  /**
   * Returns L S: the rules in which one symbol covers the span, while the others stay in its first
   * or its last block. Without loops those are the unary rules. In a diagonal span L is the
   * derivative of the equations.
   *
   * @param cell room to work in
   * @param before waiting(I,I)
   * @param after S(J,J)
   */
  double[] chain(Cell cell, Plan plan, double[][] before, Terms symbols, Terms after) {
    cell.fillSums(plan, kernel.zero);
    multiply(cell, before, symbols, Slots.ALL);
    if (!after.isEmpty()) {
      extend(cell, plan, after, Slots.ALL);
    }
    return heads(cell, plan);
  }
}
