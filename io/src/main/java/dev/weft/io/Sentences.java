package dev.weft.io;

import dev.weft.core.InputException;
import dev.weft.core.transform.Slot;
import dev.weft.core.util.Accents;
import dev.weft.fst.Link;
import dev.weft.io.text.Failures;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads observations, one to a line, as they arrive: memory does not grow with the file. Words are
 * separated by spaces and tabs, and {@code @_SPACE_@} stands for a space within one. An empty line
 * is the empty string. Not safe to share between threads.
 */
public final class Sentences implements Iterator<List<String>>, Closeable {
  private static final List<String> NAMES =
      List.of("SPACE", "TAB", "NEWLINE", "RETURN", "AT", "COLON", "EMPTY");
  private static final List<String> CHARACTERS = List.of(" ", "\t", "\n", "\r", "@", ":", "");
  private static final Pattern ESCAPED = Pattern.compile("@_(" + String.join("|", NAMES) + ")_@");

  /**
   * What would end a word or a line, and an at sign that could be taken for the start of a name.
   */
  private static final Pattern UNSAFE =
      Pattern.compile("[ \\t\\n\\r]|@(?=_(?:" + String.join("|", NAMES) + ")_)");

  private static final int MOST_WORDS = 5_000_000;

  private final InputStream in;
  private final Lines lines;
  private @Nullable String waiting;

  private Sentences(String name, InputStream in, ReadOptions options) throws IOException {
    this.in = in;
    lines = Lines.of(name, in, options.settings);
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
    String line = Accents.composed(text).replace('\n', ' ').replace('\r', ' ');
    return Words.split(line).stream().map(Sentences::unescape).toList();
  }

  /** Returns words as one field of a line, which {@link #parse} reads back as the same words. */
  public static String format(List<String> words) {
    StringJoiner text = new StringJoiner(" ");
    words.forEach(word -> text.add(escape(word)));
    return text.toString();
  }

  /** Returns an alignment as one field, as {@code --align} prints it. */
  public static String formatEdits(List<Link> edits) {
    return edits.stream()
        .map(link -> new Link(escape(link.input()), escape(link.output())).toString())
        .collect(Collectors.joining(" "));
  }

  /**
   * Returns slots as one field, as {@code --slots} prints them. Quotes keep any two lists apart.
   */
  public static String formatSlots(List<Slot> slots) {
    StringJoiner text = new StringJoiner("; ");
    for (Slot slot : slots) {
      String tag =
          slot.tag().matches("[^\\s=;\"]+( [^\\s=;\"]+)*") ? slot.tag() : quoted(slot.tag());
      Stream<String> words =
          escape(slot.words()).stream().map(word -> word.matches("[^=;\"]*") ? word : quoted(word));
      text.add(tag + "=" + words.collect(Collectors.joining(" ")));
    }
    return text.toString();
  }

  private static String quoted(String text) {
    return '"'
        + text.replace("\\", "\\\\")
            .replace("\"", "\\\"")
            .replace("\n", "\\n")
            .replace("\r", "\\r")
            .replace("\t", "\\t")
        + '"';
  }

  private static List<String> escape(List<String> words) {
    return words.stream().map(Sentences::escape).toList();
  }

  private static String escape(String word) {
    if (word.isEmpty()) {
      return "@_EMPTY_@";
    }
    boolean plain = true;
    for (int i = 0; i < word.length(); i++) {
      plain &= word.charAt(i) > ' ' && word.charAt(i) != '@';
    }
    return plain
        ? word
        : UNSAFE
            .matcher(word)
            .replaceAll(found -> "@_" + NAMES.get(CHARACTERS.indexOf(found.group())) + "_@");
  }

  private static String unescape(String field) {
    return field.contains("@_")
        ? ESCAPED.matcher(field).replaceAll(found -> CHARACTERS.get(NAMES.indexOf(found.group(1))))
        : field;
  }

  @Override
  public boolean hasNext() {
    waiting = waiting == null ? lines.next() : waiting;
    return waiting != null;
  }

  @Override
  public List<String> next() {
    return parse(nextLine());
  }

  /** Returns the next line as text, and not as words. */
  public String nextLine() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    String line = Objects.requireNonNull(waiting);
    waiting = null;
    if (line.length() > 2 * MOST_WORDS && Words.count(line) > MOST_WORDS) {
      throw lines.limit("the line has more than the limit of 5 million words; break it up");
    }
    return line;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
