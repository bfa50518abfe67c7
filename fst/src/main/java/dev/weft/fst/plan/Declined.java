package dev.weft.fst.plan;

/** A route cannot answer this question exactly, so the next step of the plan must. */
public class Declined extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Declined(String reason) {
    super(reason, null, false, false);
  }
}
