package dev.weft.io.text;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.weft.core.util.Accents;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Splits lines into fields, and writes and reads AT&amp;T's names for blanks. */
public final class Words {
  private static final String SPACE = "@_SPACE_@";
  private static final String TAB = "@_TAB_@";
  private static final String NEWLINE = "@_NEWLINE_@";

  private Words() {}

  /** Splits at runs of spaces and tabs. */
  public static List<String> split(String line) {
    List<String> words = new ArrayList<>(6);
    for (int at = 0, start = 0; at <= line.length(); at++) {
      if (at == line.length() || line.charAt(at) == ' ' || line.charAt(at) == '\t') {
        if (at > start) {
          words.add(line.substring(start, at));
        }
        start = at + 1;
      }
    }
    return words;
  }

  /** Counts what {@link #split} would return. */
  public static int count(String line) {
    int count = 0;
    boolean within = false;
    for (int at = 0; at < line.length(); at++) {
      boolean blank = line.charAt(at) == ' ' || line.charAt(at) == '\t';
      count += within || blank ? 0 : 1;
      within = !blank;
    }
    return count;
  }

  public static String escape(String symbol) {
    return symbol.replace(" ", SPACE).replace("\t", TAB).replace("\n", NEWLINE);
  }

  public static String unescape(String field) {
    return field.contains("@_")
        ? field
            .replace(SPACE, " ")
            .replace(TAB, "\t")
            .replace(NEWLINE, "\n")
            .replace("@_COLON_@", ":")
        : field;
  }

  /** Returns the value of a field of digits, perhaps after a plus, or -1 for any other field. */
  public static long integer(String field) {
    int start = field.startsWith("+") ? 1 : 0;
    long value = field.length() > start && field.length() <= 18 ? 0 : -1;
    for (int i = start; i < field.length() && value >= 0; i++) {
      char c = field.charAt(i);
      value = c >= '0' && c <= '9' ? 10 * value + (c - '0') : -1;
    }
    return value;
  }

  /** Returns the value of a finite decimal, perhaps with a sign and an exponent, or else NaN. */
  public static double decimal(String field) {
    for (int i = 0; i < field.length(); i++) {
      char c = field.charAt(i);
      if ((c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E') {
        return Double.NaN;
      }
    }
    try {
      double value = NumberInput.parseDouble(field, true);
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  /**
   * Returns the value of a logarithm as tools print one in any locale: a decimal with a point or a
   * comma, or minus infinity. Anything else is NaN.
   */
  public static double logarithm(String field) {
    double plain = decimal(field);
    if (!Double.isNaN(plain)) {
      return plain;
    }
    String text = field.replace(',', '.').replace('−', '-');
    return text.matches("(?i)-(inf|infinity|1\\.#inf0*|∞)")
        ? Double.NEGATIVE_INFINITY
        : decimal(text);
  }

  /** Tells whether a symbol would come out of {@link Lines} as it went in. */
  public static boolean survives(String symbol) {
    boolean plain = true;
    for (int i = 0; i < symbol.length(); i++) {
      char c = symbol.charAt(i);
      if (c == '\n' || c == '\r' || c == 0 || c == Lines.UNDECODED) {
        return false;
      }
      plain &= c < 0x80;
    }
    return plain
        || (Accents.isComposed(symbol)
            && StandardCharsets.UTF_8.newEncoder().canEncode(symbol)
            && symbol.charAt(0) != '\uFEFF');
  }

  /** Returns a text in quotes for a message, cut short if it is long. */
  public static String quote(String text) {
    return "'"
        + (text.length() > 60 ? text.substring(0, 57) + "..." : text).replace("\n", "\\n")
        + "'";
  }
}
