package dev.weft.fst.search;

/**
 * One part of the cost has no least value alone, or the search cannot follow a model. Another
 * engine must answer.
 */
public final class Unbounded extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unbounded(String reason) {
    super(reason, null, false, false);
  }
}
