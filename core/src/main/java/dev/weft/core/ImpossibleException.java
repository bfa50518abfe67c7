package dev.weft.core;

/** A result that does not exist in the form asked for, such as a fraction for an irrational sum. */
public final class ImpossibleException extends WeftException {
  private static final long serialVersionUID = 1;

  /** Reports what cannot be done, and why. */
  public ImpossibleException(String message) {
    this(Message.of(message));
  }

  /** Does the same with advice. */
  public ImpossibleException(Message message) {
    super(message);
  }
}
