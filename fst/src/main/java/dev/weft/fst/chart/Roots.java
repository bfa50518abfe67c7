package dev.weft.fst.chart;

import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.words.ChartFailure;
import dev.weft.fst.words.WordGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The ways in which the start symbol covers a whole path of a filled chart, their total, and how
 * far that can be trusted.
 */
public final class Roots {
  /** A total is promised to this relative error. */
  public static final double TOLERANCE = 1e-9;

  /** Beyond this, a double holds neither a cost nor an exponent precisely enough. */
  private static final double LARGEST_COST = 1e6;

  final Chart chart;
  final List<Root> roots = new ArrayList<>();
  private final Semiring<Weight> semiring;
  private final Weight total;
  private double roundings;

  /** log₂ of a bound on what underflow has lost of the total. */
  private double noise = Scaling.NONE;

  /** The same for the analyses that stop at each final state of the back. */
  private final Map<Integer, Double> noiseByState = new HashMap<>();

  /**
   * A path starts at a position, the start symbol leads to another, and one of its endings follows.
   *
   * @param ending the entry among {@link WordGraph#endings}
   * @param before the initial weight
   * @param inside the start symbol's weight
   * @param after the ending's weight
   */
  record Root(int from, int to, int ending, Weight before, Weight inside, Weight after) {
    Weight weight() {
      return before.times(inside).times(after);
    }
  }

  /**
   * Finds the roots.
   *
   * @throws ChartFailure if the total is too extreme to be precise
   */
  public Roots(Chart chart) {
    this.chart = chart;
    WordGraph graph = chart.graph;
    semiring = chart.grammar.kernel.picksBest() ? Semirings.VITERBI : Semirings.REAL;
    Entries starts = graph.starts();
    for (int s = 0; s < starts.size(); s++) {
      for (int to = graph.first(graph.blockOf(starts.index(s))); to < graph.positions(); to++) {
        if (graph.endings(to).size() > 0) {
          add(starts.index(s), to, starts.weights.get(s));
        }
      }
    }
    total = roots.stream().map(Root::weight).reduce(Weight.ZERO, this::plus);
    if (!total.isZero() && Math.abs(total.cost()) > LARGEST_COST) {
      throw new ChartFailure("the total's cost is so large that it hides small ones");
    }
  }

  /** Best weights are compared by cost, which keeps more digits than the rounded value. */
  private Weight plus(Weight a, Weight b) {
    return semiring.equals(Semirings.REAL) ? a.plus(b) : b.cost() < a.cost() ? b : a;
  }

  private void add(int from, int to, Weight before) {
    WordGraph graph = chart.graph;
    int start = graph.blockOf(from);
    int end = graph.blockOf(to);
    Span span = chart.span(start, end);
    if (span == null) {
      return;
    }
    Chart.Solved solved = start == end ? null : chart.solved(start, end);
    double lost = solved == null ? Scaling.noiseOf(chart.loops[start]) : solved.sizes().noise();
    WeightArray inside = new WeightArray(chart.grammar.kernel.picksBest(), 1);
    int at = span.find(0, from - graph.first(start), to - graph.first(end));
    if (at >= 0) {
      chart.grammar.kernel.addTo(inside, 0, span.values[at], span.scale);
    }
    Entries endings = graph.endings(to);
    for (int e = 0; e < endings.size(); e++) {
      Weight after = endings.weights.get(e);
      if (lost != Scaling.NONE) {
        double here = lost - (before.cost() + after.cost()) / Math.log(2);
        noise = Scaling.sum(noise, here);
        noiseByState.merge(graph.finalState(endings.index(e)), here, Scaling::sum);
      }
      if (!inside.isZero(0)) {
        roots.add(new Root(from, to, e, before, inside.get(0), after));
        roundings =
            Math.max(
                roundings, solved == null ? chart.roundingsOfLoops(start) : solved.roundings());
      }
    }
  }

  /** Returns the largest size of any cost in the chart. */
  public double largestCost() {
    return chart.costs().map(Math::abs).max().orElse(0);
  }

  /** Returns the total of all analyses. */
  public Weight total() {
    return total;
  }

  /** Returns, for each final state of the back that has any, the total of those that stop there. */
  public Map<Integer, Weight> totalsByFinalState() {
    Map<Integer, Weight> totals = new TreeMap<>();
    for (Root root : roots) {
      totals.merge(finalState(root), root.weight(), this::plus);
    }
    return totals;
  }

  int finalState(Root root) {
    return chart.graph.finalState(chart.graph.endings(root.to).index(root.ending));
  }

  public WordGraph graph() {
    return chart.graph;
  }

  public Kernel kernel() {
    return chart.grammar.kernel;
  }

  /**
   * Checks that underflow has lost no more than a share of the total.
   *
   * @throws ChartFailure if it may have
   */
  public void requireComplete(double share) {
    requireBelow(noise, total, share);
  }

  /** Tells whether underflow has lost nothing of the total. */
  boolean isComplete() {
    return noise == Scaling.NONE;
  }

  /** Does {@link #requireComplete} for each of {@link #totalsByFinalState}. */
  public void requireCompleteByState(double share) {
    Map<Integer, Weight> totals = totalsByFinalState();
    noiseByState.forEach(
        (state, lost) -> requireBelow(lost, totals.getOrDefault(state, Weight.ZERO), share));
  }

  private static void requireBelow(double lost, Weight sum, double share) {
    if (lost != Scaling.NONE && !(lost * Math.log(2) <= Math.log(share) - sum.cost())) {
      throw ChartFailure.outOfRange();
    }
  }

  /** Returns the relative error of one operation on the way to a sum of some cost. */
  private double rounding(double cost) {
    return chart.grammar.kernel.isScaled()
        ? FixedPoint.ROUNDING
        : FixedPoint.ROUNDING
            * Math.max(1, Math.abs(cost) - 2 * chart.costs().reduce(0, Math::min));
  }

  /**
   * Returns a first-order bound on the relative error of a sum of some cost. It takes the worst
   * case in each span, so it is often far too large: see {@link #errorOfStep}.
   */
  public double error(double cost) {
    return rounding(cost) * (roundings + chart.graph.roundings() + FixedPoint.STEP);
  }

  /** Returns the same bound for expected counts. */
  public double errorOfCounts() {
    return error(total.cost()) + rounding(total.cost()) * chart.roundingsOfCounting();
  }

  /**
   * Returns a backward error: each answer is exact for rules and words that are off by no more than
   * this. What that does to an answer can be measured, by filling a chart with a penalty.
   */
  public double errorOfStep(double cost) {
    return rounding(cost) * (FixedPoint.WORST_STEP + chart.graph.roundings());
  }
}
