package dev.weft.core.util;

/** Arithmetic on arrays of doubles. */
public final class Vectors {
  private Vectors() {}

  /** Returns the dot product. Two sums run side by side, since each addition waits for the last. */
  public static double dot(double[] a, double[] b) {
    double even = 0;
    double odd = a.length % 2 == 0 ? 0 : a[a.length - 1] * b[a.length - 1];
    for (int i = 0; i + 1 < a.length; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd;
  }

  /** Adds a multiple of one array to another of the same length. The JIT vectorises this loop. */
  public static void addMultiple(double[] to, double[] from, double factor) {
    for (int i = 0; i < to.length; i++) {
      to[i] += from[i] * factor;
    }
  }
}
