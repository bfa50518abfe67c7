package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Works out the slots for the inside pass. Rows come from the last to the first, and the spans of
 * each from the left.
 */
interface Filler {
  void startRow(int start);

  /** Returns (heads) of the next span's splits at some blocks, as a dense vector in some unit. */
  double[] seeds(IntArrayList middles, int end, double unit);

  /** Completes that span, given its symbols, and tells whether it has a prefix that is not zero. */
  boolean finish(int end, Span span, double unit);

  /** Returns the sizes of the completed span's prefixes. */
  Scaling.Extremes prefixes();

  /**
   * Adds the completed span to the row, and returns the slots that a ranking needs, if they fit.
   */
  Chart.@Nullable Kept add(int end);
}
