package dev.weft.fst.chart;

/** The chart cannot answer exactly with this kernel, so the caller must try another way. */
public final class Unsuitable extends RuntimeException {
  private static final long serialVersionUID = 1;

  Unsuitable(String reason) {
    super(reason, null, false, false);
  }
}
