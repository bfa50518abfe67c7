package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.util.Components;
import dev.weft.core.util.Interrupts;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The least cost of each node of a forest. Linear time, but for cycles: see {@link CycleCosts}. */
public final class BestCosts {
  /** A bound on the relative rounding of a cost, with that of a few sums. */
  private static final double ROUNDING = 1e-15;

  private final Forest forest;
  private final IntFunction<Weight> weights;
  private final double[] costs;
  private final int[] bestEdges;

  /** By node: the sum of the negative costs in its best derivation, as a positive number. */
  private final double[] gains;

  /**
   * Solves a forest whose labels have these weights.
   *
   * @throws DivergenceException if a cycle has a negative cost
   * @throws LimitException if costs cancel so far that the result is imprecise
   */
  public BestCosts(Forest forest, IntFunction<Weight> weights) {
    this.forest = forest;
    this.weights = weights;
    costs = new double[forest.nodes()];
    bestEdges = new int[forest.nodes()];
    gains = new double[forest.nodes()];
    for (int c = 0; c < forest.componentCount(); c++) {
      Interrupts.check();
      if (forest.isCyclic(c)) {
        solve(new Cycle(forest, c));
      } else {
        solve(forest.firstNode(c));
      }
    }
    if (!forest.isEmpty()
        && ROUNDING * gains[forest.root()] > 1e-9 * Math.max(1, Math.abs(costs[forest.root()]))) {
      throw new LimitException(
          "the best cost cannot be computed to 9 digits, since far larger costs cancel in it");
    }
  }

  private double gainThrough(int label, int left, int right) {
    return Math.max(0, -labelCost(label))
        + (left < 0 ? 0 : gains[left])
        + (right < 0 ? 0 : gains[right]);
  }

  private void noteGain(int node) {
    int edge = bestEdges[node];
    gains[node] = gainThrough(forest.label(edge), forest.left(edge), forest.right(edge));
  }

  /**
   * Returns the most that an edge of a cycle may cost by itself, given the rounding of its parts.
   */
  private BigDecimal upperCost(Cycle cycle, int edge, double cost) {
    int label = cycle.label(edge);
    double size =
        Math.abs(cost) + 2 * gainThrough(label, cycle.knownLeft(edge), cycle.knownRight(edge));
    boolean fromLogarithm = label >= 0 && !weights.apply(label).hasExactCost();
    return new BigDecimal(cost).add(new BigDecimal(ROUNDING * (size + (fromLogarithm ? 0.25 : 0))));
  }

  private void solve(int node) {
    costs[node] = Double.POSITIVE_INFINITY;
    for (int e = forest.firstEdge(node); e < forest.firstEdge(node + 1); e++) {
      double cost = through(e);
      if (cost < costs[node]) {
        costs[node] = cost;
        bestEdges[node] = e;
      }
    }
    if (!(Math.abs(costs[node]) < 1e300)) {
      throw new LimitException("the cost of " + forest.name(node) + " is beyond ±1e300");
    }
    noteGain(node);
  }

  private void solve(Cycle cycle) {
    double[] edgeCosts = new double[cycle.edges];
    Arrays.setAll(
        edgeCosts,
        e -> labelCost(cycle.label(e)) + cost(cycle.knownLeft(e)) + cost(cycle.knownRight(e)));
    CycleCosts least = new CycleCosts(cycle, edgeCosts);
    for (int v = 0; v < cycle.size; v++) {
      costs[cycle.forestNode(v)] = least.costs[v];
      bestEdges[cycle.forestNode(v)] = cycle.forestEdge(least.bestEdges[v]);
    }
    if (Arrays.stream(edgeCosts).anyMatch(cost -> cost < 0)) {
      SlightGains.refuse(cycle, least, e -> upperCost(cycle, e, edgeCosts[e]));
    }
    Components order = CycleCosts.orderOf(cycle, least.bestEdges);
    IntStream.range(0, cycle.size).forEach(rank -> noteGain(cycle.forestNode(order.node(rank))));
  }

  public Forest forest() {
    return forest;
  }

  /** Returns a node's least cost, or 0 for {@link Forest#NONE}. */
  public double cost(int node) {
    return node < 0 ? 0 : costs[node];
  }

  /** Returns the edge of a node's best derivation. These edges form no cycle. */
  public int bestEdge(int node) {
    return bestEdges[node];
  }

  public double labelCost(int label) {
    return label < 0 ? 0 : weights.apply(label).cost();
  }

  /** Returns the least cost of a derivation that starts with an edge. */
  public double through(int edge) {
    return labelCost(forest.label(edge)) + cost(forest.left(edge)) + cost(forest.right(edge));
  }
}
