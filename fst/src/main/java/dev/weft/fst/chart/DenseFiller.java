package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.util.Pairs;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Fills any chart, with a value for each slot in each cell, so that its loops can be vectors. */
final class DenseFiller implements Filler {
  private final Chart chart;
  private final ChartGrammar grammar;

  /** By end block: a cell that each row of the same width uses again. */
  private final @Nullable Cell[] cells;

  /** By shape: two sets of sums, which no span needs once it is complete. */
  private final LongObjectHashMap<double[][][]> sums = new LongObjectHashMap<>();

  private @Nullable Row current;
  private int end;

  DenseFiller(Chart chart) {
    this.chart = chart;
    grammar = chart.grammar;
    cells = new Cell[chart.graph.blocks()];
  }

  @Override
  public void startRow(int start) {
    current = new Row(chart, start, true);
  }

  private Row row() {
    return Objects.requireNonNull(current);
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

  private Cell cell() {
    return Objects.requireNonNull(cells[end]);
  }

  @Override
  public double[] seeds(IntArrayList middles, int end, double unit) {
    this.end = end;
    int width = chart.graph.size(row().start);
    int height = chart.graph.size(end);
    if (cells[end] == null || cell().width != width) {
      cells[end] = new Cell(width, sums(width, height, 0), Cell.zeros(grammar, width, height));
    }
    Plan plan = chart.plans.at(end);
    cell().fillSums(plan, grammar.kernel.zero);
    row().addSplits(end, cell(), unit);
    Cell scratch = new Cell(width, sums(width, height, 1), cell().waiting);
    return chart.closure(row().start, end).seeds(cell(), scratch, plan);
  }

  @Override
  public boolean finish(int end, Span span, double unit) {
    row().finish(end, cell(), span, unit);
    return cell().hasPrefix(chart.plans.at(end), grammar.kernel.zero);
  }

  @Override
  public Scaling.Extremes prefixes() {
    Scaling.Extremes extremes = new Scaling.Extremes();
    extremes.seePrefixes(cell(), chart.plans.at(end));
    return extremes;
  }

  @Override
  public Chart.@Nullable Kept add(int end) {
    Cell cell = cell();
    row().add(end, cell);
    if (!chart.keepsHooks) {
      return null;
    }
    int[] hooks = chart.plans.at(end).hooks();
    double[] values = new double[cell.height() * cell.width * hooks.length];
    for (int q = 0, at = 0; q < cell.height(); q++) {
      for (int p = 0; p < cell.width; p++) {
        for (int hook : hooks) {
          values[at++] = cell.waiting[q][hook * cell.width + p];
        }
      }
    }
    double zero = grammar.kernel.zero;
    return (hook, pair, waiting) -> {
      int i = Arrays.binarySearch(hooks, hook);
      return i < 0 ? zero : values[pair * hooks.length + i];
    };
  }
}
