package dev.weft.fst.repairs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds, for each word, a few others that are one edit away: a letter changed, added or removed, or
 * two neighbours swapped. Two such words have a form in common once at most one letter is removed
 * from each, so the time is linear in the vocabulary. Words without letters are left alone.
 */
public final class NearSpellings {
  private static final int MOST_PER_WORD = 5;
  private static final int MOST_PER_FORM = 50;

  private NearSpellings() {}

  /** Returns each word's neighbours, all with weight 1. */
  public static Map<String, Map<String, Double>> of(List<String> vocabulary) {
    List<String> words = vocabulary.stream().filter(Typos::canHaveTypos).toList();
    Map<String, List<String>> byForm = byForm(words);
    Map<String, Map<String, Double>> result = new HashMap<>();
    for (String word : words) {
      Map<String, Double> near = new LinkedHashMap<>();
      forms(word).stream()
          .flatMap(form -> byForm.getOrDefault(form, List.of()).stream().limit(MOST_PER_FORM))
          .filter(other -> isOneEdit(word.codePoints().toArray(), other.codePoints().toArray()))
          .distinct()
          .limit(MOST_PER_WORD)
          .forEach(other -> near.put(other, 1.0));
      result.put(word, near);
    }
    return result;
  }

  /** Returns words by each of their {@link #forms}. */
  static Map<String, List<String>> byForm(List<String> words) {
    Map<String, List<String>> byForm = new HashMap<>();
    for (String word : words) {
      forms(word).forEach(form -> byForm.computeIfAbsent(form, f -> new ArrayList<>(1)).add(word));
    }
    return byForm;
  }

  /** Returns a word, and the same with each one character left out. */
  static Set<String> forms(String word) {
    Set<String> forms = new LinkedHashSet<>(List.of(word));
    for (int i = 0; i < word.length(); i = word.offsetByCodePoints(i, 1)) {
      forms.add(word.substring(0, i) + word.substring(word.offsetByCodePoints(i, 1)));
    }
    return forms;
  }

  /** For two words with a form in common. If their lengths differ, one is a form of the other. */
  static boolean isOneEdit(int[] a, int[] b) {
    int at = Arrays.mismatch(a, b);
    if (at < 0 || a.length != b.length) {
      return at >= 0;
    }
    int rest = at + 1 < a.length && a[at] == b[at + 1] && a[at + 1] == b[at] ? at + 2 : at + 1;
    return Arrays.equals(a, rest, a.length, b, rest, b.length);
  }
}
