package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Trace;
import java.util.Map;
import java.util.TreeMap;

/**
 * The expected count of each label of a composition, from either engine.
 *
 * @param labels what the labels stand for
 * @param counts the counts by label
 * @param total the sum over the analyses
 */
public record LabelCounts(Labels labels, WeightArray counts, Weight total) {
  /** Counts the labels that have a {@link Trace#OUTCOME}. */
  public static LabelCounts ofOutcomes(Solver solver) {
    return solver.counts(
        (labels, label) -> {
          boolean[] found = {false};
          labels.arcs(label, Trace.OUTCOME, outcome -> found[0] = true);
          return found[0];
        });
  }

  /** Returns the count of each outcome that has any, times a factor. */
  public Map<Integer, Weight> outcomes(Weight factor) {
    Map<Integer, Weight> sums = new TreeMap<>();
    for (int label = 0; label < counts.size() && !factor.isZero(); label++) {
      int used = label;
      if (!counts.isZero(used)) {
        labels.arcs(
            used,
            Trace.OUTCOME,
            outcome -> sums.merge(outcome, counts.get(used).times(factor), Weight::plus));
      }
    }
    return sums;
  }
}
