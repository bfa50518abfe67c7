package dev.weft.fst.machine;

/**
 * A transducer as a {@link Product} sees it, whether it is stored or computed on demand. States and
 * symbols are ints, and weights are found through the {@link #trace}. An arc reads at most one
 * symbol and writes at most one. A machine may number its states as it meets them, so it serves one
 * question on one thread.
 *
 * <p>A caller asks for arcs by a pattern for each side: a symbol, {@link #EPSILON}, {@link #ANY} or
 * {@link #ALL}. Some arcs write any member of an endless set of words, and {@link Symbols} says how
 * a member is asked for.
 */
public interface Machine {
  /** The label of an arc that reads, or writes, nothing. */
  int EPSILON = -1;

  /** The pattern for any symbol, but not for ε. */
  int ANY = -2;

  /** The pattern for any symbol, or ε. */
  int ALL = -3;

  /** The number of an arc that stands for nothing, and so has no trace. */
  int NO_ARC = -1;

  /** Receives an arc, with its number in the machine's trace. */
  @FunctionalInterface
  interface Sink {
    void arc(int input, int output, int target, int arc);
  }

  int[] initials();

  boolean isFinal(int state);

  /** Reports, in the same order each time, the arcs from a state that match two patterns. */
  void arcs(int state, int input, int output, Sink sink);

  /** Estimates the work of {@link #arcs}. It is 0 only if there is no such arc. */
  int estimate(int state, int input, int output);

  /** Returns the way back to the arcs and states of the cascade's stages. */
  Trace trace();

  /**
   * Tells whether a state lies within the string of one arc. It is then not final, and reads
   * nothing.
   */
  default boolean isWithinArc(int state) {
    return false;
  }

  /** Estimates the memory that it holds for the arcs and states which it has computed. */
  default double bytes() {
    return 0;
  }

  /** Tells whether the arcs for an input can be listed only for one output at a time. */
  default boolean needsOutput(int state, int input) {
    return false;
  }

  /**
   * Looks ahead at the machine that reads this one's output. Returns a state that does the same
   * from there on, or -1 if no path can end.
   */
  default int lookAhead(int state, Machine next, int nextState) {
    return state;
  }
}
