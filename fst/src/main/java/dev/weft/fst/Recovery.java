package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.fst.answers.ByPosterior;
import dev.weft.fst.answers.Fates;
import dev.weft.fst.answers.InputReadings;
import dev.weft.fst.answers.OutputReadings;
import dev.weft.fst.answers.Questions;
import dev.weft.fst.answers.Readings;
import dev.weft.fst.answers.Replay;
import dev.weft.fst.answers.SlotReadings;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.engine.Unresumable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * What was meant, given what was heard, and how sure that is. Immutable. Each method may throw what
 * the questions of a {@link Composition} do.
 *
 * @param <W> the type of the weights
 */
public final class Recovery<W> {

  private final Composition<W> composition;
  private final Questions<W> questions;
  private final Lazy<Weight> total;

  /** The shares that a ranking has needed, since its caller will ask for them again. */
  private final Map<List<?>, Weight> ranked = new ConcurrentHashMap<>();

  /**
   * The chances of what a heard word is, which sum to 1.
   *
   * @param ofSubstituted that it was put for another word
   */
  public record Fate(String word, Weight ofMeant, Weight ofInserted, Weight ofSubstituted) {
    /** Returns the first chance as a double. */
    public double meant() {
      return ofMeant.probability();
    }

    /** Returns the second as a double. */
    public double inserted() {
      return ofInserted.probability();
    }

    /** Returns the third as a double. */
    public double substituted() {
      return ofSubstituted.probability();
    }
  }

  private Recovery(Composition<W> composition) {
    this.composition = composition;
    Questions<W> own = composition.questions();
    questions = own;
    total = new Lazy<>(() -> own.summed(Solver::total));
  }

  /** Starts on a composition with its observation, in constant time. */
  public static <W> Recovery<W> of(Composition<W> composition) {
    return new Recovery<>(composition);
  }

  /**
   * Returns the best analysis of each distinct reading, in order of cost. The iterator throws
   * {@link LimitException} once it has tried 20 million candidates.
   */
  public Iterator<Analysis<W>> unique(Reading reading) {
    return Searches.map(Unresumable.ranking(readings(reading).unique()), Analysis::new);
  }

  /**
   * Returns the best analysis of each distinct reading, in order of {@link #posterior(Reading,
   * Analysis)}. The iterator throws {@link LimitException} if the next one is still in doubt after
   * 10,000 readings, or 100,000 words in all.
   */
  public Iterator<Analysis<W>> byPosterior(Reading reading) {
    return Searches.map(
        Unresumable.ranking(
            new ByPosterior<>(
                readings(reading).unique(), analysis -> share(reading, analysis, true))),
        Analysis::new);
  }

  /** Returns the share of the total that all analyses have that read as this one of them does. */
  public Weight posterior(Reading reading, Analysis<W> analysis) {
    return share(reading, analysis.replay(), false);
  }

  private Weight share(Reading reading, Replay<W> analysis, boolean keeps) {
    Readings<W> readings = readings(reading);
    List<?> key = List.of(reading, readings.of(analysis));
    Weight share = ranked.get(key);
    if (share == null) {
      share = total.get().isZero() ? Weight.ZERO : readings.total(analysis).dividedBy(total.get());
    }
    if (keeps) {
      ranked.put(key, share);
    }
    return share;
  }

  private Readings<W> readings(Reading reading) {
    return switch (reading) {
      case OUTPUT -> new OutputReadings<>(questions);
      case INPUT -> new InputReadings<>(questions);
      case SLOTS -> new SlotReadings<>(questions);
    };
  }

  /** Returns the share of the total that all analyses with an input have together. */
  public Weight posterior(List<String> meant) {
    return total.get().isZero()
        ? Weight.ZERO
        : new InputReadings<>(questions).total(meant).dividedBy(total.get());
  }

  /**
   * Returns how often each arc is used in expectation if an input is known to be meant. The grammar
   * plays no part, so its rules count 0 and the likelihood is that of the observation given the
   * input.
   */
  public ExpectedCounts countsGiven(List<String> meant) {
    return ExpectedCounts.of(
        composition, questions.cascade(), new InputReadings<>(questions).counts(meant));
  }

  /**
   * Returns the fate of each heard word, or none if there is no analysis. A lattice of several
   * paths has one for each arc with a word on some path, in their order. Its chances sum to that of
   * the arc.
   */
  public List<Fate> fates() {
    return fatesAfter(composition.meantAfter());
  }

  /**
   * Does the same, taking the words that the first few transducers write as those meant.
   *
   * @throws ImpossibleException unless one string of words is observed, or a whole lattice under a
   *     model that writes words
   */
  public List<Fate> fatesAfter(int transducers) {
    Weight[][] chances = Fates.of(questions, transducers);
    List<String> words = questions.heardPlaces();
    return IntStream.range(0, chances.length)
        .filter(i -> !words.get(i).isEmpty())
        .mapToObj(
            i ->
                new Fate(
                    words.get(i),
                    chances[i][Fates.MEANT],
                    chances[i][Fates.INSERTED],
                    chances[i][Fates.SUBSTITUTED]))
        .toList();
  }
}
