package dev.weft.core.util;

import java.text.Normalizer;
import java.util.List;

/** The two canonical forms of Unicode text. */
public final class Accents {
  /** No character before this one changes when text is composed. */
  private static final char FIRST_MARK = '\u0300';

  /** These letters are composed, and join nothing before them. */
  private static final char CYRILLIC = '\u0400';

  private static final char LAST_CYRILLIC = '\u0482';

  private Accents() {}

  /** Returns a text in canonical composition (NFC), which is the text itself if it is in it. */
  public static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= FIRST_MARK
          && (text.charAt(i) < CYRILLIC || text.charAt(i) > LAST_CYRILLIC)) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  public static List<String> composed(List<String> words) {
    return words.stream().map(Accents::composed).toList();
  }

  public static boolean isComposed(String text) {
    return composed(text).equals(text);
  }

  /** Returns a text in canonical decomposition (NFD). */
  public static String decomposed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD);
  }
}
