package dev.weft.core;

/**
 * A reason why Weft has no answer to give. The message is written for the person who supplied the
 * input.
 *
 * <p>Long work also stops with a {@link java.util.concurrent.CancellationException} when its thread
 * is interrupted; the thread's interrupt flag stays set.
 */
public abstract sealed class WeftException extends RuntimeException
    permits InputException, DivergenceException, LimitException, ImpossibleException {
  private static final long serialVersionUID = 1;

  private final Message message;

  WeftException(Message message) {
    super(message.toString());
    this.message = message;
  }

  /** Returns the message with its advice as values, for a front end to word. */
  public Message message() {
    return message;
  }
}
