package dev.weft.fst;

/**
 * How an observation must match an output. An output that matches in several places counts once.
 */
public enum Match {
  /** The output is the observation. */
  WHOLE,
  /** The output starts with the observation. */
  PREFIX,
  /** The output ends with the observation. */
  SUFFIX,
  /** The output holds the observation somewhere. */
  INFIX;

  boolean anyStart() {
    return this == SUFFIX || this == INFIX;
  }

  boolean anyEnd() {
    return this == PREFIX || this == INFIX;
  }
}
