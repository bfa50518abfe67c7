package dev.weft.fst.channel;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.Collection;
import java.util.List;

/**
 * Makes a {@link Speaker}'s channel for a model, as {@code weft errors} does. For each input it is
 * a distribution over outputs, so composing with it keeps the model's total.
 */
public final class Channels {
  private Channels() {}

  /**
   * Returns the channel over the words that a model writes. It has arcs, which other tools can
   * read, if the speaker only drops, repeats, substitutes, swaps and fills, and the words can be
   * listed. Swaps need 1,000 words at most. Any other channel is {@link #computed}.
   *
   * @throws ImpossibleException if the model writes letters
   */
  public static Transducer<Weight> of(Speaker speaker, Composition<Weight> source) {
    boolean hasTypos =
        source.transducers().stream()
            .flatMap(transducer -> transducer.speaker().stream())
            .anyMatch(earlier -> earlier.rate(Rate.TYPOS) > 0);
    List<String> words = distinct(onWords(source).outputSymbols());
    return !hasTypos && ErrorArcs.suffice(speaker, words)
        ? ErrorArcs.of(speaker, words)
        : computed(speaker, source);
  }

  /** Does the same for some words, such as {@link Grammar#terminals}. */
  public static Transducer<Weight> of(Speaker speaker, Collection<String> vocabulary) {
    List<String> words = distinct(List.copyOf(vocabulary));
    return ErrorArcs.suffice(speaker, words)
        ? ErrorArcs.of(speaker, words)
        : Transducer.of(speaker);
  }

  /**
   * Returns the channel that is computed from the speaker's rates. If it repairs or starts again,
   * and has no slips of its own, those follow the model.
   *
   * @throws ImpossibleException if the model writes letters
   */
  public static Transducer<Weight> computed(Speaker speaker, Composition<Weight> source) {
    boolean slips =
        speaker.rate(Rate.REPAIR) + speaker.rate(Rate.RESTART) + speaker.rate(Rate.ANNOUNCED) > 0;
    Speaker placed =
        slips && speaker.slips().isEmpty()
            ? speaker.withSlipsOfModel()
            : speaker.withSlips(speaker.slips());
    List<Transducer<Weight>> all =
        onWords(source).then(List.of(Transducer.of(placed))).transducers();
    return all.get(all.size() - 1);
  }

  private static Composition<Weight> onWords(Composition<Weight> source) {
    if (source.transducersOnWords() < source.transducers().size()) {
      throw new ImpossibleException(
          "errors are made for a list of words, and the model writes letters, or its generator has infinitely many paths, or too many to list");
    }
    return source;
  }

  private static List<String> distinct(List<String> words) {
    return Accents.composed(words).stream().distinct().toList();
  }
}
