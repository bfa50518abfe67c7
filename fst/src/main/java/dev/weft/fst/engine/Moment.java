package dev.weft.fst.engine;

import dev.weft.core.Weight;
import java.util.Map;

/**
 * Sums over some analyses: of their weights w, and of w times the costs of their labels. The
 * positive costs and the negative ones are summed apart.
 */
public record Moment(Weight total, Weight costs, Weight gains) {
  public static final Moment ZERO = new Moment(Weight.ZERO, Weight.ZERO, Weight.ZERO);

  /** Returns a state's total with its two other sums, from those of all states. */
  static Moment at(
      int state, Weight total, Map<Integer, Weight> costs, Map<Integer, Weight> gains) {
    return new Moment(
        total, costs.getOrDefault(state, Weight.ZERO), gains.getOrDefault(state, Weight.ZERO));
  }

  public Moment plus(Moment other) {
    return new Moment(total.plus(other.total), costs.plus(other.costs), gains.plus(other.gains));
  }
}
