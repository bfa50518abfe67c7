package dev.weft.core.util;

import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import java.util.Locale;
import java.util.function.Supplier;

/** Refuses work that cannot fit in memory, before it starts. */
public final class Heap {
  /** The share that one piece of work may take. The rest is for the model and garbage. */
  private static final double SHARE = 0.7;

  /** An estimate below so many heaps is a count of the work so far, and no measure of the whole. */
  private static final double JUST_OVER = 1.2;

  /** More memory than this is no advice that a user can take. */
  private static final double LARGEST_ADVISED = 0x1p36;

  private static final Message NO_REMEDY = Message.of("");

  private Heap() {}

  private static double size() {
    return (double) Runtime.getRuntime().maxMemory();
  }

  /** Returns the bytes that one piece of work may take. */
  public static double room() {
    return SHARE * size();
  }

  /**
   * Checks an estimate.
   *
   * @param what the work, as the subject of a sentence
   * @throws LimitException if it does not fit
   */
  public static void require(double bytes, Supplier<String> what) {
    require(bytes, what, NO_REMEDY);
  }

  /** Does the same, given the start of a sentence that says how to make the work smaller. */
  public static void require(double bytes, Supplier<String> what, Message remedy) {
    if (bytes > room()) {
      throw refusal(bytes / SHARE, what.get(), remedy);
    }
  }

  /** Returns the error for work that needs a larger heap: its cause and size, and then advice. */
  public static LimitException refusal(double needed, String what, Message remedy) {
    String size =
        needed < JUST_OVER * size()
            ? "more than Java's heap of " + text(size())
            : "a heap of " + text(needed) + " or more";
    Message message = Message.of(what + " needs " + size + ". ").and(remedy);
    boolean hasRemedy = !remedy.toString().isEmpty();
    if (needed < LARGEST_ADVISED || !hasRemedy) {
      long gigabytes = (long) Math.ceil(Math.max(JUST_OVER * needed, 2 * size()) / 0x1p30);
      message =
          message.and(
              (hasRemedy ? ", or give" : "Give") + " Java more with ",
              Setting.HEAP.to(gigabytes + "g"));
    }
    return new LimitException(message, needed);
  }

  private static String text(double bytes) {
    return bytes < 0x1p30
        ? String.format(Locale.ROOT, "%.0f MB", bytes / 0x1p20)
        : String.format(Locale.ROOT, bytes < 0x1p37 ? "%.1f GB" : "%,.0f GB", bytes / 0x1p30);
  }
}
