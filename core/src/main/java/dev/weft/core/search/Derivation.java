package dev.weft.core.search;

import dev.weft.core.LimitException;
import dev.weft.core.forest.Forest;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * One derivation, as a labelled edge above the derivations of its tails. Parts are shared, so it
 * may be far larger than the memory it takes. Immutable.
 */
public final class Derivation {
  /** The most steps that one derivation may be spelled out to. */
  public static final int MOST_STEPS = 50_000_000;

  /** The derivation of a missing tail. */
  static final Derivation NOTHING = new Derivation(Forest.NONE, 0, null, null);

  private final int label;
  private final double cost;
  private final long steps;
  private final @Nullable Derivation left;
  private final @Nullable Derivation right;

  Derivation(int label, double labelCost, @Nullable Derivation left, @Nullable Derivation right) {
    this.label = label;
    this.left = left == null || left.steps == 0 ? null : left;
    this.right = right == null || right.steps == 0 ? null : right;
    cost = labelCost + (left == null ? 0 : left.cost) + (right == null ? 0 : right.cost);
    long below = (left == null ? 0 : left.steps) + (right == null ? 0 : right.steps);
    steps = Math.min(MOST_STEPS + 1, below + (label < 0 ? 0 : 1));
  }

  static LimitException tooLong() {
    return new LimitException("an analysis has more than " + MOST_STEPS + " rules and arcs");
  }

  public double cost() {
    return cost;
  }

  /**
   * Returns the labels, each edge's before those of its tails, from left to right.
   *
   * @throws LimitException if there are more than {@link #MOST_STEPS}
   */
  public int[] labels() {
    if (steps > MOST_STEPS) {
      throw tooLong();
    }
    int[] labels = new int[(int) steps];
    Deque<Derivation> later = new ArrayDeque<>();
    int count = 0;
    for (Derivation next = this;
        next != null;
        next = next.left != null ? next.left : later.poll()) {
      if (next.label >= 0) {
        labels[count++] = next.label;
      }
      if (next.right != null) {
        later.push(next.right);
      }
    }
    return labels;
  }
}
