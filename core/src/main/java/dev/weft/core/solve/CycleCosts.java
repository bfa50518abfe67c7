package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The least costs within one cyclic component, and for each node an edge that attains its cost.
 * Following those edges never goes round a cycle.
 *
 * <p>Knuth's generalisation of Dijkstra's algorithm settles the nodes in O(e log n). Negative costs
 * can mislead it, so rounds of Bellman-Ford follow until nothing improves: one round without them,
 * and at most n with. A cycle among the chosen edges proves that there is no least cost.
 */
final class CycleCosts {
  /** A relative gain smaller than this is rounding, as in a cycle that costs 0.1 + 0.2 − 0.3. */
  private static final double ROUNDING = 1e-14;

  final double[] costs;
  final int[] bestEdges;
  private final Cycle cycle;
  private final double[] edgeCosts;

  /**
   * Solves the component.
   *
   * @throws DivergenceException if a cycle has a negative cost
   */
  CycleCosts(Cycle cycle, double[] edgeCosts) {
    this.cycle = cycle;
    this.edgeCosts = edgeCosts;
    costs = new double[cycle.size];
    bestEdges = new int[cycle.size];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    settle();
    for (int round = 0; improve(); round++) {
      Interrupts.check();
      if (round > cycle.size || formCycle(cycle, bestEdges)) {
        throw cycle.divergence();
      }
    }
  }

  private double at(int node) {
    return node < 0 ? 0 : costs[node];
  }

  double through(int edge) {
    return edgeCosts[edge] + at(cycle.left(edge)) + at(cycle.right(edge));
  }

  private void settle() {
    Groups uses =
        new Groups(
            cycle.size, 2 * cycle.edges, i -> i % 2 == 0 ? cycle.left(i / 2) : cycle.right(i / 2));
    int[] heads = new int[cycle.edges];
    double[] offers = costs.clone();
    MinHeap queue = new MinHeap();
    for (int v = 0; v < cycle.size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        heads[e] = v;
        offer(v, e, offers, queue);
      }
    }
    while (!queue.isEmpty()) {
      int v = (int) queue.pop();
      if (costs[v] == Double.POSITIVE_INFINITY) {
        costs[v] = offers[v];
        for (int i = uses.start(v); i < uses.end(v); i++) {
          offer(heads[uses.item(i) / 2], uses.item(i) / 2, offers, queue);
        }
      }
    }
  }

  private void offer(int head, int edge, double[] offers, MinHeap queue) {
    if (costs[head] == Double.POSITIVE_INFINITY && through(edge) < offers[head]) {
      offers[head] = through(edge);
      bestEdges[head] = edge;
      queue.add(offers[head], head);
    }
  }

  private boolean improve() {
    boolean improved = false;
    for (int v = 0; v < cycle.size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        double gain = costs[v] - through(e);
        if (gain > 0 && gain > ROUNDING * (Math.abs(costs[v]) + Math.abs(edgeCosts[e]) + 0.1)) {
          costs[v] = through(e);
          bestEdges[v] = e;
          improved = true;
        }
      }
    }
    return improved;
  }

  /** Returns the components of the graph from each node to the tails of a chosen edge. */
  static Components orderOf(Cycle cycle, int[] choices) {
    return Components.of(
        cycle.size,
        2 * cycle.size,
        i -> i / 2,
        i -> i % 2 == 0 ? cycle.left(choices[i / 2]) : cycle.right(choices[i / 2]));
  }

  static boolean formCycle(Cycle cycle, int[] choices) {
    return IntStream.range(0, cycle.size)
            .anyMatch(v -> cycle.left(choices[v]) == v || cycle.right(choices[v]) == v)
        || orderOf(cycle, choices).count() < cycle.size;
  }
}
