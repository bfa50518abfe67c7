package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Interrupts;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Computes the spans that start at one position, from left to right, given all that start later.
 *
 * <p>A span's equations are linear given the smaller spans. Each split adds, for each symbol on its
 * right, a multiple of what waits for that symbol on its left. One precomputed map then closes the
 * span. Only the current row's prefixes are held, so memory is small and stays in cache.
 */
final class RowParser {
  private final Model model;
  private final Layout layout;
  private final Kernel kernel;
  private final WordGraph graph;

  /** By end and then start: the finished spans, or null where no symbol covers one. */
  private final @Nullable Span[][] spans;

  private final Boundary[] boundaries;

  /**
   * For costs, by start and then end: the span's hooks. They tell where a constituent's last child
   * starts, so that its row need be computed again only up to there.
   */
  private final double[][][] hooks;

  /** By end of a span of this row: the scale of what waits there. */
  private final int[] scales;

  /** The ends of this row's spans so far that are not empty. */
  private final IntArrayList splits = new IntArrayList();

  /** By symbol: the sums over splits for its slots. All zero between spans. */
  private final double[][] sums;

  private final boolean[] summed;
  private final double[] cell;
  private final double[] scratch;

  RowParser(Model model, WordGraph graph, @Nullable Span[][] spans) {
    this.model = model;
    this.graph = graph;
    this.spans = spans;
    layout = model.layout;
    kernel = model.kernel;
    boundaries = Boundary.of(model, graph);
    hooks = new double[spans.length][0][];
    scales = new int[spans.length];
    sums = new double[layout.symbols][];
    Arrays.setAll(sums, model::zeroSlots);
    summed = new boolean[layout.symbols];
    cell = new double[layout.size()];
    scratch = new double[layout.emptyPrefix + 1];
  }

  /** Computes and records a whole row. */
  void fill(int start) {
    hooks[start] = new double[kernel instanceof CostKernel ? spans.length : 0][];
    parse(
        start,
        spans.length - 1,
        end -> {
          record(start, end);
          if (kernel instanceof CostKernel) {
            hooks[start][end] = boundaries[end].copyHooks();
          }
        });
  }

  /**
   * Computes a row again, and returns by end the start of each span's array, or null if it is
   * empty.
   */
  double[][] cells(int start, int lastEnd, int length) {
    double[][] row = new double[lastEnd + 1][];
    parse(start, lastEnd, end -> row[end] = Arrays.copyOf(cell, length));
    return row;
  }

  /** Returns the scale of a span of the row that was computed last. */
  int scale(int end) {
    return scales[end];
  }

  /** Returns what a span of the row that was computed last offers to a symbol. */
  double[] waiting(int end, int symbol) {
    return boundaries[end].waiting[symbol];
  }

  /** Returns a hook's cost over a span, after which the hook's last symbol starts. */
  double hookCost(int start, int end, int hook) {
    double[] copy = hooks[start][end];
    return copy == null ? kernel.zero : boundaries[end].hook(copy, hook);
  }

  private void parse(int start, int lastEnd, IntConsumer whenSolved) {
    splits.elementsCount = 0;
    for (int end = start + 1; end <= lastEnd; end++) {
      Interrupts.check();
      if (solve(start, end)) {
        boundaries[end].offer(cell);
        splits.add(end);
        whenSolved.accept(end);
      }
    }
  }

  /** Fills the cell, and tells whether anything in it is not zero. */
  private boolean solve(int start, int end) {
    List<WordGraph.Word> words = graph.words(start, end);
    int scale = largestScale(end, words);
    if (scale == Kernel.EMPTY) {
      return false;
    }
    Arrays.fill(cell, kernel.zero);
    addSplits(end, scale);
    for (WordGraph.Word word : words) {
      addWord(word, scale);
    }
    close(graph.loops[start], graph.loops[end]);
    int shift = kernel.normalize(cell, boundaries[end].liveRanges);
    scales[end] = scale + shift;
    return shift != Kernel.EMPTY;
  }

  private int largestScale(int end, List<WordGraph.Word> words) {
    int scale = Kernel.EMPTY;
    for (int i = 0; i < splits.size(); i++) {
      Span right = spans[end][splits.buffer[i]];
      scale = right == null ? scale : Math.max(scale, scales[splits.buffer[i]] + right.scale);
    }
    for (WordGraph.Word word : words) {
      Span covers = covering(word);
      scale =
          covers.symbols.length == 0
              ? scale
              : Math.max(scale, covers.scale + kernel.scaleOf(word.weight()));
    }
    return scale;
  }

  private Span covering(WordGraph.Word word) {
    return model.word(graph.positions.machine.input(word.arc()));
  }

  private void addSplits(int end, int scale) {
    for (int i = 0; i < splits.size(); i++) {
      int middle = splits.buffer[i];
      Span right = spans[end][middle];
      if (right != null) {
        addSplit(
            boundaries[middle].waiting,
            right,
            kernel.termFactor(scales[middle] + right.scale - scale));
      }
    }
    for (int y = 0; y < summed.length; y++) {
      if (summed[y]) {
        System.arraycopy(sums[y], 0, cell, layout.firstSlot[y], sums[y].length);
        Arrays.fill(sums[y], kernel.zero);
        summed[y] = false;
      }
    }
    kernel.apply(model.headLinks, cell, cell);
  }

  private void addSplit(double[][] left, Span right, double factor) {
    for (int i = 0; i < right.symbols.length; i++) {
      int y = right.symbols[i];
      kernel.addMultiple(sums[y], left[y], kernel.times(right.values[i], factor));
      summed[y] = true;
    }
  }

  private void addWord(WordGraph.Word word, int scale) {
    Span covers = covering(word);
    int own = kernel.scaleOf(word.weight());
    double factor =
        kernel.times(
            kernel.value(word.weight(), own),
            kernel.termFactor(Math.min(0, covers.scale + own - scale)));
    for (int i = 0; i < covers.symbols.length; i++) {
      int seed = layout.seed(covers.symbols[i]);
      cell[seed] = kernel.plus(cell[seed], kernel.times(covers.values[i], factor));
    }
  }

  /** Adds all that needs no smaller span: unary rules, empty rules and loops. */
  private void close(Loops first, Loops last) {
    if (last.extendsSpans()) {
      System.arraycopy(cell, 0, scratch, 0, scratch.length);
      kernel.apply(last.extending, scratch, scratch);
      kernel.apply(last.completing, scratch, cell);
    }
    kernel.apply(first.closureTo(last), cell, cell);
    kernel.apply(first.entering, cell, cell);
    kernel.apply(last.extending, cell, cell);
  }

  private void record(int start, int end) {
    int count = 0;
    for (int y = 0; y < layout.symbols; y++) {
      count += cell[layout.whole(y)] == kernel.zero ? 0 : 1;
    }
    int[] symbols = new int[count];
    double[] values = new double[count];
    for (int y = 0, i = 0; i < count; y++) {
      if (cell[layout.whole(y)] != kernel.zero) {
        symbols[i] = y;
        values[i++] = cell[layout.whole(y)];
        boundaries[start].starting.set(y);
      }
    }
    spans[end][start] = count == 0 ? null : new Span(symbols, values, scales[end]);
  }
}
