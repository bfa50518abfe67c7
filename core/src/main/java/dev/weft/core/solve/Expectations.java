package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Interrupts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * How often each label occurs, on average, in a derivation drawn in proportion to weight.
 *
 * <p>The root occurs once, and each node hands its count to its edges by their shares. Within a
 * cyclic component that is a linear system, which is solved as a small forest of its own. This is
 * the inside-outside algorithm with the outside weights already multiplied by the inside ones.
 */
public final class Expectations {
  /** Beyond this, rounding in the sums leaves a count with fewer than 9 right digits. */
  private static final double LARGEST_GROWTH = 1e7;

  private final RealSums sums;
  private final Forest forest;
  private final double[] nodeCounts;

  private Expectations(RealSums sums, double[] entering) {
    this.sums = sums;
    forest = sums.forest();
    nodeCounts = entering;
  }

  /**
   * Returns the expected counts by label. Only those of the wanted labels are complete. One below
   * about 1e-300 comes out as 0.
   *
   * @throws DivergenceException if a count is infinite, as in a critical grammar
   * @throws LimitException if the forest is so nearly critical that the counts would be imprecise
   */
  public static double[] of(RealSums sums, int labels, IntPredicate wanted) {
    double[] entering = new double[sums.forest().nodes()];
    if (!sums.forest().isEmpty()) {
      entering[sums.forest().root()] = 1;
    }
    return new Expectations(sums, entering).count(labels, sums.forest().nodesAbove(wanted));
  }

  /** Does the same for all labels, where each node is derived so often from outside the forest. */
  public static double[] from(double[] entering, RealSums sums, int labels) {
    return new Expectations(sums, entering.clone())
        .count(labels, sums.forest().nodesAbove(label -> true));
  }

  private double[] count(int labels, BitSet relevant) {
    double[] counts = new double[labels];

    for (int c = forest.componentCount() - 1; c >= 0; c--) {
      Interrupts.check();
      if (!relevant.get(forest.firstNode(c))) {
        continue;
      }
      if (forest.isCyclic(c)) {
        circulate(new Cycle(forest, c));
      }
      int first = forest.firstNode(c);
      for (int v = first; v < forest.firstNode(c + 1); v++) {
        double[] shares = sums.shares(v);
        for (int i = 0; i < shares.length; i++) {
          int e = forest.firstEdge(v) + i;
          double count = nodeCounts[v] * shares[i];
          add(counts, forest.label(e), labels, count);
          add(nodeCounts, forest.left(e), first, count);
          add(nodeCounts, forest.right(e), first, count);
        }
      }
    }
    return counts;
  }

  private static void add(double[] counts, int index, int below, double count) {
    if (index >= 0 && index < below) {
      counts[index] += count;
    }
  }

  /** Adds to a component's counts what its nodes hand to each other. */
  private void circulate(Cycle cycle) {
    ForestBuilder builder = new ForestBuilder(Long.MAX_VALUE);
    List<Weight> factors = new ArrayList<>();
    IntStream.range(0, cycle.size).forEach(v -> builder.node());
    int root = builder.node();
    double entering = 0;
    for (int v = 0; v < cycle.size; v++) {
      builder.edge(root, v, Forest.NONE, Forest.NONE);
      entering += nodeCounts[cycle.forestNode(v)];
      link(builder, factors, v, Forest.NONE, nodeCounts[cycle.forestNode(v)]);
      double[] shares = sums.shares(cycle.forestNode(v));
      for (int i = 0; i < shares.length; i++) {
        link(builder, factors, cycle.left(cycle.first(v) + i), v, shares[i]);
        link(builder, factors, cycle.right(cycle.first(v) + i), v, shares[i]);
      }
    }
    builder.dropUnproductive();
    Forest flows = builder.build(root, node -> cycle.name());
    RealSums solved = new RealSums(flows, factors::get);
    for (int v = 0; v < cycle.size; v++) {
      int node = flows.nodeBuiltAs(v);
      nodeCounts[cycle.forestNode(v)] = node < 0 ? 0 : solved.sum(node).probability();
      if (nodeCounts[cycle.forestNode(v)] > LARGEST_GROWTH * entering) {
        throw new LimitException(
            "the expected counts are infinite or too large to compute: the cycle through "
                + cycle.name()
                + " is gone round more than ten million times on average");
      }
    }
  }

  private static void link(
      ForestBuilder builder, List<Weight> factors, int to, int from, double factor) {
    if (to >= 0 && factor > 0) {
      builder.edge(to, from, Forest.NONE, factors.size());
      factors.add(Weight.of(factor));
    }
  }
}
