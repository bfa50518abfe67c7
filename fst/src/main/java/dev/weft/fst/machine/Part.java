package dev.weft.fst.machine;

/**
 * Numbers the parts of a machine that a path pays for. An arc has its own number. Starting at a
 * state, and stopping there, have negative ones below {@link Machine#NO_ARC}.
 */
public final class Part {
  private Part() {}

  public static int starting(int state) {
    return -2 - 2 * state;
  }

  public static int stopping(int state) {
    return -3 - 2 * state;
  }

  public static boolean isStopping(int part) {
    return part < Machine.NO_ARC && part % 2 != 0;
  }

  /** Returns the state of a part that is no arc. */
  public static int state(int part) {
    return (-2 - part) / 2;
  }

  /** Returns the same kind of part at another state, or for -1 no part. */
  public static int at(int part, int state) {
    return state < 0 ? Machine.NO_ARC : isStopping(part) ? stopping(state) : starting(state);
  }
}
