package dev.weft.io.lattice;

import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Settings;
import java.util.Set;

/**
 * How a recogniser's words and scores are to be read.
 *
 * @param acoustic the acoustic scale, or NaN for the file's own; so too the next two
 * @param language the scale of the language model
 * @param penalty the natural logarithm that is added to the score for each word
 * @param epsilons the words that stand for none, besides the usual markers
 * @param usualAcoustic the acoustic scale where none is named, or NaN for the one that the format
 *     has
 */
public record Scoring(
    double acoustic, double language, double penalty, Set<String> epsilons, double usualAcoustic) {

  /** The word of a link that has none. It pays no penalty. */
  static final String NULL = "!NULL";

  private static final Set<String> MARKERS =
      Set.of("", NULL, "!SENT_START", "!SENT_END", "!ENTER", "!EXIT", "<s>", "</s>");

  /** Returns the same with a file's own values where it has none. */
  public Scoring orElse(double ownAcoustic, double ownLanguage, double ownPenalty) {
    return new Scoring(
        Double.isNaN(acoustic) ? ownAcoustic : acoustic,
        Double.isNaN(language) ? ownLanguage : language,
        Double.isNaN(penalty) ? ownPenalty : penalty,
        epsilons,
        usualAcoustic);
  }

  /**
   * Does the same for a file whose scales may be NaN, since it does not name them. If it names only
   * that of the language model, the usual scale for acoustics gives way to its inverse, which HTK
   * takes for posteriors.
   */
  public Scoring orUsual(double ownAcoustic, double ownLanguage, double ownPenalty) {
    double named = Double.isNaN(ownLanguage) ? 1 : ownLanguage;
    if (Double.isNaN(usualAcoustic) || !Double.isNaN(ownAcoustic) || !Double.isNaN(acoustic)) {
      return orElse(Double.isNaN(ownAcoustic) ? 1 : ownAcoustic, named, ownPenalty);
    }
    return named > 1
        ? orElse(1 / named, 1, ownPenalty / named)
        : orElse(usualAcoustic, named, ownPenalty);
  }

  /** Returns the scaled sum of two costs. What cannot happen stays so under any scale. */
  public double cost(double acousticCost, double languageCost) {
    boolean impossible =
        acousticCost == Double.POSITIVE_INFINITY || languageCost == Double.POSITIVE_INFINITY;
    return impossible
        ? Double.POSITIVE_INFINITY
        : acoustic * acousticCost + language * languageCost;
  }

  boolean isSilent(String word) {
    return MARKERS.contains(word) || epsilons.contains(word);
  }

  /**
   * Adds an arc for a word, or for none if that is empty, and makes it pay the penalty.
   *
   * @throws IllegalArgumentException if the cost is out of range, or the word is a wildcard
   */
  public void addArc(
      Transducer.Builder<Weight> lattice, int source, int target, String word, double cost) {
    addArc(lattice, source, target, word, Weight.ofCost(cost));
  }

  /** Does the same with a weight. */
  public void addArc(
      Transducer.Builder<Weight> lattice, int source, int target, String word, Weight weight) {
    if (word.equals(Transducer.IDENTITY) || word.equals(Transducer.UNKNOWN)) {
      throw new IllegalArgumentException("a lattice cannot have the wildcard " + word);
    }
    String symbol = isSilent(word) ? "" : word;
    lattice.arc(
        source,
        target,
        symbol,
        symbol,
        word.isEmpty() || word.equals(NULL) ? weight : weight.times(Weight.ofCost(-penalty)));
  }

  /** Returns the scales that the user has given. */
  public static Scoring of(Settings options) {
    return new Scoring(
        options.acousticScale,
        options.lmScale,
        options.wordPenalty,
        options.epsilons,
        options.usualAcousticScale);
  }
}
