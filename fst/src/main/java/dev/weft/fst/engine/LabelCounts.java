package dev.weft.fst.engine;

import dev.weft.core.Weight;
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
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
public record LabelCounts(Labels labels, double[] counts, Weight total) {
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
  public Map<Integer, Double> outcomes(double factor) {
    Map<Integer, Double> sums = new TreeMap<>();
    for (int label = 0; label < counts.length; label++) {
      double count = factor * counts[label];
      if (count > 0) {
        labels.arcs(label, Trace.OUTCOME, outcome -> sums.merge(outcome, count, Double::sum));
      }
    }
    return sums;
  }
}
