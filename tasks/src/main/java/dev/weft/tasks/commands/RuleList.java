package dev.weft.tasks.commands;

import dev.weft.core.InputException;
import dev.weft.io.ReadOptions;
import dev.weft.io.TextLines;
import dev.weft.io.corpus.ObservedFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The alternatives of a rule, such as a user's contacts. Immutable.
 *
 * @param entries are equally likely unless their weights differ
 */
public record RuleList(List<Entry> entries) {
  private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,14})(\\.\\d{1,15})?");

  /**
   * One alternative.
   *
   * @param words has blanks between them
   * @param value the rule's value for it: a string, a number, a boolean, or a list or a map of
   *     such. With null, that is its words.
   */
  public record Entry(String words, double weight, @Nullable Object value) {
    /** Refuses an entry without words, and a weight that is negative or not finite. */
    public Entry {
      if (words.isBlank() || !(weight >= 0) || Double.isInfinite(weight)) {
        throw new IllegalArgumentException(
            words.isBlank() ? "an entry needs words" : "a weight is a number of 0 or more");
      }
    }
  }

  /** Copies the entries. */
  public RuleList {
    entries = List.copyOf(entries);
  }

  /** Returns the list of some phrases, which are their own values. */
  public static RuleList of(Collection<String> phrases) {
    return new RuleList(phrases.stream().map(words -> new Entry(words, 1, null)).toList());
  }

  /**
   * Reads a file. A line has the words, and after tabs perhaps a weight and a value.
   *
   * @throws InputException if a line has more, or its weight is no number
   */
  public static RuleList read(Path file) {
    return read(file.toString(), ObservedFile.of(file).content().get(), ReadOptions.DEFAULTS);
  }

  /** Does the same for a stream, and closes it. The name is for messages. */
  public static RuleList read(String name, InputStream in, ReadOptions options) {
    List<Entry> entries = new ArrayList<>();
    try (TextLines lines = TextLines.of(name, in, options)) {
      while (lines.hasNext()) {
        TextLines.Line line = lines.next();
        String text = line.text().replace("\uFEFF", "").replace('\u00A0', ' ').stripTrailing();
        try {
          if (!text.isEmpty() && !text.startsWith("# ")) {
            entries.add(entry(Arrays.stream(text.split("\t", -1)).map(String::strip).toList()));
          }
        } catch (IllegalArgumentException e) {
          throw new InputException(name, line.number(), String.valueOf(e.getMessage()));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new RuleList(entries);
  }

  private static Entry entry(List<String> fields) {
    if (fields.size() == 1
        && fields.get(0).matches(".*[,;]\"?(\\d[\\d.]*)?\"?[,;].*|.*\\D[,;]\"?\\d[\\d.]*\"?")) {
      throw new IllegalArgumentException(
          "these look like columns; put tabs between them, and no commas or semicolons");
    }
    String weight = fields.size() > 1 ? unquoted(fields.get(1)) : "";
    if (fields.size() == 2 && weight.matches("[+(]\\d.*|0\\d.*|\\d{7,}|\\d+,\\d+")) {
      throw new IllegalArgumentException(
          "'"
              + weight
              + "' may be a weight or a value; write a weight as in 0.5 or 1e7, and a value after two tabs");
    }
    boolean isWeight = weight.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    if (fields.size() > 3 || (fields.size() == 3 && !isWeight && !weight.isEmpty())) {
      throw new IllegalArgumentException(
          "expected words, a weight and a value, with tabs between them");
    }
    String value = fields.size() == 3 ? fields.get(2) : isWeight ? "" : weight;
    return new Entry(
        unquoted(fields.get(0)),
        isWeight ? Double.parseDouble(weight) : 1,
        value.isEmpty() ? null : value(value));
  }

  private static Object value(String text) {
    if (NUMBER.matcher(text).matches()) {
      return Values.number(Double.parseDouble(text));
    }
    return text.equals("true") || text.equals("false") ? Boolean.valueOf(text) : unquoted(text);
  }

  private static String unquoted(String text) {
    return text.matches("\".*\"")
        ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
        : text;
  }
}
