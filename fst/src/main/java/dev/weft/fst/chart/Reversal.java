package dev.weft.fst.chart;

import dev.weft.core.util.Interrupts;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The transposes of {@link Recurrence}. They pass <i>outside</i> weights, the derivatives of the
 * total by each value, from results back to what they were made of. A cell of outside weights has
 * the shape of the cell that it belongs to.
 */
final class Reversal {
  private final ChartGrammar grammar;
  private final Layout layout;
  private final Kernel kernel;

  /**
   * Where {@link #extend} finds the inside values, and adds what it learns on the way.
   *
   * @param inside the span's own cell
   * @param loops the outside weights of S(J,J), or null if they are not wanted
   * @param rules inside × outside for each rule, in the order of {@link Layout#rulesByHook}
   */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
  record Tally(Cell inside, double @Nullable [] loops, double[] rules) {}

  Reversal(ChartGrammar grammar) {
    this.grammar = grammar;
    layout = grammar.layout;
    kernel = grammar.kernel;
  }

  /** Reverses (multiply) to its left side, whose array for row r is {@code left[first + r]}. */
  void multiplyLeft(Cell outside, double[][] left, int first, Span right, double factor) {
    for (int i = 0; i < right.symbols.length; i++) {
      int y = right.symbols[i];
      toLeft(outside, left, first, right, i, factor, layout.firstSlot[y], layout.firstSlot[y + 1]);
    }
  }

  /** Reverses (multiply) to its right side, and adds to weights laid out as that span's values. */
  void multiplyRight(
      Cell outside, double[][] left, int first, Span right, double factor, double[] into) {
    for (int i = 0; i < right.symbols.length; i++) {
      int y = right.symbols[i];
      toRight(
          outside,
          left,
          first,
          right,
          i,
          factor,
          into,
          layout.firstSlot[y],
          layout.firstSlot[y + 1]);
    }
  }

  private void toLeft(
      Cell outside,
      double[][] left,
      int first,
      Span right,
      int i,
      double factor,
      int from,
      int end) {
    for (int q = 0; q < right.height; q++) {
      for (int r = 0; r < right.width; r++) {
        double value = right.values[right.at(i, r, q)];
        if (value != kernel.zero) {
          kernel.addMultiple(
              left[first + r],
              from * outside.width,
              end * outside.width,
              outside.sums[q],
              kernel.times(value, factor));
        }
      }
    }
  }

  private void toRight(
      Cell outside,
      double[][] left,
      int first,
      Span right,
      int i,
      double factor,
      double[] into,
      int from,
      int end) {
    for (int q = 0; q < right.height; q++) {
      for (int r = 0; r < right.width; r++) {
        int at = right.at(i, r, q);
        if (right.values[at] != kernel.zero) {
          double dot =
              kernel.dot(
                  outside.sums[q], left[first + r], from * outside.width, end * outside.width);
          into[at] = kernel.plus(into[at], kernel.times(dot, factor));
        }
      }
    }
  }

  /** Reverses {@link Recurrence#extend}, from the hooks down to the empty prefix. */
  void extend(Cell outside, Plan plan, Span loops, @Nullable Tally tally) {
    for (int level = layout.hookLevel; level >= 0; level--) {
      Interrupts.check();
      for (int at = layout.runsByLevel.start(level);
          loops.symbols.length > 0 && at < layout.runsByLevel.end(level);
          at++) {
        int from = layout.runStarts[layout.runsByLevel.item(at)];
        int end = layout.runStarts[layout.runsByLevel.item(at) + 1];
        int i = Arrays.binarySearch(loops.symbols, layout.lastSymbols[from]);
        if (i >= 0) {
          toLeft(outside, outside.waiting, 0, loops, i, kernel.one, from, end);
        }
        if (i >= 0 && tally != null && tally.loops != null) {
          toRight(outside, tally.inside.waiting, 0, loops, i, kernel.one, tally.loops, from, end);
        }
      }
      for (int q = 0; q < outside.height(); q++) {
        if (level < layout.hookLevel) {
          waitPrefixes(outside.sums[q], outside.waiting[q], outside.width, plan, level);
        } else {
          waitHooks(outside, q, plan, tally);
        }
      }
    }
  }

  private void waitPrefixes(double[] sums, double[] waiting, int width, Plan plan, int level) {
    for (int p = 0; p < width; p++) {
      for (int i = plan.firstCopy[level]; i < plan.firstCopy[level + 1]; i++) {
        int prefix = plan.copyFrom[i] * width + p;
        sums[prefix] = kernel.plus(sums[prefix], waiting[plan.copyTo[i] * width + p]);
      }
    }
  }

  private void waitHooks(Cell outside, int q, Plan plan, @Nullable Tally tally) {
    int width = outside.width;
    double[] sums = outside.sums[q];
    SparseMap all = grammar.hooks;
    for (int hook : plan.hooks()) {
      for (int p = 0; p < width; p++) {
        double after = outside.waiting[q][hook * width + p];
        int end = after == kernel.zero ? 0 : layout.rulesByHook.end(hook);
        for (int term = layout.rulesByHook.start(hook); term < end; term++) {
          if (plan.live[all.sources[term]]) {
            int prefix = all.sources[term] * width + p;
            double through = kernel.times(after, all.factors[term]);
            sums[prefix] = kernel.plus(sums[prefix], through);
            if (tally != null) {
              tally.rules[term] =
                  kernel.plus(
                      tally.rules[term], kernel.times(through, tally.inside.sums[q][prefix]));
            }
          }
        }
      }
    }
  }

  /** Reverses (heads): adds each symbol's outside weight, from a dense vector, to its hooks. */
  void heads(Cell outside, Plan plan, double[] symbols) {
    for (SparseMap map : plan.heads) {
      heads(outside, map, symbols);
    }
  }

  private void heads(Cell outside, SparseMap map, double[] symbols) {
    int width = outside.width;
    for (int q = 0; q < outside.height(); q++) {
      double[] sums = outside.sums[q];
      for (int row = 0; row < map.targets.length; row++) {
        for (int p = 0; p < width; p++) {
          double head = symbols[(q * layout.symbols + map.targets[row]) * width + p];
          for (int term = map.firstTerm[row]; term < map.firstTerm[row + 1]; term++) {
            sums[map.sources[term] * width + p] =
                kernel.plus(sums[map.sources[term] * width + p], head);
          }
        }
      }
    }
  }

  /** Reverses {@link Recurrence#chain}, to the values of a span that are not zero. */
  double[] chain(
      Cell outside, Plan plan, double[][] before, Span span, Span after, double[] symbols) {
    for (int q = 0; q < outside.height(); q++) {
      Arrays.fill(outside.sums[q], kernel.zero);
      Arrays.fill(outside.waiting[q], kernel.zero);
    }
    heads(outside, plan, symbols);
    extend(outside, plan, after, null);
    double[] found = kernel.zeros(span.values.length);
    multiplyRight(outside, before, 0, span, kernel.one, found);
    double[] dense = kernel.zeros(symbols.length);
    span.addTo(dense, found, kernel, kernel.one);
    return dense;
  }
}
