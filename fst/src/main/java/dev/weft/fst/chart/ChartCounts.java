package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The expected count of each label, from a chart of {@link Kernels#SUM}: the outside pass.
 *
 * <p>It runs {@link RowParser} backwards, row by row from the first and from right to left,
 * computing each row again. A value's slope is the derivative of ln(total) by it, so the slope
 * times the value is how often it is used. This takes a few times as long as the chart did, and
 * hardly more memory.
 */
public final class ChartCounts {
  private final Chart chart;
  private final Model model;
  private final Layout layout;
  private final WordCounts words;
  private final double[] counts;

  /**
   * By end and then start: the slopes of a span's symbols, in the order of {@link Span#symbols}.
   */
  private final double[][][] spanSlopes;

  /** By position and then symbol: the slopes of what the current row offers there. */
  private final double[][][] waitingSlopes;

  private final LoopCounts[] loops;

  /** The slopes of the current span's array, a copy to work on, and the slopes of its slots. */
  private final double[] slopes;

  private final double[] scratch;
  private final double[][] slotSlopes;

  private ChartCounts(Chart chart, List<Chart.Sentence> sentences) {
    this.chart = chart;
    model = chart.model;
    layout = model.layout;
    int size = chart.graph.positions.count();
    counts = new double[chart.labels().size()];
    words = new WordCounts(chart, counts);
    loops = LoopCounts.byPosition(chart);
    spanSlopes = new double[size][size][];
    waitingSlopes = new double[size][layout.symbols][];
    slopes = new double[layout.size()];
    scratch = new double[layout.size()];
    slotSlopes = new double[layout.symbols][];
    Arrays.setAll(slotSlopes, model::zeroSlots);
    Weight total = sentences.stream().map(Chart.Sentence::weight).reduce(Weight.ZERO, Weight::plus);
    sentences.forEach(
        sentence -> enter(sentence, sentence.weight().dividedBy(total).probability()));
  }

  /** Returns the counts by label, or nothing if a slope left the range of doubles. */
  public static Optional<double[]> of(Chart chart) {
    ChartCounts pass = new ChartCounts(chart, chart.sentences());
    for (int start = 0; start + 1 < pass.spanSlopes.length; start++) {
      pass.row(start);
    }
    if (!Arrays.stream(pass.loops)
        .distinct()
        .allMatch(loop -> loop.finish(pass.words, pass.counts))) {
      return Optional.empty();
    }
    pass.words.finish();
    return Optional.of(pass.counts).filter(all -> Arrays.stream(all).allMatch(Double::isFinite));
  }

  private void enter(Chart.Sentence sentence, double share) {
    counts[sentence.label()] += share;
    words.addGap(sentence.end(), sentence.finalState(), share);
    double slope = share / chart.value(sentence.start(), sentence.end(), 0);
    Span span = chart.span(sentence.start(), sentence.end());
    if (span == null) {
      loops[sentence.start()].symbols[0] += slope;
    } else {
      slopesOf(span, sentence.start(), sentence.end())[0] += slope;
    }
  }

  private double[] slopesOf(Span span, int start, int end) {
    if (spanSlopes[end][start] == null) {
      spanSlopes[end][start] = new double[span.symbols.length];
    }
    return spanSlopes[end][start];
  }

  private void row(int start) {
    double[][] cells = chart.parser.cells(start, spanSlopes.length - 1, layout.size());
    for (int end = cells.length - 1; end > start; end--) {
      Interrupts.check();
      if (cells[end] != null) {
        gather(start, end, cells[end]);
        openClosure(chart.graph.loops[start], chart.graph.loops[end], cells[end]);
        countSameSpan(start, end, cells[end]);
        words.addSpan(start, end, slopes, chart.parser.scale(end));
        split(start, end, cells);
      }
    }
  }

  /** Collects the slopes that come from larger spans, and counts the rules of this span's hooks. */
  private void gather(int start, int end, double[] cell) {
    Arrays.fill(slopes, 0);
    Span span = chart.span(start, end);
    for (int i = 0; span != null && i < span.symbols.length; i++) {
      slopes[layout.whole(span.symbols[i])] = slopesOf(span, start, end)[i];
    }
    for (int y = 0; y < layout.symbols; y++) {
      double[] offered = waitingSlopes[end][y];
      for (int i = 0; offered != null && i < offered.length; i++) {
        int slot = layout.firstSlot[y] + i;
        if (slot < layout.firstHook[y]) {
          slopes[layout.parents[slot]] += offered[i];
        } else if (offered[i] != 0) {
          gatherHook(slot, offered[i], cell);
        }
        offered[i] = 0;
      }
    }
    dropUnused(cell);
  }

  private void gatherHook(int hook, double slope, double[] cell) {
    for (int i = layout.rulesByHook.start(hook); i < layout.rulesByHook.end(hook); i++) {
      int rule = layout.rulesByHook.item(i);
      slopes[layout.rulePrefixes[rule]] += slope * model.ruleValues[rule];
      counts[rule] += slope * model.ruleValues[rule] * cell[layout.rulePrefixes[rule]];
    }
  }

  /** A prefix that is zero is never used, and nothing bounds its slope. */
  private void dropUnused(double[] cell) {
    for (int i = 0; i <= layout.emptyPrefix; i++) {
      slopes[i] = cell[i] == 0 ? 0 : slopes[i];
    }
  }

  /**
   * Afterwards each seed has the slope of its symbol's equation, and each prefix that of its own.
   */
  private void openClosure(Loops first, Loops last, double[] cell) {
    System.arraycopy(slopes, 0, scratch, 0, slopes.length);
    last.extending.sendBack(scratch);
    first.entering.sendBack(scratch);
    first.closureTo(last).sendBack(scratch);
    System.arraycopy(scratch, layout.seed(0), slopes, layout.seed(0), layout.symbols);
    last.completing.sendBack(slopes);
    last.extending.sendBack(slopes);
    dropUnused(cell);
  }

  /**
   * Counts the steps in which one part covers the whole span, and the other stays at an end of it.
   */
  private void countSameSpan(int start, int end, double[] cell) {
    Loops first = chart.graph.loops[start];
    Loops last = chart.graph.loops[end];
    for (int slot = 0; slot < layout.emptyPrefix; slot++) {
      int y = layout.lastSymbols[slot];
      boolean isHook = slot >= layout.firstHook[y];
      double slope = slopes[isHook ? layout.seed(layout.parents[slot]) : slot];
      double whole = cell[layout.whole(y)];
      slotSlopes[y][slot - layout.firstSlot[y]] = slope;
      if (slope == 0 || (whole == 0 && last.symbols[y] == 0)) {
        continue;
      }
      if (!isHook) {
        loops[start].prefixes[layout.parents[slot]] += slope * whole;
        loops[end].symbols[y] += slope * cell[layout.parents[slot]];
      }
      for (int i = layout.rulesByHook.start(slot); i < layout.rulesByHook.end(slot); i++) {
        int rule = layout.rulesByHook.item(i);
        int prefix = layout.rulePrefixes[rule];
        double weighted = slope * model.ruleValues[rule];
        counts[rule] +=
            weighted * (first.prefixes[prefix] * whole + cell[prefix] * last.symbols[y]);
        loops[start].prefixes[prefix] += weighted * whole;
        loops[end].symbols[y] += weighted * cell[prefix];
      }
    }
  }

  /** Hands the slots' slopes to the two sides of each split. */
  private void split(int start, int end, double[][] cells) {
    for (int middle = start + 1; middle < end; middle++) {
      Span right = chart.span(middle, end);
      if (cells[middle] == null || right == null) {
        continue;
      }
      double factor =
          Math.scalb(1.0, chart.parser.scale(middle) + right.scale - chart.parser.scale(end));
      double[] rightSlopes = slopesOf(right, middle, end);
      for (int i = 0; i < right.symbols.length; i++) {
        int y = right.symbols[i];
        if (waitingSlopes[middle][y] == null) {
          waitingSlopes[middle][y] = model.zeroSlots(y);
        }
        model.kernel.addMultiple(waitingSlopes[middle][y], slotSlopes[y], right.values[i] * factor);
        rightSlopes[i] += factor * Vectors.dot(slotSlopes[y], chart.parser.waiting(middle, y));
      }
    }
  }
}
