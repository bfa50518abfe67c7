package dev.weft.fst.search;

import dev.weft.core.search.RisingCeiling;
import dev.weft.core.solve.BestCosts;
import dev.weft.fst.machine.Labels;
import org.jspecify.annotations.Nullable;

/** A search, as a {@link RisingCeiling} drives it. It serves one thread. */
public interface Rounds {
  /**
   * The forest that a search has built under one ceiling.
   *
   * @param costs its least costs, or null if it is empty
   * @param proved it has each analysis that costs less than this
   * @param work a count of the steps that it took
   */
  record Round(@Nullable BestCosts costs, Labels labels, double proved, long work) {}

  /** Returns a ceiling under which the best analysis may lie. */
  double firstCeiling();

  /** Returns by how much to raise that. */
  double firstStep();

  /** Builds the forest of the analyses up to some cost. Each call has a higher one. */
  Round under(double ceiling);
}
