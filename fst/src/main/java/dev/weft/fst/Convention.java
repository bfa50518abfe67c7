package dev.weft.fst;

/** How a transducer's paths are read when it is a {@link Generator}. */
public enum Convention {
  /** Each path gives a form of its own, as in OpenFst and HFST. */
  PATHS,
  /**
   * As in {@code lt-proc -g}: a form counts once, with the weight of its best path, and a capital
   * in a terminal always matches a small letter too.
   */
  LTTOOLBOX,
  /** The outputs are phones, which never take the capitals of a terminal. */
  PRONUNCIATIONS
}
