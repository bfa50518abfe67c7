package dev.weft.io.nltk;

import dev.weft.io.text.Lines;
import dev.weft.io.text.PythonStrings;
import dev.weft.io.text.Words;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The tokens of one line of grammar text.
 *
 * <p>In typed text, quotes have no escapes and {@code |} needs no spaces around it. In the text
 * that NLTK prints, spaces separate all tokens and terminals are Python strings. Treebank labels
 * such as {@code ''}, {@code #} and {@code ADVP|PRT} are nonterminals there, and in typed text
 * wherever they are the head of some rule.
 */
public final class GrammarTokens {
  /** The kinds of token. */
  enum Kind {
    NONTERMINAL,
    TERMINAL,
    WEIGHT,
    BAR,
    CONTINUE,
    END
  }

  private final Lines lines;
  private final boolean printed;
  private final Predicate<String> isHead;
  private final String line;
  private int at;
  private boolean weighed;
  private String text = "";

  GrammarTokens(Lines lines, String line, boolean printed, Predicate<String> isHead) {
    this.lines = lines;
    this.line = line;
    this.printed = printed;
    this.isHead = isHead;
  }

  public static boolean isBlank(char c) {
    return c <= ' ' || (c > 0x7F && Character.isSpaceChar(c));
  }

  /** Tells whether a quote opens a terminal for sure. Two apostrophes may be a treebank's label. */
  static boolean startsTerminal(String text, int at) {
    return text.startsWith("\"", at) || (text.startsWith("'", at) && !text.startsWith("''", at));
  }

  /** Returns the text of the last token. */
  String text() {
    return text;
  }

  /** Reads the head and the arrow, if the line starts with them. */
  Optional<String> head() {
    int start = skipBlanks(0);
    int end = endOfWord(start);
    int arrow = skipBlanks(end);
    if (arrowLength(arrow) == 0) {
      arrow =
          IntStream.range(start + 1, end).filter(i -> arrowLength(i) > 0).findFirst().orElse(-1);
      end = arrow;
    }
    if (arrow < 0) {
      return Optional.empty();
    }
    String head = line.substring(start, end);
    int after = arrow + arrowLength(arrow);
    // In typed text "#" starts a comment, unless this is the treebank's rule for that sign.
    if (head.startsWith("#")
        && !printed
        && !(head.equals("#") && line.startsWith("'#'", skipBlanks(after)))) {
      return Optional.empty();
    }
    at = after;
    return Optional.of(head);
  }

  private int arrowLength(int place) {
    return line.startsWith("->", place) ? 2 : line.startsWith("→", place) ? 1 : 0;
  }

  private int skipBlanks(int from) {
    int place = from;
    while (place < line.length() && isBlank(line.charAt(place))) {
      place++;
    }
    return place;
  }

  private int endOfWord(int from) {
    int place = from;
    while (place < line.length() && !isBlank(line.charAt(place))) {
      place++;
    }
    return place;
  }

  Kind next() {
    at = skipBlanks(at);
    if (at == line.length()) {
      return Kind.END;
    }
    char c = line.charAt(at);
    if (c == '[') {
      return weight();
    }
    if (startsTerminal(line, at)) {
      return terminal(c);
    }
    int end = endOfWord(at);
    String word = line.substring(at, end);
    if (word.equals("->") || word.equals("→")) {
      throw lines.error("a second arrow; each rule needs its own line");
    }
    if (c == '#'
        && (weighed || !(isHead.test(word) || (printed && line.stripTrailing().endsWith("]"))))) {
      return Kind.END;
    }
    if (word.equals("\\")
        && (skipBlanks(end) == line.length() || line.charAt(skipBlanks(end)) == '#')) {
      return Kind.CONTINUE;
    }
    int plain = plainLength(word);
    if (!word.equals("|") && (printed || plain == word.length() || isHead.test(word))) {
      return name(word);
    }
    if (c == '|') {
      at++;
      weighed = false;
      return Kind.BAR;
    }
    return c == '\'' ? terminal(c) : name(word.substring(0, Math.max(1, plain)));
  }

  /** Returns how much of a typed word can only be a name. No name in NLTK starts with {@code <}. */
  private static int plainLength(String word) {
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if (c == '\''
          || c == '"'
          || c == '['
          || c == '#'
          || (c == '|' && (i == 0 || !word.startsWith("|<", i)))
          || (c == '\\' && i == word.length() - 1)) {
        return i;
      }
    }
    return word.length();
  }

  /** Tells whether a name reads back as itself in typed text, whatever else the file holds. */
  public static boolean isPlain(String name) {
    return plainLength(name) == name.length()
        && !isEpsilon(name)
        && !isCurlyQuote(name.charAt(0))
        && !name.endsWith("]");
  }

  public static boolean isEpsilon(String name) {
    return name.equals("ε") || name.equals("<eps>");
  }

  private static boolean isCurlyQuote(char c) {
    return c >= '‘' && c <= '„';
  }

  private Kind name(String name) {
    if (!printed && (isCurlyQuote(name.charAt(0)) || name.endsWith("]")) && !isHead.test(name)) {
      throw lines.error(
          name.endsWith("]")
              ? "a ] without its ["
              : "curly quotes in " + name + "; write a terminal in straight quotes");
    }
    text = name;
    at += name.length();
    return Kind.NONTERMINAL;
  }

  private Kind weight() {
    int close = line.indexOf(']', at);
    if (close < 0) {
      throw lines.error("a weight has no closing ]");
    }
    text = line.substring(at + 1, close).strip();
    at = close + 1;
    weighed = true;
    return Kind.WEIGHT;
  }

  private Kind terminal(char quote) {
    int close = at + 1;
    while (close < line.length() && line.charAt(close) != quote) {
      close += printed && line.charAt(close) == '\\' ? 2 : 1;
    }
    if (close >= line.length()) {
      throw lines.error("a terminal has no closing quote: " + Words.quote(line.substring(at + 1)));
    }
    text = line.substring(at + 1, close);
    text = printed ? PythonStrings.unescape(text) : text;
    at = close + 1;
    return Kind.TERMINAL;
  }
}
