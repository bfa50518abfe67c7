package dev.weft.fst.speaker;

import dev.weft.core.util.Accents;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * The words of a {@link Speaker}'s announced repairs, as in "on Tuesday, no, Wednesday". Immutable:
 * each {@code with} method returns a changed copy.
 *
 * <p>The words that are taken back are drawn from the vocabulary by their frequencies. The first is
 * often of the same kind as the word meant.
 */
public final class Announcing {
  /** Has the commonest announcements of English, and neither kinds nor frequencies. */
  public static final Announcing ENGLISH =
      new Announcing(Map.of(), Map.of(), Map.of())
          .withAnnouncements(
              new TreeMap<>(
                  Map.of("no", 0.4, "sorry", 0.2, "i mean", 0.2, "or rather", 0.1, "wait", 0.1)));

  static final Announcing COMMANDS =
      ENGLISH.withAnnouncements(
          new TreeMap<>(
              Map.of(
                  "no",
                  0.3,
                  "sorry",
                  0.2,
                  "i mean",
                  0.2,
                  "actually",
                  0.1,
                  "wait",
                  0.1,
                  "or rather",
                  0.02,
                  "rather",
                  0.02,
                  "make that",
                  0.02,
                  "i meant",
                  0.02,
                  "oops",
                  0.02)));

  private static final double ROUNDING = 1e-9;

  private final Map<String, Double> announcements;
  private final Map<String, String> kinds;
  private final Map<String, Double> frequencies;

  private Announcing(
      Map<String, Double> announcements,
      Map<String, String> kinds,
      Map<String, Double> frequencies) {
    this.announcements = announcements;
    this.kinds = kinds;
    this.frequencies = frequencies;
  }

  /**
   * Sets the phrases that announce a repair, with their shares. Those are rescaled to sum to 1.
   *
   * @throws IllegalArgumentException if a share is negative, or none is positive
   */
  public Announcing withAnnouncements(Map<String, Double> shares) {
    shares.keySet().forEach(Speaker::requirePhrase);
    double sum = shares.values().stream().mapToDouble(share -> share).sum();
    Speaker.require(
        sum > 0 && Double.isFinite(sum) && shares.values().stream().allMatch(share -> share >= 0),
        "the announcements need shares of 0 or more, and not all 0");
    Map<String, Double> chances = new LinkedHashMap<>(shares);
    chances.replaceAll((words, share) -> Math.abs(sum - 1) < ROUNDING ? share : share / sum);
    return new Announcing(Speaker.composed(chances), kinds, frequencies);
  }

  /** Sets the kind of each of some words, such as its part of speech. */
  public Announcing withKinds(Map<String, String> byWord) {
    Map<String, String> all = new LinkedHashMap<>();
    byWord.forEach((word, kind) -> all.putIfAbsent(Accents.composed(word), kind));
    return new Announcing(announcements, Collections.unmodifiableMap(all), frequencies);
  }

  /**
   * Sets how frequent some words are, where any other has the frequency 1.
   *
   * @throws IllegalArgumentException unless each is positive
   */
  public Announcing withFrequencies(Map<String, Double> byWord) {
    Speaker.require(
        byWord.values().stream().allMatch(count -> count > 0 && Double.isFinite(count)),
        "a word's frequency must be positive");
    return new Announcing(announcements, kinds, Speaker.composed(byWord));
  }

  /** Returns the announcements, with chances that sum to 1. */
  public Map<String, Double> announcements() {
    return announcements;
  }

  /** Returns the kind of each word that has one. */
  public Map<String, String> kinds() {
    return kinds;
  }

  /** Returns the frequencies that were set. */
  public Map<String, Double> frequencies() {
    return frequencies;
  }
}
