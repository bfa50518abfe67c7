package dev.weft.fst.machine;

import dev.weft.core.Weight;
import java.util.AbstractList;
import java.util.RandomAccess;

/** Weights that are given as costs, in eight bytes each. Immutable. */
public final class CostList extends AbstractList<Weight> implements RandomAccess {
  private final double[] costs;

  /** Keeps that very array. */
  public CostList(double[] costs) {
    this.costs = costs;
  }

  public double cost(int index) {
    return costs[index];
  }

  @Override
  public Weight get(int index) {
    return Weight.ofCost(costs[index]);
  }

  @Override
  public int size() {
    return costs.length;
  }
}
