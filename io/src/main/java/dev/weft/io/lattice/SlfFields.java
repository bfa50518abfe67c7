package dev.weft.io.lattice;

import dev.weft.core.util.Accents;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a line of HTK's lattice format into its fields. */
final class SlfFields {
  private static final Map<String, String> SHORT_NAMES =
      Map.ofEntries(
          Map.entry("NODES", "N"),
          Map.entry("LINKS", "L"),
          Map.entry("WORD", "W"),
          Map.entry("START", "S"),
          Map.entry("END", "E"),
          Map.entry("acoustic", "a"),
          Map.entry("language", "l"),
          Map.entry("ngram", "n"),
          Map.entry("pron", "r"),
          Map.entry("UTTERANCE", "U"));
  private static final Pattern ESCAPE =
      Pattern.compile("((?:\\\\[0-3][0-7]{2})++)|\\\\(.)", Pattern.DOTALL);

  private SlfFields() {}

  /** Returns the values by their short names, in order. A comment has none. */
  static Map<String, String> of(String line, Lines lines) {
    Map<String, String> fields = new LinkedHashMap<>();
    for (int at = skip(line, 0, true);
        at < line.length() && line.charAt(at) != '#';
        at = skip(line, at, true)) {
      int end = skip(line, at, false);
      int equals = line.indexOf('=', at);
      if (equals <= at || equals >= end) {
        String found = line.substring(at, end);
        throw lines.error(
            found.contains("~")
                ? "binary values are not read; write the lattice as text"
                : "expected name=value, but found " + Words.quote(found));
      }
      String name = line.substring(at, equals);
      int close = closingQuote(line, equals + 1);
      String value =
          close < 0 ? line.substring(equals + 1, end) : line.substring(equals + 2, close);
      if (fields.put(SHORT_NAMES.getOrDefault(name, name), lines.checked(unescape(value, lines)))
          != null) {
        throw lines.error("the field " + name + " is given twice");
      }
      at = close < 0 ? end : close + 1;
    }
    return fields;
  }

  /**
   * Returns the end of a run of blanks, or of other characters, in which a backslash escapes any.
   */
  private static int skip(String line, int from, boolean blanks) {
    int at = from;
    while (at < line.length() && (line.charAt(at) <= ' ') == blanks) {
      at += line.charAt(at) == '\\' && at + 1 < line.length() ? 2 : 1;
    }
    return at;
  }

  /** A quote that nothing closes is part of the word, as in PocketSphinx's {@code W='em}. */
  private static int closingQuote(String line, int open) {
    boolean quoted = line.startsWith("\"", open) || line.startsWith("'", open);
    for (int at = open + 1; quoted && at < line.length(); at += line.charAt(at) == '\\' ? 2 : 1) {
      if (line.charAt(at) == line.charAt(open)) {
        return at + 1 == line.length() || line.charAt(at + 1) <= ' ' ? at : -1;
      }
    }
    return -1;
  }

  /** Three octal digits after a backslash are a byte, in the file's encoding. */
  private static String unescape(String value, Lines lines) {
    if (value.indexOf('\\') < 0) {
      return value;
    }
    return Accents.composed(
        ESCAPE
            .matcher(value)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(1) == null
                            ? found.group(2)
                            : lines.decode(bytes(found.group(1))))));
  }

  private static byte[] bytes(String octal) {
    byte[] bytes = new byte[octal.length() / 4];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Integer.parseInt(octal, 4 * i + 1, 4 * i + 4, 8);
    }
    return bytes;
  }
}
