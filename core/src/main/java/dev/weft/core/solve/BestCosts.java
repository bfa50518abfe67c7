package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.util.Interrupts;
import java.util.Arrays;
import java.util.function.IntFunction;

/** The least cost of each node of a forest. Linear time, but for cycles: see {@link CycleCosts}. */
public final class BestCosts {
  private final Forest forest;
  private final IntFunction<Weight> weights;
  private final double[] costs;
  private final int[] bestEdges;

  /**
   * Solves a forest whose labels have these weights.
   *
   * @throws DivergenceException if a cycle has a negative cost
   */
  public BestCosts(Forest forest, IntFunction<Weight> weights) {
    this.forest = forest;
    this.weights = weights;
    costs = new double[forest.nodes()];
    bestEdges = new int[forest.nodes()];
    for (int c = 0; c < forest.componentCount(); c++) {
      Interrupts.check();
      if (forest.isCyclic(c)) {
        solve(new Cycle(forest, c));
      } else {
        solve(forest.firstNode(c));
      }
    }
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
