package dev.weft.core.solve;

import com.carrotsearch.hppc.DoubleArrayList;
import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Interrupts;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * How often each label occurs, on average, in a derivation drawn in proportion to weight.
 *
 * <p>The root occurs once, and each node hands its count to its edges by their shares. Within a
 * cyclic component that is a linear system, which is solved as a small forest of its own. This is
 * the inside-outside algorithm with the outside weights already multiplied by the inside ones.
 *
 * <p>Along a path from the root each node's own sum cancels, so a count inherits the errors of the
 * siblings on that path. Where those add up to too much, {@link PreciseSums} counts the nodes.
 */
public final class Expectations {
  private final RealSums sums;
  private final Forest forest;
  private final BitSet relevant;
  private final double[] nodeCounts;

  /** By node: its count times the relative error of its outside weight. */
  private final double[] slips;

  private Expectations(RealSums sums, BitSet relevant) {
    this.sums = sums;
    this.relevant = relevant;
    forest = sums.forest();
    nodeCounts = new double[forest.nodes()];
    slips = new double[forest.nodes()];
  }

  /**
   * Returns the expected counts by label. Only those of the wanted labels are complete. One below
   * about 1e-290 comes out as 0.
   *
   * @throws DivergenceException if a count is infinite, as in a critical grammar
   * @throws LimitException if the counts cannot be found to 9 digits
   */
  public static double[] of(RealSums sums, int labels, IntPredicate wanted) {
    double[] counts = new double[labels];
    if (sums.forest().isEmpty()) {
      return counts;
    }
    Expectations nodes = new Expectations(sums, sums.forest().nodesAbove(wanted));
    int doubtful = nodes.countInDoubles();
    if (doubtful >= 0) {
      nodes.countPrecisely(doubtful);
    }
    nodes.addLabels(counts);
    return counts;
  }

  /** Counts the nodes, and returns one whose count may be imprecise, or else -1. */
  private int countInDoubles() {
    nodeCounts[forest.root()] = 1;
    for (int c = forest.componentCount() - 1; c >= 0; c--) {
      Interrupts.check();
      int first = forest.firstNode(c);
      if (!relevant.get(first)) {
        continue;
      }
      if (forest.isCyclic(c) && !circulate(new Cycle(forest, c))) {
        return forest.firstNode(c + 1) - 1;
      }
      for (int v = first; v < forest.firstNode(c + 1); v++) {
        if (nodeCounts[v] > 0 && !handOn(v, first)) {
          return v;
        }
      }
    }
    return -1;
  }

  /** Hands a node's count to its tails in earlier components, and tells whether it is precise. */
  private boolean handOn(int node, int firstOfComponent) {
    double error = slips[node] / nodeCounts[node];
    if (!(error + sums.error(node) + sums.error(forest.root()) <= RealSums.ALLOWED_ERROR)) {
      return false;
    }
    double[] shares = sums.shares(node);
    for (int i = 0; i < shares.length; i++) {
      int left = forest.left(forest.firstEdge(node) + i);
      int right = forest.right(forest.firstEdge(node) + i);
      double count = nodeCounts[node] * shares[i];
      if (left >= 0 && left < firstOfComponent) {
        nodeCounts[left] += count;
        slips[left] += count * (error + errorOfStep(right));
      }
      if (right >= 0 && right < firstOfComponent) {
        nodeCounts[right] += count;
        slips[right] += count * (error + errorOfStep(left));
      }
    }
    return true;
  }

  private double errorOfStep(int sibling) {
    return 2 * RealSums.ROUNDING + sums.error(sibling);
  }

  /** Adds to a component's counts what its nodes hand to each other, if doubles can. */
  private boolean circulate(Cycle cycle) {
    ForestBuilder builder = new ForestBuilder(Long.MAX_VALUE);
    DoubleArrayList factors = new DoubleArrayList();
    DoubleArrayList errors = new DoubleArrayList();
    IntStream.range(0, cycle.size).forEach(v -> builder.node());
    int root = builder.node();
    for (int v = 0; v < cycle.size; v++) {
      int node = cycle.forestNode(v);
      builder.edge(root, v, Forest.NONE, Forest.NONE);
      if (nodeCounts[node] > 0) {
        builder.edge(v, Forest.NONE, Forest.NONE, factors.size());
        factors.add(nodeCounts[node]);
        errors.add(slips[node] / nodeCounts[node]);
      }
      double[] shares = sums.shares(node);
      for (int side = 0; side < 2 * shares.length; side++) {
        int e = cycle.first(v) + side / 2;
        int tail = side % 2 == 0 ? cycle.left(e) : cycle.right(e);
        if (tail >= 0 && shares[side / 2] > 0) {
          builder.edge(tail, v, Forest.NONE, factors.size());
          factors.add(shares[side / 2]);
          errors.add(
              errorOfStep(
                  side % 2 == 0
                      ? forest.right(cycle.forestEdge(e))
                      : forest.left(cycle.forestEdge(e))));
        }
      }
    }
    builder.dropUnproductive();
    Forest flows = builder.build(root, node -> cycle.name());
    Optional<RealSums> solved =
        RealSums.inDoubles(flows, label -> Weight.of(factors.get(label)), errors::get);
    for (int v = 0; solved.isPresent() && v < cycle.size; v++) {
      int node = flows.nodeBuiltAs(v);
      nodeCounts[cycle.forestNode(v)] = node < 0 ? 0 : solved.get().sum(node).probability();
      slips[cycle.forestNode(v)] = nodeCounts[cycle.forestNode(v)] * solved.get().error(node);
    }
    return solved.isPresent();
  }

  private void countPrecisely(int doubtful) {
    List<Weight> uses =
        PreciseSums.uses(forest, sums.factors(), relevant)
            .orElseThrow(
                () ->
                    new LimitException(
                        "the expected counts at "
                            + forest.name(doubtful)
                            + " cannot be computed to 9 digits: they are"
                            + " infinite or too sensitive to rounding, or the costs are too large"));
    Arrays.setAll(nodeCounts, v -> uses.get(v).probability());
  }

  private void addLabels(double[] counts) {
    for (int v = relevant.nextSetBit(0); v >= 0; v = relevant.nextSetBit(v + 1)) {
      if (Double.isInfinite(nodeCounts[v])) {
        throw new LimitException("the expected count of " + forest.name(v) + " is beyond 1e308");
      }
      double[] shares = nodeCounts[v] > 0 ? sums.shares(v) : new double[0];
      for (int i = 0; i < shares.length; i++) {
        int label = forest.label(forest.firstEdge(v) + i);
        if (label >= 0 && label < counts.length) {
          counts[label] += nodeCounts[v] * shares[i];
        }
      }
    }
    Arrays.setAll(counts, label -> counts[label] < 1e-290 ? 0 : counts[label]);
  }
}
