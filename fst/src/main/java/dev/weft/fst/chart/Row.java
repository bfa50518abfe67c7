package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.words.WordGraph;
import org.jspecify.annotations.Nullable;

/**
 * The cells of the spans that start in one block, from left to right. Only one row's cells are
 * needed at a time, so a chart keeps none: whoever needs them computes the row again.
 */
final class Row {
  final int start;

  /** By position: the waiting values of the span that ends there. */
  final double[][] waiting;

  /** The blocks after the start, so far, in which a span that is not empty ends. */
  final IntArrayList ends = new IntArrayList();

  private final Chart chart;
  private final WordGraph graph;
  private final ChartGrammar grammar;
  private final Recurrence recurrence;
  private final @Nullable Cell[] cells;
  private final boolean hooks;

  /** The last block that {@link #cell} has come to. */
  private int reached;

  /** Starts a row. Without {@code hooks}, its cells get their prefixes alone, for half the work. */
  Row(Chart chart, int start, boolean hooks) {
    this.chart = chart;
    this.start = start;
    this.hooks = hooks;
    graph = chart.graph;
    grammar = chart.grammar;
    recurrence = new Recurrence(grammar);
    waiting = new double[graph.positions()][];
    cells = new Cell[graph.blocks()];
    place(start, chart.loops[start].cell);
    reached = start;
  }

  private void place(int end, Cell cell) {
    cells[end] = cell;
    System.arraycopy(cell.waiting, 0, waiting, graph.first(end), cell.height());
  }

  /** Adds the completed cell of the next span that is not empty. */
  void add(int end, Cell cell) {
    place(end, cell);
    ends.add(end);
  }

  /** Returns the factor that takes waiting(I,K) S(K,J) to a unit of the span (I,J). */
  double factor(int middle, Span right, double unit) {
    return grammar.kernel.power(chart.unit(start, middle) + right.scale - unit);
  }

  /** Adds the splits of the next span to a cell with this unit. */
  void addSplits(int end, Cell cell, double unit) {
    Terms terms = chart.terms(cell.height());
    Recurrence.Slots wanted = hooks ? Recurrence.Slots.ALL : Recurrence.Slots.PREFIXES;
    for (int i = 0; i < ends.size(); i++) {
      int middle = ends.buffer[i];
      Span right = chart.span(middle, end);
      if (right != null && right.symbols.length > 0) {
        recurrence.multiply(
            cell, waiting, graph.first(middle), right, factor(middle, right, unit), wanted, terms);
      }
    }
    recurrence.multiply(cell, waiting, terms, wanted);
  }

  /** Completes a cell that holds its splits, given its symbols. */
  void finish(int end, Cell cell, Span span, double unit) {
    Plan plan = chart.plans.at(end);
    chart
        .closure(start, end)
        .finish(cell, plan, span, factor(start, span, unit), chart.terms(cell.height()));
    if (hooks) {
      recurrence.waitHooks(cell, plan);
    }
  }

  /** Returns the cell of a span of a filled chart, or null if it is empty. */
  @Nullable Cell cell(int end) {
    while (reached < end) {
      Span span = chart.span(start, ++reached);
      if (span != null) {
        Interrupts.check();
        Cell cell = new Cell(grammar, span.width, span.height);
        addSplits(reached, cell, chart.unit(start, reached));
        finish(reached, cell, span, chart.unit(start, reached));
        add(reached, cell);
      }
    }
    return cells[end];
  }
}
