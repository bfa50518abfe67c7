package dev.weft.fst.engine;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.search.CostedForest;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.machine.Labels;
import java.util.Map;
import java.util.function.BiPredicate;

/**
 * Answers questions about one cascade with one observation. The two solvers give the same answers.
 * Each method throws {@link DivergenceException} if what it needs is proven infinite, and {@link
 * LimitException} if it is too large.
 */
public interface Solver {
  /**
   * The analyses as a forest with costs.
   *
   * @param labels what its labels stand for
   */
  record Analyses(CostedForest forest, Labels labels, LabelWeights<?> weights) {}

  /** Tells whether there is no analysis. It needs no weights, and so never diverges. */
  boolean isEmpty();

  /** Returns the sum over all analyses. */
  Weight total();

  /** Returns, for each state of the observation that has any, the sum over those that end there. */
  Map<Integer, Weight> totalsByState();

  /** Does the same, with the sums that give their expected cost. */
  Map<Integer, Moment> momentsByState();

  /** Returns the expected counts. Only those of the wanted labels need be complete, or finite. */
  LabelCounts counts(BiPredicate<Labels, Integer> wanted);

  /** Returns the least cost of an analysis, or infinity if there is none. */
  double bestCost();

  /** Returns the analyses with their least costs, for ranking. */
  Analyses byLeastCost();

  /** Returns the analyses with the costs of their sums, for sampling. */
  Analyses bySum();
}
