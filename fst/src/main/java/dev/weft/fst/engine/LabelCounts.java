package dev.weft.fst.engine;

import dev.weft.core.Weight;
import dev.weft.fst.machine.Labels;

/**
 * The expected count of each label of a composition, from either engine.
 *
 * @param labels what the labels stand for
 * @param counts the counts by label
 * @param total the sum over the analyses
 */
@SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
public record LabelCounts(Labels labels, double[] counts, Weight total) {
  /** Receives an arc of the observation, with the count of one label that stands for it. */
  interface ArcVisitor {
    void visit(int arc, double count);
  }

  /** Visits the observation's arcs in each label that has a count. */
  void forEachObservedArc(ArcVisitor visitor) {
    for (int label = 0; label < counts.length; label++) {
      double count = counts[label];
      if (count > 0) {
        labels.observedArcs(label, arc -> visitor.visit(arc, count));
      }
    }
  }
}
