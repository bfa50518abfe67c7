package dev.weft.io;

import dev.weft.core.InputException;
import dev.weft.io.text.Failures;
import dev.weft.io.text.Gzip;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Reads observations, one to a line, as they arrive: memory does not grow with the file. Words are
 * separated by spaces and tabs, and {@code @_SPACE_@} stands for a space within one. An empty line
 * is the empty string. Not safe to share between threads.
 */
public final class Sentences implements Iterator<List<String>>, Closeable {
  private final InputStream in;
  private final Lines lines;
  private @Nullable String waiting;

  private Sentences(String name, InputStream in, ReadOptions options) throws IOException {
    this.in = in;
    lines = new Lines(name, Gzip.undo(in), options.warnings);
  }

  /** Opens a file. */
  public static Sentences of(Path file, ReadOptions options) {
    try {
      return of(file.toString(), Files.newInputStream(file), options);
    } catch (IOException e) {
      throw new InputException(file.toString(), 0, Failures.cause(e));
    }
  }

  /** Reads a stream, which closing this closes. The name is for messages. */
  public static Sentences of(String name, InputStream in, ReadOptions options) {
    try {
      return new Sentences(name, in, options);
    } catch (IOException e) {
      throw new InputException(name, 0, Failures.cause(e));
    }
  }

  /** Returns the words of one observation, with accents composed. */
  public static List<String> parse(String text) {
    String line =
        Normalizer.normalize(text, Normalizer.Form.NFC).replace('\n', ' ').replace('\r', ' ');
    return Words.split(line).stream().map(Words::unescape).toList();
  }

  /** Returns words as one field of a line. Only a word that would be invisible is escaped. */
  public static String format(List<String> words) {
    StringJoiner text = new StringJoiner(" ");
    words.forEach(
        word -> text.add(word.isBlank() || word.indexOf('\t') >= 0 ? Words.escape(word) : word));
    return text.toString().replace("\n", "\\n").replace("\r", "\\r");
  }

  @Override
  public boolean hasNext() {
    waiting = waiting == null ? lines.next() : waiting;
    return waiting != null;
  }

  @Override
  public List<String> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    String line = Objects.requireNonNull(waiting);
    waiting = null;
    return parse(line);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
