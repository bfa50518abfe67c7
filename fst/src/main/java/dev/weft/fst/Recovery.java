package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.fst.answers.Fates;
import dev.weft.fst.answers.Inputs;
import dev.weft.fst.answers.Questions;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import java.util.Iterator;
import java.util.List;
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

  /**
   * The chances of what a heard word is, which sum to 1.
   *
   * @param substituted that it was put for another word
   */
  public record Fate(String word, double meant, double inserted, double substituted) {}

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

  /** Returns the best analysis of each distinct input, in order of cost. */
  public Iterator<Analysis<W>> uniqueInputs() {
    return Searches.map(questions.uniqueInputs(), Analysis::new);
  }

  /** Returns the share of the total that all analyses with an input have together. */
  public Weight posterior(List<String> meant) {
    return total.get().isZero()
        ? Weight.ZERO
        : new Inputs<>(questions).total(meant).dividedBy(total.get());
  }

  /**
   * Returns how often each arc is used in expectation if an input is known to be meant. The grammar
   * plays no part, so its rules count 0 and the likelihood is that of the observation given the
   * input.
   */
  public ExpectedCounts countsGiven(List<String> meant) {
    return ExpectedCounts.of(
        composition, questions.cascade(), new Inputs<>(questions).counts(meant));
  }

  /** Returns the fate of each heard word, or none if there is no analysis. */
  public List<Fate> fates() {
    return fatesAfter(0);
  }

  /**
   * Does the same, taking the words that the first few transducers write as those meant.
   *
   * @throws ImpossibleException unless one string of words is observed
   */
  public List<Fate> fatesAfter(int transducers) {
    double[][] chances = Fates.of(questions, transducers);
    List<String> words = questions.heardWords();
    return IntStream.range(0, chances.length)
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
