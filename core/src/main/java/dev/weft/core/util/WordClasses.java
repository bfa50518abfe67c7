package dev.weft.core.util;

import dev.weft.core.Symbol;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/**
 * The terminals that stand for words which a grammar has not seen. Each names a shape and perhaps
 * an ending, as {@code @_UNSEEN_x-ing_@} does, so a grammar's own terminals say which classes it
 * has.
 */
public final class WordClasses {

  private static final String PREFIX = "@_UNSEEN_";
  private static final int LONGEST_ENDING = 3;

  private WordClasses() {}

  public static boolean isClass(String symbol) {
    return symbol.startsWith(PREFIX) && symbol.endsWith("_@");
  }

  /** Tells whether a terminal is GARBAGE, or a class. */
  public static boolean isSet(String symbol) {
    return symbol.equals(Symbol.GARBAGE) || isClass(symbol);
  }

  /** Returns the classes that a word is in, from the narrowest to {@link Symbol#UNSEEN}. */
  public static List<String> of(String word) {
    String shape = shape(word);
    int[] letters = word.toLowerCase(Locale.ROOT).codePoints().toArray();
    List<String> classes = new ArrayList<>();
    for (int length = Math.min(LONGEST_ENDING, letters.length - 2); length > 0; length--) {
      String ending = new String(letters, letters.length - length, length);
      if (ending.codePoints().allMatch(Character::isLetter)) {
        classes.add(PREFIX + shape + "-" + ending + "_@");
      }
    }
    Collections.addAll(classes, PREFIX + shape + "_@", Symbol.UNSEEN);
    return classes;
  }

  private static String shape(String word) {
    if (word.codePoints().anyMatch(Character::isDigit)) {
      return "9";
    }
    if (word.codePoints().noneMatch(Character::isLetter)) {
      return ".";
    }
    String hyphen = word.contains("-") ? "h" : "";
    if (!Character.isUpperCase(word.codePointAt(0))) {
      return "x" + hyphen;
    }
    return (word.codePoints().anyMatch(Character::isLowerCase) ? "Xx" : "X") + hyphen;
  }

  /** Returns a word if it is known, or else its narrowest class that is, or else the word. */
  public static String orItsClass(String word, Predicate<String> known) {
    return known.test(word) ? word : of(word).stream().filter(known).findFirst().orElse(word);
  }
}
