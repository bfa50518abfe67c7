package dev.weft.fst.repairs;

import dev.weft.core.LimitException;
import dev.weft.core.Symbol;
import dev.weft.core.util.Heap;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The strings one edit from each word: a letter of the vocabulary added or put for a character, a
 * character left out of two or more, or two neighbours swapped. Each string is as likely as any
 * other.
 */
final class Typos {
  private static final int LONGEST_WORD = 100;

  private static final int MOST_LISTED = 1_000_000;
  private static final int BYTES_PER_LISTED = 600;

  private final List<String> words;
  private final int[] letters;

  /** By a word with at most one character left out: the word. */
  private final Map<String, List<String>> byForm;

  Typos(List<String> vocabulary) {
    words = vocabulary.stream().filter(Typos::canHaveTypos).toList();
    letters =
        words.stream()
            .flatMapToInt(String::codePoints)
            .filter(Character::isLetter)
            .distinct()
            .sorted()
            .toArray();
    byForm = NearSpellings.byForm(words);
  }

  static boolean canHaveTypos(String word) {
    return word.length() <= LONGEST_WORD
        && !Symbol.isReserved(word)
        && word.codePoints().anyMatch(Character::isLetter);
  }

  private boolean isLetter(int character) {
    return Arrays.binarySearch(letters, character) >= 0;
  }

  /** Returns the size of {@link #of} without making it. Equal neighbours give equal strings. */
  int count(String word) {
    int[] own = word.codePoints().toArray();
    int changes = (int) IntStream.range(1, own.length).filter(i -> own[i] != own[i - 1]).count();
    int known = (int) Arrays.stream(own).filter(this::isLetter).count();
    int leftOut = own.length > 1 ? changes + 1 : 0;
    return leftOut + changes + (2 * own.length + 1) * letters.length - 2 * known;
  }

  Set<String> of(String word) {
    Set<String> all = new LinkedHashSet<>();
    for (int at = 0; at <= word.length(); ) {
      int next = at == word.length() ? at + 1 : word.offsetByCodePoints(at, 1);
      String before = word.substring(0, at);
      String after = word.substring(Math.min(next, word.length()));
      for (int letter : letters) {
        all.add(before + Character.toString(letter) + word.substring(at));
        all.add(before + Character.toString(letter) + after);
      }
      all.add(before + after);
      if (!after.isEmpty()) {
        int second = after.offsetByCodePoints(0, 1);
        all.add(
            before
                + after.substring(0, second)
                + word.substring(at, next)
                + after.substring(second));
      }
      at = next;
    }
    all.removeAll(Set.of(word, ""));
    return all;
  }

  /**
   * Returns the typos of all words, some more than once.
   *
   * @throws LimitException if they are more than a million
   */
  Stream<String> all() {
    long all = words.stream().mapToLong(this::count).sum();
    if (all > MOST_LISTED) {
      throw new LimitException(
          "the speaker's "
              + all
              + " typos would have to be listed, and the limit is "
              + MOST_LISTED
              + "; put them last, and give a whole observation");
    }
    Heap.require((double) BYTES_PER_LISTED * (double) all, () -> "listing the speaker's typos");
    return words.stream().flatMap(word -> of(word).stream());
  }

  /** Returns the words that a string is a typo of. */
  List<String> sources(String typed) {
    return typed.isEmpty() || typed.length() > LONGEST_WORD + 2
        ? List.of()
        : NearSpellings.forms(typed).stream()
            .flatMap(form -> byForm.getOrDefault(form, List.of()).stream())
            .distinct()
            .filter(word -> isTypo(word.codePoints().toArray(), typed.codePoints().toArray()))
            .toList();
  }

  private boolean isTypo(int[] word, int[] typed) {
    if (!NearSpellings.isOneEdit(word, typed)) {
      return false;
    }
    int at = Arrays.mismatch(word, typed);
    boolean swapped =
        word.length == typed.length && at + 1 < word.length && word[at + 1] != typed[at + 1];
    return swapped || typed.length < word.length || isLetter(typed[at]);
  }
}
