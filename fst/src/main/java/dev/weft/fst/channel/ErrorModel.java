package dev.weft.fst.channel;

import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.repairs.NearSpellings;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Builds a transducer that garbles sentences as speakers do. For each input it is a probability
 * distribution over outputs, so composing with it keeps a grammar's total.
 *
 * <p>Before each word, and at the end, each filler is inserted with its probability, any number of
 * times. Then the word is dropped, repeated, substituted, swapped with the next or kept. An error
 * that is not asked for does not occur. Not safe to share between threads.
 */
public final class ErrorModel {
  /** The most words for which swaps can be modelled: they need an arc for each pair of words. */
  public static final int MOST_WORDS_WITH_SWAPS = 1000;

  private final Map<String, Double> fillers = new LinkedHashMap<>();
  private final Map<String, Map<String, Double>> confusions = new LinkedHashMap<>();
  private double drop;
  private double repeat;
  private double substitute;
  private double swap;

  /** Starts a model that makes no errors. */
  public ErrorModel() {}

  /**
   * Starts a model with 2% each of drops, repeats and substitutions, and 1.5% each of uh and um.
   */
  public static ErrorModel typical() {
    return new ErrorModel()
        .drop(0.02)
        .repeat(0.02)
        .substitute(0.02)
        .filler("uh", 0.015)
        .filler("um", 0.015);
  }

  private static double checked(double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new IllegalArgumentException(
          "a probability lies between 0 and 1, but got " + probability);
    }
    return probability;
  }

  /**
   * Sets the chance that a word is left out. Like each setter, it refuses what is no probability.
   */
  public ErrorModel drop(double probability) {
    drop = checked(probability);
    return this;
  }

  /** Sets the chance that a word is said twice. */
  public ErrorModel repeat(double probability) {
    repeat = checked(probability);
    return this;
  }

  /**
   * Sets the chance that a word is replaced: by its {@link #confusion}s if any were given, or else
   * by up to five words of the vocabulary that are one edit from its spelling. A word with no
   * replacement is kept instead.
   */
  public ErrorModel substitute(double probability) {
    substitute = checked(probability);
    return this;
  }

  /** Sets the chance that a word changes places with the next. The last word stays where it is. */
  public ErrorModel swap(double probability) {
    swap = checked(probability);
    return this;
  }

  /** Sets the chance that a filler is inserted at each chance to. */
  public ErrorModel filler(String word, double probability) {
    fillers.put(word, checked(probability));
    return this;
  }

  /**
   * Lets one word be heard as another. A word's replacements share its substitutions by weight.
   *
   * @throws IllegalArgumentException unless the weight is positive and finite
   */
  public ErrorModel confusion(String meant, String heard, double weight) {
    if (!(weight > 0) || Double.isInfinite(weight)) {
      throw new IllegalArgumentException(
          "a confusion's weight must be positive, but got " + weight);
    }
    confusions
        .computeIfAbsent(meant, word -> new LinkedHashMap<>())
        .merge(heard, weight, Double::sum);
    return this;
  }

  /**
   * Returns the transducer over some words, such as {@link Grammar#terminals}. Its size, and the
   * time taken, are linear in their number, swaps apart. An arc cannot remember which word of a set
   * it read, so with GARBAGE or a class of unseen words it is that of {@link #toSpeaker}.
   *
   * @throws IllegalArgumentException if a word's errors sum to more than 1, or the fillers to 1; or
   *     if a word is a wildcard, which needs {@link #toSpeaker}
   * @throws LimitException if there are swaps, and more than {@link #MOST_WORDS_WITH_SWAPS} words
   */
  public Transducer<Weight> toTransducer(Collection<String> vocabulary) {
    List<String> words = Accents.composed(List.copyOf(vocabulary)).stream().distinct().toList();
    if (words.stream().anyMatch(WordClasses::isSet)) {
      return Transducer.of(toSpeaker());
    }
    double goOn = 1 - fillers.values().stream().mapToDouble(p -> p).sum();
    if (goOn < 1e-12 || drop + repeat + substitute + swap > 1 + 1e-12) {
      throw new IllegalArgumentException(
          "the fillers must sum to less than 1, and the other errors to at most 1");
    }
    if (words.contains(Transducer.UNKNOWN)) {
      throw new IllegalArgumentException(
          "errors as arcs need a list of words, and " + Transducer.UNKNOWN + " is any word");
    }
    if (swap > 0 && words.size() > MOST_WORDS_WITH_SWAPS) {
      throw new LimitException(
          "swaps need an arc for each pair of words, and are limited to "
              + MOST_WORDS_WITH_SWAPS
              + " words; there are "
              + words.size());
    }
    Map<String, Map<String, Double>> replacements =
        substitute == 0 ? Map.of() : confusions.isEmpty() ? NearSpellings.of(words) : confusions;
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(0, weight(goOn));
    fillers.forEach((word, p) -> add(result, 0, 0, null, word, p));
    int end = swap > 0 ? result.newState() : 0;
    for (String word : words) {
      Map<String, Double> others = replacements.getOrDefault(word, Map.of());
      double keep = 1 - (drop + repeat + swap + (others.isEmpty() ? 0 : substitute));
      double sum = others.values().stream().mapToDouble(w -> w).sum();
      add(result, 0, 0, word, word, keep < 1e-12 ? 0 : goOn * keep);
      add(result, 0, 0, word, null, goOn * drop);
      others.forEach(
          (other, weight) -> add(result, 0, 0, word, other, goOn * substitute * weight / sum));
      if (repeat + swap > 0) {
        int repeating = result.newState(); // The word is still to be said.
        add(result, 0, repeating, word, word, goOn * repeat);
        add(result, repeating, 0, null, word, 1);
        if (swap > 0) {
          int holding = result.newState(); // The word waits for the next one to be said first.
          add(result, 0, holding, word, null, goOn * swap);
          words.forEach(next -> add(result, holding, repeating, next, next, 1));
          add(result, holding, end, null, word, 1);
        }
      }
    }
    return (swap > 0 ? result.accepting(end, Weight.ONE) : result).build();
  }

  /**
   * Returns the same errors as rates, whose channel is computed on demand and has no limit on
   * swaps.
   *
   * @throws IllegalArgumentException if a word's errors sum to more than 1, or the fillers to 1
   */
  public Speaker toSpeaker() {
    return Speaker.FLUENT
        .with(Rate.DROP, drop)
        .with(Rate.REPEAT, repeat)
        .with(Rate.SUBSTITUTE, substitute)
        .with(Rate.SWAP, swap)
        .withFillers(fillers)
        .withConfusions(confusions);
  }

  private static Weight weight(double probability) {
    return probability == 1 ? Weight.ONE : Weight.of(probability);
  }

  /** Adds an arc on which null stands for ε, since a word may be the empty string. */
  private static void add(
      Transducer.Builder<Weight> to,
      int source,
      int target,
      @Nullable String input,
      @Nullable String output,
      double probability) {
    if (probability > 0) {
      to.arc(
          new Arc<>(
              source,
              target,
              Stream.ofNullable(input).toList(),
              Stream.ofNullable(output).toList(),
              weight(probability)));
    }
  }
}
