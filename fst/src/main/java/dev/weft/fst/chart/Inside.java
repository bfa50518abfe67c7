package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.solve.Entries;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.words.ChartFailure;
import dev.weft.fst.words.WordGraph;
import java.util.BitSet;
import java.util.Objects;

/** The inside pass: solves a chart's spans, row by row from the last, and each from the left. */
final class Inside {
  private final Chart chart;
  private final WordGraph graph;
  private final ChartGrammar grammar;
  private final Kernel kernel;
  private final int symbols;

  private final Filler filler;

  /** The blocks after the row's start, so far, in which a span that is not empty ends. */
  private final IntArrayList ends = new IntArrayList();

  Inside(Chart chart, Filler filler) {
    this.chart = chart;
    this.filler = filler;
    graph = chart.graph;
    grammar = chart.grammar;
    kernel = grammar.kernel;
    symbols = grammar.layout.symbols;
  }

  /** Solves the spans from a block to those that it can reach. */
  void solveRow(int start, BitSet reachable) {
    filler.startRow(start);
    ends.elementsCount = 0;
    for (int end = reachable.nextSetBit(start + 1); end >= 0; end = reachable.nextSetBit(end + 1)) {
      Interrupts.check();
      try {
        solve(start, end);
      } catch (ChartFailure failure) {
        throw chart.located(failure, start, end);
      }
    }
  }

  private void solve(int start, int end) {
    Scaling scaling = new Scaling();
    double inherited = noteSplits(start, end, scaling);
    boolean hasWords = noteWords(start, end, scaling);
    if (inherited < 0 && !hasWords) {
      return;
    }
    double unit = kernel.isScaled() ? scaling.unit() : 0;
    double[] seeds = filler.seeds(ends, end, unit);
    if (hasWords) {
      kernel.addMultiple(seeds, 0, seeds.length, chart.words(start, end, unit), kernel.one);
    }
    Closure closure = chart.closure(start, end);
    Closure.Closed closed = closure.close(seeds, chart.isInverted(start, end));
    Scaling.Extremes ofSymbols = new Scaling.Extremes();
    if (kernel.isScaled()) {
      ofSymbols.see(closed.symbols(), 0, closed.symbols().length);
    }
    double shift = ofSymbols.top() == Scaling.NONE ? 0 : ofSymbols.top();
    Span span =
        new Span(
            kernel,
            closed.symbols(),
            graph.size(start),
            graph.size(end),
            kernel.power(-shift),
            unit + shift);
    boolean hasPrefix = filler.finish(end, span, unit);
    Scaling.Sizes sizes =
        kernel.isScaled()
            ? scaling.finish(grammar, closure, closed.leastExponent(), ofSymbols, filler.prefixes())
            : Scaling.Sizes.UNSCALED;
    if (kernel.isScaled() ? sizes.top() != Scaling.NONE : span.symbols.length > 0 || hasPrefix) {
      double roundings =
          Math.max(inherited, hasWords ? graph.roundings() : 0)
              + chart.roundingsOfClosing(start, end, closed.steps());
      chart.put(start, end, new Chart.Solved(span, sizes, roundings, filler.add(end)));
      ends.add(end);
    }
  }

  /** Returns the most roundings in the two sides of a split, or -1 if there is no split. */
  private double noteSplits(int start, int end, Scaling scaling) {
    double most = -1;
    for (int i = 0; i < ends.size(); i++) {
      int middle = ends.buffer[i];
      Chart.Solved right = chart.solved(middle, end);
      if (right != null
          && (right.span().symbols.length > 0 || right.sizes().noise() != Scaling.NONE)) {
        Chart.Solved left = Objects.requireNonNull(chart.solved(start, middle));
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
}
