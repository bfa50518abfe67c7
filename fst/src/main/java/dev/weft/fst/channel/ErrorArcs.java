package dev.weft.fst.channel;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.repairs.NearSpellings;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a speaker's errors out as arcs. Before each word, and at the end, each filler is inserted
 * with its probability, any number of times. Then the word is dropped, repeated, substituted,
 * swapped with the next or kept. The size is linear in the words, swaps apart.
 */
final class ErrorArcs {
  /** The most words for which swaps are written out: they need an arc for each pair of words. */
  private static final int MOST_WORDS_WITH_SWAPS = 1000;

  /** The rates that arcs cannot have. */
  private static final List<Rate> COMPUTED =
      List.of(
          Rate.RESTART,
          Rate.REPAIR,
          Rate.BREAK_OFF,
          Rate.TYPOS,
          Rate.REPLACE,
          Rate.INSERT,
          Rate.ANNOUNCED);

  private ErrorArcs() {}

  /**
   * Tells whether arcs can do all that a speaker does. None remembers which word of a set it read.
   */
  static boolean suffice(Speaker speaker, List<String> words) {
    return COMPUTED.stream().allMatch(rate -> speaker.rate(rate) == 0)
        && speaker.maxErrors().isEmpty()
        && (speaker.rate(Rate.SWAP) == 0 || words.size() <= MOST_WORDS_WITH_SWAPS)
        && words.stream()
            .noneMatch(word -> WordClasses.isSet(word) || word.equals(Transducer.UNKNOWN));
  }

  /** Returns the transducer over some distinct words, for which arcs {@link #suffice}. */
  static Transducer<Weight> of(Speaker speaker, List<String> words) {
    double drop = speaker.rate(Rate.DROP);
    double repeat = speaker.rate(Rate.REPEAT);
    double substitute = speaker.rate(Rate.SUBSTITUTE);
    double swap = speaker.rate(Rate.SWAP);
    Map<String, Double> fillers = speaker.fillers();
    Map<String, Map<String, Double>> confusions = speaker.confusions();
    double goOn = 1 - fillers.values().stream().mapToDouble(p -> p).sum();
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
