package dev.weft.core.util;

/** Packs two ints into a long, as a key or as a heap's value. */
public final class Pairs {
  private Pairs() {}

  public static long of(int high, int low) {
    return ((long) high << 32) | (low & 0xFFFF_FFFFL);
  }

  public static int high(long pair) {
    return (int) (pair >> 32);
  }

  public static int low(long pair) {
    return (int) pair;
  }
}
