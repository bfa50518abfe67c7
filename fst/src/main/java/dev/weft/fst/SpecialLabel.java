package dev.weft.fst;

/**
 * The labels of OpenFst's matchers. None of them matches ε. On an arc that reads a symbol by one of
 * them, the same label in the output stands for that symbol.
 */
public enum SpecialLabel {
  /**
   * Failure: taken, without reading or writing, when the state has no arc for the next symbol and
   * no ρ-arc, or at the end when it is not final. No ε-arc is taken after it. A self-loop acts as
   * ρ.
   */
  PHI,
  /** The rest: reads any symbol that the state has no arc for. */
  RHO,
  /** Reads any symbol, beside the arcs for it. */
  SIGMA
}
