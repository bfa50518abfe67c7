package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.fst.construction.Labels;
import dev.weft.fst.machine.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The weight of each symbol between each two positions of a machine, in one kernel. It takes time
 * cubic in the positions, and memory quadratic. No edges are stored: {@link ChartForest} finds the
 * few that the best analyses need again.
 */
public final class Chart {
  final Model model;
  final WordGraph graph;
  final RowParser parser;

  /** By end and then start. */
  private final @Nullable Span[][] spans;

  /** A way to cover a whole path: from an initial position to another, then by ε-arcs to an end. */
  record Sentence(int start, int end, int finalState, int label, Weight weight) {}

  /**
   * Fills the chart.
   *
   * @param labels the labels of the positions' machine, which reads the model's bundles
   * @param weights the weight of each label
   * @throws Unsuitable if this kernel cannot be exact here
   */
  public Chart(Model model, Positions positions, Labels labels, IntFunction<Weight> weights) {
    this.model = model;
    graph = new WordGraph(model, positions, labels, weights);
    spans = new Span[positions.count()][];
    Arrays.setAll(spans, Span[]::new);
    parser = new RowParser(model, graph, spans);
    for (int start = positions.count() - 2; start >= 0; start--) {
      parser.fill(start);
    }
  }

  public Labels labels() {
    return graph.labels;
  }

  /** Returns a span between two positions, or null if no symbol covers it or the two are one. */
  @Nullable Span span(int start, int end) {
    return start == end ? null : spans[end][start];
  }

  /** Returns a symbol's value over a span, at the span's scale. */
  double value(int start, int end, int symbol) {
    if (start == end) {
      return graph.loops[start].symbols[symbol];
    }
    Span span = spans[end][start];
    return span == null ? model.kernel.zero : span.value(symbol, model.kernel.zero);
  }

  List<Sentence> sentences() {
    List<Sentence> sentences = new ArrayList<>();
    Machine machine = graph.positions.machine;
    for (int initial : machine.initials()) {
      int start = graph.positions.positionOf[initial];
      for (int end = start; end < spans.length; end++) {
        Span span = span(start, end);
        Weight covered = model.kernel.weight(value(start, end, 0), span == null ? 0 : span.scale);
        for (Map.Entry<Integer, Weight> gap : graph.gaps.get(end).entrySet()) {
          if (!covered.isZero() && machine.isFinal(gap.getKey())) {
            int label = graph.labels.ends(initial, gap.getKey());
            sentences.add(
                new Sentence(
                    start,
                    end,
                    gap.getKey(),
                    label,
                    covered.times(gap.getValue()).times(graph.weight(label))));
          }
        }
      }
    }
    return sentences;
  }

  /** Returns the total of all analyses. */
  public Weight total() {
    return totals().values().stream().reduce(Weight.ZERO, model.kernel.semiring()::plus);
  }

  /** Returns, for each final state that has any, the total of the analyses that end there. */
  public Map<Integer, Weight> totals() {
    Map<Integer, Weight> totals = new TreeMap<>();
    sentences().forEach(s -> totals.merge(s.finalState, s.weight, model.kernel.semiring()::plus));
    return totals;
  }
}
