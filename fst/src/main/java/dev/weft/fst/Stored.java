package dev.weft.fst;

import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.solve.Expectations;
import dev.weft.core.solve.RealSums;
import dev.weft.fst.construction.Labels;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;

/**
 * A composition with each of its edges in memory: the general path.
 *
 * @param <W> the type of the weights
 * @param forest the edges
 * @param labels what their labels stand for
 * @param weights what their labels weigh
 */
record Stored<W>(Forest forest, Labels labels, LabelWeights<W> weights) {
  RealSums sums() {
    return new RealSums(forest, weights::asWeight);
  }

  LabelCounts counts(BiPredicate<Labels, Integer> wanted) {
    RealSums sums = sums();
    return new LabelCounts(
        labels,
        Expectations.of(sums, labels.size(), label -> wanted.test(labels, label)),
        sums.total());
  }

  BestCosts bestCosts() {
    return new BestCosts(forest, weights::asWeight);
  }

  /** Returns the total of the analyses that end in each final state. The ends must be separate. */
  Map<Integer, Weight> totalsByFinalState() {
    RealSums sums = sums();
    Map<Integer, Weight> totals = new TreeMap<>();
    for (int e = forest.isEmpty() ? 0 : forest.firstEdge(forest.root()); e < forest.edges(); e++) {
      totals.merge(
          labels.finalState(forest.label(e)),
          weights.asWeight(forest.label(e)).times(sums.sum(forest.left(e))),
          Weight::plus);
    }
    return totals;
  }
}
