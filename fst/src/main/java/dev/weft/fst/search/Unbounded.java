package dev.weft.fst.search;

/**
 * One part of the cost has no least value alone, or its bounds do not fit. Another engine must
 * answer.
 */
public final class Unbounded extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unbounded(String reason) {
    super(reason, null, false, false);
  }
}
