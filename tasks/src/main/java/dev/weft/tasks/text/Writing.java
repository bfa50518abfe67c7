package dev.weft.tasks.text;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Writes words as a sentence: with a capital at its start, and with no blank between a mark and the
 * word that it belongs to.
 */
public final class Writing {
  private static final Pattern CLOSING =
      Pattern.compile("[.,;:!?…%\\p{Pe}»”、。，！？؟،।]+|['’](s|m|d|ll|re|ve)?|n['’]t");
  private static final Pattern OPENING = Pattern.compile("[¿¡\\p{Ps}«“]|\\p{L}{1,2}['’]");
  private static final Pattern SENTENCE_MARK = Pattern.compile("[.,;:!?¿¡…\"«»“”„、。，！？؟،।]+");
  private static final Set<Character.UnicodeScript> UNSPACED =
      EnumSet.of(
          Character.UnicodeScript.HAN,
          Character.UnicodeScript.HIRAGANA,
          Character.UnicodeScript.KATAKANA,
          Character.UnicodeScript.THAI);

  private Writing() {}

  /** Returns some words as a sentence, or as several if a mark ends one. */
  public static String sentence(List<String> words) {
    List<String> own = new ArrayList<>(words);
    boolean starts = true;
    for (int i = 0; i < own.size(); i++) {
      String word = own.get(i);
      own.set(i, starts ? capitalised(word) : word);
      starts = isPunctuation(word) ? starts || word.matches("[.?!]") : false;
    }
    return joined(own);
  }

  /** Returns them with blanks where they belong, and with no capital added. */
  public static String joined(List<String> words) {
    StringBuilder text = new StringBuilder();
    boolean inQuotes = false;
    for (int i = 0; i < words.size(); i++) {
      boolean opens = i > 0 && words.get(i - 1).equals("\"") && inQuotes;
      boolean closes = words.get(i).equals("\"") && inQuotes;
      inQuotes ^= words.get(i).equals("\"");
      text.append(
              i > 0 && !opens && !closes && areSpaced(words.get(i - 1), words.get(i)) ? " " : "")
          .append(words.get(i));
    }
    return text.toString();
  }

  /** Tells whether a blank stands between two words. */
  public static boolean areSpaced(String before, String after) {
    return !before.isEmpty()
        && !after.isEmpty()
        && !OPENING.matcher(before).matches()
        && !CLOSING.matcher(after).matches()
        && !(UNSPACED.contains(Character.UnicodeScript.of(before.codePointBefore(before.length())))
            && UNSPACED.contains(Character.UnicodeScript.of(after.codePointAt(0))));
  }

  /** Returns a word with a capital first, unless it has one elsewhere. */
  public static String capitalised(String word) {
    return word.isEmpty() || word.codePoints().anyMatch(Character::isUpperCase)
        ? word
        : Character.toString(Character.toTitleCase(word.codePointAt(0)))
            + word.substring(word.offsetByCodePoints(0, 1));
  }

  /** Tells whether a word is a mark that parts clauses or sentences, or a quotation mark. */
  public static boolean isPunctuation(String word) {
    return !word.isEmpty()
        && !Character.isLetter(word.charAt(0))
        && SENTENCE_MARK.matcher(word).matches();
  }
}
