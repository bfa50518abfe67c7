package dev.weft.fst;

import dev.weft.core.util.Accents;
import dev.weft.fst.answers.Entropies;
import java.util.Arrays;
import java.util.List;

/**
 * What a model makes of a sentence, word by word and then at its end. All numbers are in bits.
 *
 * @param bits those of {@link Composition#surprisals}
 * @param entropies that of all analyses, and then for each of the bits that of the analyses which
 *     fit so far. It is infinite under a critical grammar, and NaN where there is no analysis.
 */
public record Surprisals(List<Double> bits, List<Double> entropies) {
  /** A change of entropy this small, for its size, is rounding. */
  private static final double ROUNDING = 1e-12;

  /** Copies the lists. */
  public Surprisals {
    bits = List.copyOf(bits);
    entropies = List.copyOf(entropies);
  }

  /**
   * Measures some words, whatever the model observes. It takes a few times as long as their
   * surprisals, and throws as {@link Composition#surprisals} does.
   */
  public static Surprisals of(Composition<?> model, List<String> words) {
    Entropies.Measures found = Entropies.wordByWord(model.questions(), Accents.composed(words));
    return new Surprisals(Arrays.stream(found.bits()).boxed().toList(), found.entropies());
  }

  /**
   * Returns how far the entropy fell at a word or at the end, or 0 if it rose (Hale 2006). From one
   * infinite entropy to another that is NaN.
   */
  public double reduction(int word) {
    double fall = entropies.get(word) - entropies.get(word + 1);
    return fall < ROUNDING * entropies.get(word + 1) ? 0 : fall;
  }
}
