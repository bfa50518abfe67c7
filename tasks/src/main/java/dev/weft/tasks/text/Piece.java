package dev.weft.tasks.text;

import com.ibm.icu.text.BreakIterator;
import com.ibm.icu.text.Normalizer2;
import com.ibm.icu.util.ULocale;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A word or a mark of punctuation, and its place in a text. A word takes in the hyphens,
 * apostrophes and the like within it.
 *
 * @param start the index of its first {@code char}
 * @param end the index after its last
 */
public record Piece(String text, int start, int end, boolean isWord) {
  /** What joins two words into one, if no blank stands beside it. */
  private static final Pattern JOINER = Pattern.compile("[-‐‑.&/@+=:'’]|://");

  private static final int LONGEST_JOINED = 200;

  private static final Pattern BLANK = Pattern.compile("[\\s\\p{Z}\\p{Cf}\\p{Cc}]+");

  /** Returns the pieces of a text in order, by Unicode's word boundaries. Takes linear time. */
  public static List<Piece> of(String text) {
    BreakIterator breaks = BreakIterator.getWordInstance(ULocale.ROOT);
    breaks.setText(text);
    List<Piece> all = new ArrayList<>();
    for (int start = 0, end = breaks.next();
        end != BreakIterator.DONE;
        start = end, end = breaks.next()) {
      String own = text.substring(start, end);
      if (!BLANK.matcher(own).matches()) {
        add(
            all,
            new Piece(own, start, end, own.codePoints().anyMatch(Character::isLetterOrDigit)),
            text);
      }
    }
    return all;
  }

  private static void add(List<Piece> all, Piece next, String text) {
    int first = all.size();
    int start = next.start;
    if (next.isWord && isAfterSign(next, text)) {
      first--;
    } else if (next.isWord) {
      int at = first;
      for (int edge = start;
          at > 0 && first - at < 3 && !all.get(at - 1).isWord && all.get(at - 1).end == edge;
          at--) {
        edge = all.get(at - 1).start;
      }
      if (at > 0
          && at < first
          && all.get(at - 1).isWord
          && all.get(at - 1).end == all.get(at).start
          && all.get(at - 1).text.length() < LONGEST_JOINED
          && JOINER.matcher(text.substring(all.get(at).start, start)).matches()) {
        first = at - 1;
      }
    } else if (first > 0
        && all.get(first - 1).end == start
        && ".-".contains(next.text)
        && all.get(first - 1).text.matches("\\" + next.text + "{1,9}")) {
      first--; // An ellipsis, or a dash, is typed as several characters.
    }
    start = first < all.size() ? all.get(first).start : start;
    all.subList(first, all.size()).clear();
    all.add(new Piece(text.substring(start, next.end), start, next.end, next.isWord));
  }

  /** Tells whether a numeral has a minus sign, and no hyphen, before it. */
  private static boolean isAfterSign(Piece word, String text) {
    return Character.isDigit(word.text.charAt(0))
        && text.substring(Math.max(0, word.start - 2), word.start).matches("[\\s(]?[-−]")
        && (word.start == 1 || !Character.isLetterOrDigit(text.charAt(word.start - 2)));
  }

  /**
   * Returns a text in the form in which words are compared: without regard to capitals, to how
   * accents are encoded, or to the shape of an apostrophe or a hyphen.
   */
  public static String fold(String text) {
    if (text.length() == 1 && Character.getType(text.charAt(0)) == Character.OTHER_SYMBOL) {
      return text; // Else № would be the word "no".
    }
    return Normalizer2.getNFKCCasefoldInstance()
        .normalize(text)
        .replace('’', '\'')
        .replace('ʼ', '\'')
        .replace('‐', '-')
        .replace('−', '-');
  }

  /** Returns its text, {@link #fold}ed. */
  public String folded() {
    return fold(text);
  }

  /** Tells whether it starts with a capital. */
  public boolean isCapitalised() {
    return Character.isUpperCase(text.codePointAt(0)) || Character.isTitleCase(text.codePointAt(0));
  }
}
