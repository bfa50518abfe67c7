package dev.weft.core.util;

import dev.weft.core.LimitException;
import java.util.Locale;
import java.util.function.Supplier;

/** Refuses work that cannot fit in memory, before it starts. */
public final class Heap {
  private Heap() {}

  /** Returns the bytes that one piece of work may take: the rest is for the model and garbage. */
  public static double room() {
    return 0.7 * (double) Runtime.getRuntime().maxMemory();
  }

  /**
   * Checks an estimate.
   *
   * @param what the work and its size, as the subject of a sentence
   * @throws LimitException if it does not fit
   */
  public static void require(double bytes, Supplier<String> what) {
    if (bytes > room()) {
      throw new LimitException(
          what.get()
              + " would take at least "
              + text(bytes)
              + ", which is too much for a heap of "
              + text((double) Runtime.getRuntime().maxMemory()));
    }
  }

  private static String text(double bytes) {
    return bytes < 0x1p30
        ? String.format(Locale.ROOT, "%.0f MB", bytes / 0x1p20)
        : String.format(Locale.ROOT, "%.1f GB", bytes / 0x1p30);
  }
}
