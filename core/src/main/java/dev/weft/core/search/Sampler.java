package dev.weft.core.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.util.Interrupts;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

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

    /** By edge, its left tail and then its right one: the choice there, once it has been drawn. */
    final @Nullable Choice[] tails;

    Choice(Edges edges) {
      this.edges = edges;
      totals = new double[edges.size()];
      tails = new Choice[2 * edges.size()];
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
    Deque<Choice> open = new ArrayDeque<>(List.of(choiceAt(forest.root())));
    while (!open.isEmpty()) {
      Interrupts.check();
      Choice choice = open.pop();
      int edge = choice.pick(random);
      if (choice.edges.label(edge) >= 0) {
        labels.add(choice.edges.label(edge));
      }
      if (labels.size() > Derivation.MOST_STEPS) {
        throw Derivation.tooLong();
      }
      push(open, choice, 2 * edge + 1, choice.edges.right(edge));
      push(open, choice, 2 * edge, choice.edges.left(edge));
    }
    return labels.toArray();
  }

  private void push(Deque<Choice> open, Choice parent, int tail, long node) {
    if (node >= 0) {
      Choice known = parent.tails[tail];
      parent.tails[tail] = known != null ? known : choiceAt(node);
      open.push(parent.tails[tail]);
    }
  }

  private Choice choiceAt(long node) {
    if (!choices.containsKey(node)) {
      choices.put(node, new Choice(forest.edges(node)));
    }
    return choices.get(node);
  }
}
