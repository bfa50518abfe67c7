package dev.weft.core;

/** Work that was given up at a stated limit of size or precision. The message names the limit. */
public final class LimitException extends WeftException {
  private static final long serialVersionUID = 1;

  private final double heapNeeded;

  /** Reports which limit was reached, and what to change. */
  public LimitException(String message) {
    this(Message.of(message));
  }

  /** Does the same with advice. */
  public LimitException(Message message) {
    this(message, 0);
  }

  /** Reports work that needs a heap of at least so many bytes. */
  public LimitException(Message message, double heapNeeded) {
    super(message);
    this.heapNeeded = heapNeeded;
  }

  /** Returns the bytes of heap that the work needs at least, or 0 if the limit is another. */
  public double heapNeeded() {
    return heapNeeded;
  }
}
