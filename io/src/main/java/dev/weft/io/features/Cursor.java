package dev.weft.io.features;

import dev.weft.core.InputException;
import dev.weft.core.util.Accents;
import dev.weft.io.text.Lines;
import dev.weft.io.text.PythonStrings;
import dev.weft.io.text.Words;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place in a line of a feature grammar, and the tokens that may start there. */
final class Cursor {
  private static final char END = 0;
  private static final String PUNCTUATION = "[](){}<>'\"=,/|#\\→+?";

  private static final Pattern STRING_START = Pattern.compile("[uU]?([rR]?)('''|\"\"\"|['\"])");

  final String text;
  private final Lines lines;
  private int at;

  Cursor(String text, Lines lines) {
    this.text = text;
    this.lines = lines;
  }

  InputException expected(String what) {
    return lines.error(
        "expected "
            + what
            + ", but found "
            + (isAtEnd() ? "the end of " + Words.quote(text) : Words.quote(text.substring(at))));
  }

  boolean isAtEnd() {
    return at >= text.length();
  }

  char peek() {
    return charAt(at);
  }

  private char charAt(int place) {
    return place < text.length() ? text.charAt(place) : END;
  }

  private static boolean isBlank(char c) {
    return (c <= ' ' && c != END) || (c > 0x7F && Character.isSpaceChar(c));
  }

  void skipBlanks() {
    while (isBlank(peek())) {
      at++;
    }
  }

  boolean takes(char c) {
    boolean found = peek() == c;
    at += found ? 1 : 0;
    return found;
  }

  boolean takesAfterBlanks(char c) {
    skipBlanks();
    return takes(c);
  }

  /** Takes the slash before a gap, with any blanks around it. */
  boolean takesSlash() {
    int start = at;
    if (takesAfterBlanks('/')) {
      skipBlanks();
      return true;
    }
    at = start;
    return false;
  }

  boolean isAtTruth() {
    int start = at;
    String word = word();
    at = start;
    return word.equals("True") || word.equals("False");
  }

  boolean takesArrow() {
    skipBlanks();
    boolean found = text.startsWith("->", at);
    at += found ? 2 : 0;
    return found || takes('→');
  }

  /** Reads the name of a category, a variable or an atom, which may be empty. */
  String name() {
    int start = at;
    while (!isAtEnd()
        && !isBlank(peek())
        && PUNCTUATION.indexOf(peek()) < 0
        && !text.startsWith("->", at)) {
      at++;
    }
    return text.substring(start, at);
  }

  /** Does the same after any blanks. */
  String word() {
    skipBlanks();
    return name();
  }

  /** Reads a terminal, in which a backslash is a character like any other. */
  String terminal() {
    int close = text.indexOf(peek(), at + 1);
    if (close < 0) {
      throw lines.error("a terminal has no closing quote: " + Words.quote(text.substring(at + 1)));
    }
    String terminal = text.substring(at + 1, close);
    at = close + 1;
    return lines.checked(terminal);
  }

  boolean isAtString() {
    return STRING_START.matcher(text).region(at, text.length()).lookingAt();
  }

  /** Reads a value in quotes as Python does, with its escapes unless an r stands before it. */
  String string() {
    Matcher opening = STRING_START.matcher(text).region(at, text.length());
    if (!opening.lookingAt()) {
      throw expected("a quote");
    }
    String quote = opening.group(2);
    for (at = opening.end(); !text.startsWith(quote, at); at += peek() == '\\' ? 2 : 1) {
      if (isAtEnd()) {
        throw expected("a closing quote");
      }
    }
    String value = text.substring(opening.end(), at);
    at += quote.length();
    return opening.group(1).isEmpty() ? Accents.composed(PythonStrings.unescape(value)) : value;
  }

  /** Passes a logical form, which ends at the first {@code >} that is no arrow's. */
  void skipFormula() {
    do {
      if (++at >= text.length()) {
        throw expected("the > that ends a logical form");
      }
    } while (peek() != '>' || text.charAt(at - 1) == '-');
    at++;
  }

  /** Tells whether a tag such as (1) stands here before a structure, and so is no tuple. */
  boolean isAtTag() {
    int place = at + 1;
    while (Character.isDigit(charAt(place))) {
      place++;
    }
    if (peek() != '(' || place == at + 1 || charAt(place) != ')') {
      return false;
    }
    do {
      place++;
    } while (isBlank(charAt(place)));
    return charAt(place) == '[' || charAt(place) == '?' || Character.isLetter(charAt(place));
  }

  boolean isAtStructure() {
    int start = at;
    takes('?');
    name();
    boolean found = peek() == '[';
    at = start;
    return found || isAtTag();
  }

  /** Tells whether a feature stands here, and no member of a list. */
  boolean isAtFeature() {
    int start = at;
    boolean signed = takesAfterBlanks('+') || takes('-');
    String name = name();
    boolean found =
        !name.isEmpty()
            && (signed
                ? !Character.isDigit(name.charAt(0))
                : takesAfterBlanks('=') || takesArrow());
    at = start;
    return found;
  }

  /** Tells whether a bracket here holds a weight, and no features. */
  boolean isAtWeight() {
    int close = peek() == '[' ? text.indexOf(']', at) : -1;
    int place = at + 1;
    while (place < close && (isBlank(charAt(place)) || "+-−.,".indexOf(charAt(place)) >= 0)) {
      place++;
    }
    return place < close
        && (Character.isDigit(charAt(place))
            ? text.lastIndexOf('=', close) < at
            : text.substring(place, close).strip().matches("(?i)infinity|nan"));
  }

  String weight() {
    int start = at + 1;
    at = text.indexOf(']', at) + 1;
    return text.substring(start, at - 1).strip();
  }

  /** Returns the text of the category that starts here, without parsing it. */
  String category() {
    int start = at;
    do {
      at = isAtTag() ? text.indexOf(')', at) + 1 : at;
      takes('?');
      name();
      if (peek() == '[' && !isAtWeight()) {
        skipBrackets();
      }
    } while (takesSlash());
    if (at == start) {
      throw expected("a category");
    }
    return lines.checked(text.substring(start, at));
  }

  private void skipBrackets() {
    int depth = 0;
    do {
      char c = peek();
      if (isAtEnd()) {
        throw expected("the ] that closes the features");
      } else if (c == '\'' || c == '"') {
        string();
      } else if (c == '<') {
        skipFormula();
      } else {
        depth += c == '[' ? 1 : c == ']' ? -1 : 0;
        at++;
      }
    } while (depth > 0);
  }
}
