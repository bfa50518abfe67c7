package dev.weft.tasks.transcripts;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds where a long run of words can be parted without parting a repair. */
final class Seams {
  /** A repair seldom comes further than this after what it repairs. */
  static final int REACH = 8;

  private final Set<String> signals = new HashSet<>();

  Seams(Language language) {
    signals.addAll(language.fillers);
    language
        .announcements
        .keySet()
        .forEach(phrase -> signals.add(phrase.substring(phrase.lastIndexOf(' ') + 1)));
  }

  /**
   * Returns the place from one to another with the least {@link #risk}, and of several the last.
   */
  int safest(List<String> words, int from, int to, IntPredicate isAtPause) {
    return IntStream.rangeClosed(from, to)
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(
                    at -> risk(words, at) - (isAtPause.test(at) ? 0.1 : 0))
                .thenComparing(Comparator.reverseOrder()))
        .orElseThrow();
  }

  /**
   * Adds up the signs of a repair across the place before a word: words on both sides of it, and
   * fillers and announcements near it. Near ones count more.
   */
  double risk(List<String> words, int at) {
    double risk = 0;
    for (int i = Math.max(0, at - REACH); i < Math.min(words.size(), at + REACH); i++) {
      risk += signals.contains(words.get(i)) && i >= at - 2 ? 1.0 / (1 + Math.abs(i - at)) : 0;
      for (int j = at; i < at && j < Math.min(words.size(), i + REACH); j++) {
        risk += words.get(i).equals(words.get(j)) ? 2.0 / (j - i) : 0;
      }
    }
    return risk;
  }

  /** Returns the words between a text's blanks, as far as a seam needs them. */
  static List<String> words(CharSequence text) {
    return Arrays.stream(text.toString().strip().split("\\s+"))
        .map(word -> word.toLowerCase(Locale.ROOT).replaceAll("\\p{P}", ""))
        .toList();
  }
}
