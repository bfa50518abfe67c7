package dev.weft.core.solve;

import com.carrotsearch.hppc.DoubleArrayList;
import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Interrupts;
import java.util.ArrayList;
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
  private final WeightArray nodeCounts;

  /** By node: its count times the relative error of its outside weight. */
  private final WeightArray slips;

  /** The shares of one node's edges. */
  private final WeightArray shares = new WeightArray(false, 1);

  private Expectations(RealSums sums, BitSet relevant) {
    this.sums = sums;
    this.relevant = relevant;
    forest = sums.forest();
    nodeCounts = new WeightArray(false, forest.nodes());
    slips = new WeightArray(false, forest.nodes());
  }

  /**
   * Returns the expected counts by label. Only those of the wanted labels are complete.
   *
   * @throws DivergenceException if a count is infinite, as in a critical grammar
   * @throws LimitException if the counts cannot be found to 9 digits
   */
  public static WeightArray of(RealSums sums, int labels, IntPredicate wanted) {
    WeightArray counts = new WeightArray(false, labels);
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
    nodeCounts.add(forest.root(), Weight.ONE);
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
        if (!nodeCounts.isZero(v) && !handOn(v, first)) {
          return v;
        }
      }
    }
    return -1;
  }

  /** Hands a node's count to its tails in earlier components, and tells whether it is precise. */
  private boolean handOn(int node, int firstOfComponent) {
    double error = slips.ratio(node, nodeCounts, node);
    if (!(error + sums.error(node) + sums.error(forest.root()) <= RealSums.ALLOWED_ERROR)) {
      return false;
    }
    for (int i = 0, edges = sums.shares(node, shares); i < edges; i++) {
      int left = forest.left(forest.firstEdge(node) + i);
      int right = forest.right(forest.firstEdge(node) + i);
      shares.setProduct(i, shares, i, nodeCounts, node);
      if (left >= 0 && left < firstOfComponent) {
        nodeCounts.add(left, shares, i);
        slips.addMultiple(left, shares, i, error + errorOfStep(right));
      }
      if (right >= 0 && right < firstOfComponent) {
        nodeCounts.add(right, shares, i);
        slips.addMultiple(right, shares, i, error + errorOfStep(left));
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
    List<Weight> factors = new ArrayList<>();
    DoubleArrayList errors = new DoubleArrayList();
    IntStream.range(0, cycle.size).forEach(v -> builder.node());
    int root = builder.node();
    for (int v = 0; v < cycle.size; v++) {
      int node = cycle.forestNode(v);
      builder.edge(root, v, Forest.NONE, Forest.NONE);
      if (!nodeCounts.isZero(node)) {
        builder.edge(v, Forest.NONE, Forest.NONE, factors.size());
        factors.add(nodeCounts.get(node));
        errors.add(slips.ratio(node, nodeCounts, node));
      }
      for (int side = 0, edges = sums.shares(node, shares); side < 2 * edges; side++) {
        int e = cycle.first(v) + side / 2;
        int tail = side % 2 == 0 ? cycle.left(e) : cycle.right(e);
        if (tail >= 0 && !shares.isZero(side / 2)) {
          builder.edge(tail, v, Forest.NONE, factors.size());
          factors.add(shares.get(side / 2));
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
    Optional<RealSums> solved = RealSums.inDoubles(flows, factors::get, errors::get);
    for (int v = 0; solved.isPresent() && v < cycle.size; v++) {
      int node = flows.nodeBuiltAs(v);
      set(
          cycle.forestNode(v),
          node < 0 ? Weight.ZERO : solved.get().sum(node),
          solved.get().error(node));
    }
    return solved.isPresent();
  }

  private void set(int node, Weight count, double error) {
    nodeCounts.clear(node);
    nodeCounts.add(node, count);
    slips.clear(node);
    slips.addMultiple(node, nodeCounts, node, error);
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
    IntStream.range(0, forest.nodes()).forEach(v -> set(v, uses.get(v), 0));
  }

  private void addLabels(WeightArray counts) {
    for (int v = relevant.nextSetBit(0); v >= 0; v = relevant.nextSetBit(v + 1)) {
      for (int i = 0, edges = nodeCounts.isZero(v) ? 0 : sums.shares(v, shares); i < edges; i++) {
        int label = forest.label(forest.firstEdge(v) + i);
        if (label >= 0 && label < counts.size()) {
          counts.addProduct(label, nodeCounts, v, shares, i);
        }
      }
    }
  }
}
