package dev.weft.core;

/** Input that is missing, damaged or ambiguous. The message reads {@code file:line: cause}. */
public final class InputException extends WeftException {
  private static final long serialVersionUID = 1;

  private final String file;
  private final long line;

  /** Reports a fault at a line, counted from 1, or at 0 for the file as a whole. */
  public InputException(String file, long line, String cause) {
    this(file, line, Message.of(cause));
  }

  /** Does the same for a cause with advice. */
  public InputException(String file, long line, Message cause) {
    super(Message.of(file + (line > 0 ? ":" + line : "") + ": ").and(cause));
    this.file = file;
    this.line = line;
  }

  /** Returns the name of the input at fault. */
  public String file() {
    return file;
  }

  /** Returns the line at fault, counted from 1, or 0 where no one line is. */
  public long line() {
    return line;
  }
}
