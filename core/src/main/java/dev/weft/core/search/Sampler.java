package dev.weft.core.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.LimitException;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.RealSums;
import dev.weft.core.util.Interrupts;
import java.util.random.RandomGenerator;

/**
 * Draws derivations in proportion to weight, from the top down: each node picks an edge by its
 * share of the node's sum. A draw takes a binary search for each of its edges.
 */
public final class Sampler {
  private final RealSums sums;
  private final Forest forest;

  /** For each node met so far, the running totals of its edges' shares. */
  private final double[][] totals;

  /** Prepares to draw from a forest that is not empty. */
  public Sampler(RealSums sums) {
    this.sums = sums;
    forest = sums.forest();
    totals = new double[forest.nodes()][];
  }

  /**
   * Returns the labels of one derivation, in the order of {@link Derivation#labels}.
   *
   * @throws LimitException if it grows too long, as it can near a critical point
   */
  public int[] draw(RandomGenerator random) {
    IntArrayList labels = new IntArrayList();
    IntStack open = IntStack.from(forest.root());
    while (!open.isEmpty()) {
      Interrupts.check();
      int node = open.pop();
      if (node < 0) {
        continue;
      }
      int edge = forest.firstEdge(node) + choose(node, random);
      if (forest.label(edge) >= 0) {
        labels.add(forest.label(edge));
      }
      if (labels.size() > Derivation.MOST_STEPS) {
        throw Derivation.tooLong();
      }
      open.push(forest.right(edge), forest.left(edge));
    }
    return labels.toArray();
  }

  private int choose(int node, RandomGenerator random) {
    if (totals[node] == null) {
      totals[node] = sums.shares(node);
      for (int i = 1; i < totals[node].length; i++) {
        totals[node][i] += totals[node][i - 1];
      }
    }
    double[] running = totals[node];
    int low = 0;
    int high = running.length - 1;
    double point = high == 0 ? 0 : random.nextDouble() * running[high];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (running[middle] > point) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
