package dev.weft.fst.chart;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.Weight;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Pairs;
import dev.weft.fst.words.WordDerivatives;
import dev.weft.fst.words.WordGraph;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The derivative of a chart of sums, given that of each rule and word: the second half of the
 * expectation semiring (Eisner 2002). One pass serves all totals, where each would need an outside
 * pass of its own. By the product rule,
 *
 * <pre>  sums′ = waiting′ S + waiting S′,   waiting′[X,Y] = Σ weight sums′[π] + weight′ sums[π].
 * </pre>
 *
 * <p>In each span, a diagonal one too, that is linear in S′ with the same L as the span itself has.
 * So its {@link Closure} solves it. Each derivative has the unit of its value.
 */
public final class Derivatives {
  private final Chart chart;
  private final WordGraph graph;
  private final ChartGrammar grammar;
  private final Kernel kernel;
  private final Recurrence recurrence;
  private final ChartGrammar rules;
  private final Plans rulePlans;
  private final WordDerivatives words;

  /** By end and then start. */
  private final @Nullable Span[][] spans;

  /** By block: waiting′ of its diagonal span. */
  private final double[][][] diagonals;

  private final LongObjectHashMap<Cell> scratch = new LongObjectHashMap<>();

  /** S′ and waiting′ of one span. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Solved(Span span, double[][] waiting) {}

  private Derivatives(Chart chart, ChartGrammar rules, WordDerivatives words) {
    this.chart = chart;
    this.rules = rules;
    this.words = words;
    graph = chart.graph;
    grammar = chart.grammar;
    kernel = grammar.kernel;
    recurrence = new Recurrence(grammar);
    rulePlans = chart.plans.with(rules);
    spans = new Span[graph.blocks()][graph.blocks()];
    diagonals = new double[graph.blocks()][][];
  }

  /**
   * Returns the derivative of each of {@link Roots#totalsByFinalState}.
   *
   * @param rules the chart's grammar with the derivatives as its weights
   */
  public static Map<Integer, Weight> byFinalState(
      Roots roots, ChartGrammar rules, WordDerivatives words) {
    Derivatives pass = new Derivatives(roots.chart, rules, words);
    pass.solveDiagonals();
    for (int start = pass.graph.blocks() - 2; start >= 0; start--) {
      pass.solveRow(start);
    }
    Map<Integer, Weight> sums = new TreeMap<>();
    for (Roots.Root root : roots.roots) {
      sums.merge(roots.finalState(root), pass.of(root), Weight::plus);
    }
    return sums;
  }

  private Weight of(Roots.Root root) {
    int start = graph.blockOf(root.from());
    int end = graph.blockOf(root.to());
    Span span = Objects.requireNonNull(spans[end][start]);
    int at = span.find(0, root.from() - graph.first(start), root.to() - graph.first(end));
    WeightArray inside = new WeightArray(false, 1);
    if (at >= 0) {
      kernel.addTo(inside, 0, span.values[at], span.scale);
    }
    Weight ends =
        words
            .start(root.from())
            .times(root.after())
            .plus(root.before().times(words.ending(root.to(), root.ending())));
    return root.before().times(inside.get(0)).times(root.after()).plus(root.inside().times(ends));
  }

  /** Blocks of one kind, with the same derivatives of their words, are solved once. */
  private void solveDiagonals() {
    Map<List<?>, Solved> known = new HashMap<>();
    for (int block = 0; block < graph.blocks(); block++) {
      int size = graph.size(block);
      double[] seeds = seeds(block, block);
      for (int head = 0; head < grammar.layout.symbols; head++) {
        for (int p = 0; p < size && !rules.emptyRules.isZero(head); p++) {
          kernel.addAt(
              seeds,
              (p * grammar.layout.symbols + head) * size + p,
              kernel.value(rules.emptyRules, head, 0));
        }
      }
      int own = block;
      Solved solved =
          known.computeIfAbsent(
              List.of(chart.loops[block], DoubleArrayList.from(seeds)),
              key ->
                  complete(own, own, new Cell(grammar, size, size), chart.loops[own].cell, seeds));
      spans[block][block] = solved.span;
      diagonals[block] = solved.waiting;
    }
  }

  private double[] seeds(int start, int end) {
    return chart.words(start, end, chart.unit(start, end), words::words);
  }

  private void solveRow(int start) {
    Row row = new Row(chart, start, false);
    double[][] waiting = new double[graph.positions()][];
    System.arraycopy(diagonals[start], 0, waiting, graph.first(start), graph.size(start));
    for (int end = start + 1; end < graph.blocks(); end++) {
      Cell values = row.cell(end);
      if (values == null) {
        continue;
      }
      Interrupts.check();
      recurrence.waitHooks(values, chart.plans.at(end));
      Cell cell =
          new Cell(
              values.width,
              room(values, 0).sums,
              Cell.zeros(grammar, values.width, values.height()));
      cell.fillSums(chart.plans.at(end), kernel.zero);
      addTerms(row, end, cell, waiting, false);
      addTerms(row, end, cell, row.waiting, true);
      Solved solved = complete(start, end, cell, values, seeds(start, end));
      spans[end][start] = solved.span;
      System.arraycopy(solved.waiting, 0, waiting, graph.first(end), graph.size(end));
    }
  }

  /** Adds waiting′(I,K) S(K,J) for I ≤ K &lt; J, or else waiting(I,K) S′(K,J) for I &lt; K ≤ J. */
  private void addTerms(Row row, int end, Cell cell, double[][] left, boolean rightIsDerived) {
    Terms terms = chart.terms(cell.height());
    double unit = chart.unit(row.start, end);
    for (int i = 0; i < row.ends.size(); i++) {
      int middle = rightIsDerived ? row.ends.get(i) : i == 0 ? row.start : row.ends.get(i - 1);
      Span right = rightIsDerived ? spans[end][middle] : chart.span(middle, end);
      if (right != null && right.symbols.length > 0) {
        recurrence.multiply(
            cell,
            left,
            graph.first(middle),
            right,
            row.factor(middle, right, unit),
            Recurrence.Slots.ALL,
            terms);
      }
    }
    recurrence.multiply(cell, left, terms, Recurrence.Slots.ALL);
  }

  /**
   * Adds the terms of the rules' own derivatives to a cell that has all other known ones, and
   * solves.
   */
  private Solved complete(int start, int end, Cell cell, Cell values, double[] seeds) {
    Plan plan = start == end ? grammar.fullPlan() : chart.plans.at(end);
    Cell own = new Cell(cell.width, values.sums, Cell.zeros(grammar, cell.width, cell.height()));
    recurrence.waitHooks(own, start == end ? rules.fullPlan() : rulePlans.at(end));
    recurrence.multiply(cell, own.waiting, chart.loops[end].terms, Recurrence.Slots.ALL);
    Closure closure = chart.closure(start, end);
    Cell spare = new Cell(cell.width, room(cell, 1).sums, cell.waiting);
    double[] all = closure.seeds(cell, spare, plan);
    kernel.addMultiple(all, 0, all.length, seeds, kernel.one);
    double[] dense = closure.close(all, chart.isInverted(start, end)).symbols();
    double unit = chart.unit(start, end);
    double scale = Objects.requireNonNull(chart.span(start, end)).scale;
    Span span =
        new Span(kernel, dense, cell.width, cell.height(), kernel.power(unit - scale), scale);
    closure.finish(cell, plan, span, kernel.power(scale - unit), chart.terms(cell.height()));
    recurrence.waitHooks(cell, plan);
    for (int q = 0; q < cell.height(); q++) {
      kernel.addMultiple(cell.waiting[q], 0, cell.waiting[q].length, own.waiting[q], kernel.one);
    }
    return new Solved(span, cell.waiting);
  }

  /** Returns one of two cells of some shape, whose sums no span needs once it is complete. */
  private Cell room(Cell shape, int which) {
    long key = Pairs.of(shape.width, 2 * shape.height() + which);
    if (!scratch.containsKey(key)) {
      scratch.put(key, new Cell(grammar, shape.width, shape.height()));
    }
    return scratch.get(key);
  }
}
