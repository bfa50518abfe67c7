package dev.weft.io.rules;

import dev.weft.core.InputException;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.StringJoiner;

/** The characters of JSGF or ABNF, which share their comments. */
final class RuleScanner {

  private final RuleFile file;
  private final String text;
  private int at;
  private long line = 1;

  RuleScanner(RuleFile file) {
    this.file = file;
    Lines lines = file.lines;
    StringJoiner all = new StringJoiner("\n");
    for (String next = lines.next(); next != null; next = lines.next()) {
      all.add(next);
    }
    text = all.toString();
  }

  /** Returns the line of the next token. */
  long line() {
    skip();
    return line;
  }

  InputException error(String cause) {
    return file.error(line, cause);
  }

  InputException expected(String what) {
    skip();
    return error(
        "expected "
            + what
            + ", but found "
            + (at == text.length()
                ? "the end of the file"
                : Words.quote(text.substring(at, endOfLine()))));
  }

  private int endOfLine() {
    int end = text.indexOf('\n', at);
    return end < 0 ? text.length() : end;
  }

  private void moveTo(int place) {
    for (; at < place; at++) {
      line += text.charAt(at) == '\n' ? 1 : 0;
    }
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private void skip() {
    while (at < text.length()) {
      if (isBlank(text.charAt(at))) {
        moveTo(at + 1);
      } else if (text.startsWith("//", at)) {
        moveTo(endOfLine());
      } else if (text.startsWith("/*", at)) {
        at += 2;
        until("*/", "a comment");
      } else {
        return;
      }
    }
  }

  /** Tells whether the text ends here, or else goes on with one of some characters. */
  boolean endsOrSees(String characters) {
    skip();
    return at == text.length() || characters.indexOf(text.charAt(at)) >= 0;
  }

  /** Takes some text, if it comes next. */
  boolean takes(String wanted) {
    skip();
    return follows(wanted);
  }

  /** Does the same with no blank or comment before it. */
  boolean follows(String wanted) {
    boolean found = text.startsWith(wanted, at);
    at += found ? wanted.length() : 0;
    return found;
  }

  void expect(String wanted) {
    if (!takes(wanted)) {
      throw expected(wanted);
    }
  }

  /** Takes the characters up to a blank or one of some others. There must be some. */
  String word(String stops, String what) {
    skip();
    int start = at;
    while (at < text.length() && !isBlank(text.charAt(at)) && stops.indexOf(text.charAt(at)) < 0) {
      at++;
    }
    if (at == start) {
      throw expected(what);
    }
    return file.lines.checked(text.substring(start, at), line);
  }

  /** Takes the text before a closing mark, and the mark. */
  String until(String close, String what) {
    int end = text.indexOf(close, at);
    if (end < 0) {
      throw error(what + " is never closed by " + close);
    }
    String inside = text.substring(at, end);
    moveTo(end + close.length());
    return inside;
  }

  /** Does the same for a text that becomes part of a symbol. */
  String symbolUntil(String close, String what) {
    return file.lines.checked(until(close, what), line);
  }

  /** Does the same, where a backslash escapes the mark or itself. */
  String untilUnescaped(char close, String what) {
    StringBuilder inside = new StringBuilder();
    for (int i = at; i < text.length(); i++) {
      if (text.charAt(i) == close) {
        moveTo(i + 1);
        return file.lines.checked(inside.toString(), line);
      }
      boolean escapes =
          text.charAt(i) == '\\'
              && i + 1 < text.length()
              && (text.charAt(i + 1) == close || text.charAt(i + 1) == '\\');
      i += escapes ? 1 : 0;
      inside.append(text.charAt(i));
    }
    throw error(what + " is never closed by " + close);
  }

  /** Takes the rest of the line, without its end. */
  String restOfLine() {
    int end = endOfLine();
    String rest = text.substring(at, end);
    at = end;
    return rest;
  }
}
