package dev.weft.io;

import dev.weft.core.InputException;
import dev.weft.io.text.Failures;
import dev.weft.io.text.Lines;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lines of a text as they arrive, and changes nothing: with their ends, in its {@link
 * #charset}, they are its bytes. Not safe to share between threads.
 */
public final class TextLines implements Iterator<TextLines.Line>, Closeable {
  private final InputStream in;
  private final Lines lines;
  private @Nullable Line waiting;

  /**
   * One line.
   *
   * @param number counts from 1
   * @param text starts with any byte-order mark
   * @param end is empty if the file ends without one
   */
  public record Line(long number, String text, String end) {}

  private TextLines(String name, InputStream in, ReadOptions options) throws IOException {
    this.in = in;
    lines = Lines.of(name, in, options.settings).verbatim();
  }

  /**
   * Reads a stream, which may be compressed, and which closing this closes. The name is for
   * messages.
   */
  public static TextLines of(String name, InputStream in, ReadOptions options) {
    try {
      return new TextLines(name, in, options);
    } catch (IOException e) {
      throw new InputException(name, 0, Failures.cause(e));
    }
  }

  /**
   * Returns the encoding: that of a byte-order mark, or else that of the options. It waits for the
   * first line.
   */
  public Charset charset() {
    fetch();
    return lines.charset();
  }

  private void fetch() {
    String text = waiting == null ? lines.next() : null;
    if (text != null) {
      waiting = new Line(lines.number(), text, lines.end());
    }
  }

  @Override
  public boolean hasNext() {
    fetch();
    return waiting != null;
  }

  @Override
  public Line next() {
    fetch();
    Line line = waiting;
    if (line == null) {
      throw new NoSuchElementException();
    }
    waiting = null;
    return line;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
