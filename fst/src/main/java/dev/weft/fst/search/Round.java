package dev.weft.fst.search;

import dev.weft.core.solve.BestCosts;
import dev.weft.fst.machine.Labels;
import org.jspecify.annotations.Nullable;

/**
 * The forest that a search has built under one ceiling.
 *
 * @param costs its least costs, or null if it is empty
 * @param proved it has each analysis that costs less than this
 * @param states the states of the product that were built
 */
public record Round(
    @Nullable BestCosts costs, Labels labels, double proved, int states, int items) {
  /** Returns what covers the rounding of bounds, and of costs that are summed in another order. */
  public static double margin(double ceiling) {
    return 1e-6 * (Double.isFinite(ceiling) ? Math.max(1, Math.abs(ceiling) / 1000) : 1);
  }
}
