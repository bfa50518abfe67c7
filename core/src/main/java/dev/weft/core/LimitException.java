package dev.weft.core;

/** Work that was given up at a stated limit of size or precision. The message names the limit. */
public final class LimitException extends WeftException {
  private static final long serialVersionUID = 1;

  /** Reports which limit was reached, and what to change. */
  public LimitException(String message) {
    super(message);
  }
}
