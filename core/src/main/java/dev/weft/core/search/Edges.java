package dev.weft.core.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.forest.Forest;

/** The edges of one node of a {@link CostedForest}, with the cost through each. */
public final class Edges {
  /** For each edge: its left tail, its right tail and its label. */
  private final LongArrayList parts = new LongArrayList(3);

  /** For each edge: its label's cost, and the cost through it. */
  private final DoubleArrayList costs = new DoubleArrayList(2);

  private int best = -1;

  /** Adds an edge, unless no derivation starts with it. A missing tail is {@link Forest#NONE}. */
  public void add(long left, long right, int label, double labelCost, double cost) {
    if (cost < Double.POSITIVE_INFINITY) {
      best = best < 0 || cost < cost(best) ? size() : best;
      parts.add(left, right);
      parts.add(label);
      costs.add(labelCost, cost);
    }
  }

  /** Overrides which of the edges that tie for the least cost comes first. */
  void prefer(int edge) {
    best = edge;
  }

  int size() {
    return costs.size() / 2;
  }

  int best() {
    return best;
  }

  long left(int edge) {
    return parts.buffer[3 * edge];
  }

  long right(int edge) {
    return parts.buffer[3 * edge + 1];
  }

  int label(int edge) {
    return (int) parts.buffer[3 * edge + 2];
  }

  double labelCost(int edge) {
    return costs.buffer[2 * edge];
  }

  double cost(int edge) {
    return costs.buffer[2 * edge + 1];
  }
}
