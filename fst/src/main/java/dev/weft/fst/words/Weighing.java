package dev.weft.fst.words;

import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.search.Edges;
import java.util.function.IntFunction;

/**
 * How labels are weighed.
 *
 * @param best whether alternatives compete, and do not add up
 * @param penalty a cost added to each label, which makes free cycles lose their ties
 * @param labels each label's own weight
 */
public record Weighing(boolean best, double penalty, IntFunction<Weight> labels) {
  private static final double LARGEST_GAIN_IN_BITS = 1e5;

  /** Returns a label's weight with the penalty. */
  public Weight weight(int label) {
    Weight own = labels.apply(label);
    if (own.exponent() > LARGEST_GAIN_IN_BITS) {
      throw new ChartFailure(
          "a weight is so large that it could cancel a cost, and leave only rounding");
    }
    return penalty == 0 ? own : Weight.ofCost(own.cost() + penalty);
  }

  /**
   * Returns each weight times the positive part of its cost, or with the sign -1 the negative part.
   * The difference of the two is the derivative of the weight w^β by −β, at β = 1.
   */
  public Weighing derivative(int sign) {
    return new Weighing(
        false,
        0,
        label -> {
          Weight own = labels.apply(label);
          double part = own.isZero() ? 0 : Math.max(0, sign * own.cost());
          return part == 0 ? Weight.ZERO : weight(label).times(Weight.of(part));
        });
  }

  /** Adds an edge whose tails cost so much. The label may be {@link Forest#NONE}. */
  public void addEdge(Edges edges, long left, long right, int label, double tailCost) {
    if (tailCost < Double.POSITIVE_INFINITY) {
      double cost = label < 0 ? 0 : labels.apply(label).cost();
      edges.add(left, right, label, cost, (label < 0 ? 0 : cost + penalty) + tailCost);
    }
  }
}
