package dev.weft.fst.chart;

import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.solve.Entries;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Pairs;
import dev.weft.fst.words.ChartFailure;
import dev.weft.fst.words.WordGraph;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The inside pass: solves a chart's spans, row by row from the last, and each from the left. */
final class Inside {
  private final Chart chart;
  private final WordGraph graph;
  private final ChartGrammar grammar;
  private final Kernel kernel;
  private final int symbols;

  /** By end block: a cell that each row of the same width uses again. */
  private final @Nullable Cell[] cells;

  /** By shape: two sets of sums, which no span needs once it is complete. */
  private final LongObjectHashMap<double[][][]> sums = new LongObjectHashMap<>();

  Inside(Chart chart) {
    this.chart = chart;
    graph = chart.graph;
    grammar = chart.grammar;
    kernel = grammar.kernel;
    symbols = grammar.layout.symbols;
    cells = new Cell[graph.blocks()];
  }

  /** Solves the spans from a block to those that it can reach. */
  void solveRow(int start, BitSet reachable) {
    Row row = new Row(chart, start, true);
    for (int end = reachable.nextSetBit(start + 1); end >= 0; end = reachable.nextSetBit(end + 1)) {
      Interrupts.check();
      try {
        solve(row, end);
      } catch (ChartFailure failure) {
        throw chart.located(failure, start, end);
      }
    }
  }

  private double[][] sums(int width, int height, int which) {
    long shape = Pairs.of(width, height);
    if (!sums.containsKey(shape)) {
      sums.put(
          shape,
          new double[][][] {
            Cell.zeros(grammar, width, height), Cell.zeros(grammar, width, height)
          });
    }
    return sums.get(shape)[which];
  }

  private Cell cell(int width, int end) {
    Cell cell = cells[end];
    if (cell == null || cell.width != width) {
      cell =
          new Cell(
              width, sums(width, graph.size(end), 0), Cell.zeros(grammar, width, graph.size(end)));
      cells[end] = cell;
    }
    return cell;
  }

  private void solve(Row row, int end) {
    int start = row.start;
    Scaling scaling = new Scaling();
    double inherited = noteSplits(row, end, scaling);
    boolean hasWords = noteWords(start, end, scaling);
    if (inherited < 0 && !hasWords) {
      return;
    }
    double unit = kernel.isScaled() ? scaling.unit() : 0;
    Plan plan = chart.plans.at(end);
    Closure closure = chart.closure(start, end);
    Cell cell = cell(graph.size(start), end);
    cell.fillSums(plan, kernel.zero);
    row.addSplits(end, cell, unit);
    Closure.Closed closed =
        closure.close(
            cell,
            new Cell(cell.width, sums(cell.width, cell.height(), 1), cell.waiting),
            plan,
            hasWords ? chart.words(start, end, unit) : null,
            chart.isInverted(start, end));

    Scaling.Extremes ofSymbols = new Scaling.Extremes();
    if (kernel.isScaled()) {
      ofSymbols.see(closed.symbols(), 0, closed.symbols().length);
    }
    double shift = ofSymbols.top() == Scaling.NONE ? 0 : ofSymbols.top();
    Span span =
        new Span(
            kernel,
            closed.symbols(),
            cell.width,
            cell.height(),
            kernel.power(-shift),
            unit + shift);
    row.finish(end, cell, span, unit);

    Scaling.Sizes sizes = Scaling.Sizes.UNSCALED;
    if (kernel.isScaled()) {
      Scaling.Extremes ofPrefixes = new Scaling.Extremes();
      ofPrefixes.seePrefixes(cell, plan);
      sizes = scaling.finish(grammar, closure, closed.leastExponent(), ofSymbols, ofPrefixes);
    }
    if (kernel.isScaled()
        ? sizes.top() != Scaling.NONE
        : span.symbols.length > 0 || hasPrefix(cell, plan)) {
      double roundings =
          Math.max(inherited, hasWords ? graph.roundings() : 0)
              + chart.roundingsOfClosing(start, end, closed.steps());
      chart.put(start, end, new Chart.Solved(span, sizes, roundings, chart.keptHooks(cell, plan)));
      row.add(end, cell);
    }
  }

  /** Returns the most roundings in the two sides of a split, or -1 if there is no split. */
  private double noteSplits(Row row, int end, Scaling scaling) {
    double most = -1;
    for (int i = 0; i < row.ends.size(); i++) {
      int middle = row.ends.buffer[i];
      Chart.Solved right = chart.solved(middle, end);
      if (right != null
          && (right.span().symbols.length > 0 || right.sizes().noise() != Scaling.NONE)) {
        Chart.Solved left = Objects.requireNonNull(chart.solved(row.start, middle));
        most = Math.max(most, left.roundings() + right.roundings());
        if (kernel.isScaled()) {
          scaling.addSplit(left.sizes(), right.sizes(), graph.size(middle));
        }
      }
    }
    return most;
  }

  private boolean noteWords(int start, int end, Scaling scaling) {
    boolean any = false;
    for (int p = graph.first(start); p < graph.first(start + 1); p++) {
      Entries words = graph.words(p);
      int limit = graph.first(end + 1) * symbols;
      for (int w = graph.firstWord(p, end); w < words.size() && words.index(w) < limit; w++) {
        any = true;
        if (kernel.isScaled()) {
          scaling.addWord(words.weights.exponent(w));
        }
      }
    }
    return any;
  }

  private boolean hasPrefix(Cell cell, Plan plan) {
    int[] ranges = plan.livePrefixes;
    for (double[] column : cell.sums) {
      for (int r = 0; r < ranges.length; r += 2) {
        for (int i = ranges[r] * cell.width; i < ranges[r + 1] * cell.width; i++) {
          if (column[i] != kernel.zero) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
