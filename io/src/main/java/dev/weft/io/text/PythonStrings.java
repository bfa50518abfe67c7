package dev.weft.io.text;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The escapes of Python's strings, which NLTK prints and reads. */
public final class PythonStrings {
  private static final Pattern ESCAPE =
      Pattern.compile(
          "\\\\(?:(x\\p{XDigit}{2}|u\\p{XDigit}{4}|U00(?:0\\p{XDigit}|10)\\p{XDigit}{4})|([0-7]{1,3})|(.))");

  private PythonStrings() {}

  /** Returns what the text between two quotes stands for. An unknown escape keeps its backslash. */
  public static String unescape(String text) {
    return text.indexOf('\\') < 0
        ? text
        : ESCAPE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(meaning(found)));
  }

  private static String meaning(MatchResult escape) {
    if (escape.group(3) == null) {
      return Character.toString(
          escape.group(1) != null
              ? Integer.parseInt(escape.group(1).substring(1), 16)
              : Integer.parseInt(escape.group(2), 8));
    }
    int known = "ntrabfv\\'\"".indexOf(escape.group(3));
    return known < 0 ? escape.group() : "\n\t\r\007\b\f\013\\'\"".substring(known, known + 1);
  }
}
