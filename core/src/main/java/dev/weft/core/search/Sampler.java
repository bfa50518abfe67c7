package dev.weft.core.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.util.Interrupts;
import java.util.random.RandomGenerator;

/**
 * Draws derivations in proportion to weight, from the top down: each node picks an edge by its
 * share of the node's sum. A draw takes a binary search for each of its edges.
 */
public final class Sampler {
  private final CostedForest forest;
  private final LongObjectHashMap<Choice> choices = new LongObjectHashMap<>();

  /** A node's edges, and the running totals of their weights. */
  private static final class Choice {
    final Edges edges;
    final double[] totals;

    Choice(Edges edges) {
      this.edges = edges;
      totals = new double[edges.size()];
      for (int e = 0; e < totals.length; e++) {
        totals[e] =
            (e == 0 ? 0 : totals[e - 1]) + Math.exp(edges.cost(edges.best()) - edges.cost(e));
      }
    }

    int pick(RandomGenerator random) {
      int low = 0;
      int high = totals.length - 1;
      double point = high == 0 ? 0 : random.nextDouble() * totals[high];
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (totals[middle] > point) {
          high = middle;
        } else {
          low = middle + 1;
        }
      }
      return low;
    }
  }

  /** Prepares to draw from a forest that has a root, and whose costs are those of sums. */
  public Sampler(CostedForest forest) {
    this.forest = forest;
  }

  /**
   * Returns the labels of one derivation, in the order of {@link Derivation#labels}.
   *
   * @throws LimitException if it grows too long, as it can near a critical point
   */
  public int[] draw(RandomGenerator random) {
    IntArrayList labels = new IntArrayList();
    LongArrayList open = LongArrayList.from(forest.root());
    while (!open.isEmpty()) {
      Interrupts.check();
      long node = open.removeLast();
      if (node < 0) {
        continue;
      }
      Choice choice = choices.get(node);
      if (choice == null) {
        choice = new Choice(forest.edges(node));
        choices.put(node, choice);
      }
      int edge = choice.pick(random);
      if (choice.edges.label(edge) >= 0) {
        labels.add(choice.edges.label(edge));
      }
      if (labels.size() > Derivation.MOST_STEPS) {
        throw Derivation.tooLong();
      }
      open.add(choice.edges.right(edge), choice.edges.left(edge));
    }
    return labels.toArray();
  }
}
