package dev.weft.io.rules;

import dev.weft.core.InputException;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The characters of JSGF or ABNF, which share their comments. */
final class RuleScanner {
  /** Finds the encoding, past a locale that JSGF's header may have in its place. */
  private static final Pattern HEADER =
      Pattern.compile(
          "\\s*#(?:JSGF[ \\t]+[^\\s;]++(?:[ \\t]+(?i:(?!utf|gbk|euc|iso|koi|ibm|mac|ucs|tis)[a-z]{2,3}(?:[_-][a-z]{2,4})*)(?=[\\s;]))?+|ABNF[ \\t]+[^\\s;]+)[ \\t]+([^\\s;]+)");

  private static final int LONGEST_HEADER = 200;

  private final RuleFile file;
  private final String text;
  private int at;
  private long line = 1;

  RuleScanner(RuleFile file, byte[] bytes) {
    this.file = file;
    Lines lines =
        new Lines(
            file.name, new ByteArrayInputStream(inDeclaredEncoding(file, bytes)), file.warnings);
    StringJoiner all = new StringJoiner("\n");
    for (String next = lines.next(); next != null; next = lines.next()) {
      all.add(next);
    }
    text = all.toString();
  }

  /** Obeys the header's encoding, unless the file has since been saved as Unicode. */
  private static byte[] inDeclaredEncoding(RuleFile file, byte[] bytes) {
    Matcher header =
        HEADER.matcher(
            new String(
                bytes, 0, Math.min(bytes.length, LONGEST_HEADER), StandardCharsets.ISO_8859_1));
    if (!header.lookingAt() || header.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")) {
      return bytes;
    }
    String asUnicode = new String(bytes, StandardCharsets.UTF_8);
    try {
      Charset declared = Charset.forName(header.group(1));
      if (asUnicode.length() < bytes.length && asUnicode.indexOf('\uFFFD') < 0) {
        file.warn(
            1, "the header says " + header.group(1) + ", but the text is UTF-8, and is read so");
        return bytes;
      }
      return declared
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString()
          .getBytes(StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw file.error(1, "the encoding " + Words.quote(header.group(1)) + " is unknown");
    } catch (CharacterCodingException e) {
      throw file.error(1, "the text is not in the header's encoding, " + header.group(1));
    }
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
    return text.substring(start, at);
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

  /** Does the same, where a backslash escapes the mark or itself. */
  String untilUnescaped(char close, String what) {
    StringBuilder inside = new StringBuilder();
    for (int i = at; i < text.length(); i++) {
      if (text.charAt(i) == close) {
        moveTo(i + 1);
        return inside.toString();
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
