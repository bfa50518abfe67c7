package dev.weft.fst;

import dev.weft.core.Weight;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The distribution of what is heard next, after some words. Its probabilities sum to 1, unless only
 * the most likely were asked for, or the words themselves are impossible; then all are 0.
 *
 * @param ofWords the probability of each word that can come next, the most likely first
 * @param ofEnd the probability that nothing more comes
 */
public record NextWords(Map<String, Weight> ofWords, Weight ofEnd) {
  /** Returns the words in the same order, with their probabilities as doubles. */
  public Map<String, Double> words() {
    Map<String, Double> plain = new LinkedHashMap<>();
    ofWords.forEach((word, chance) -> plain.put(word, chance.probability()));
    return Collections.unmodifiableMap(plain);
  }

  /** Returns the probability of the end as a double. */
  public double end() {
    return ofEnd.probability();
  }
}
