package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.engine.Meanings;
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
    return Questions.distinct(
        questions.asAnalyses(questions.answer(Searches::uniqueInputs)), Analysis::input);
  }

  /** Returns the share of the total that all analyses with an input have together. */
  public Weight posterior(List<String> meant) {
    Meanings<W> meanings = questions.compiled().meanings;
    Weight channel =
        total.get().isZero()
            ? Weight.ZERO
            : meanings.through(meant, questions.observed, questions.listener, Solver::total);
    return channel.isZero()
        ? channel
        : meanings.prior(meant, questions.listener).times(channel).dividedBy(total.get());
  }

  /**
   * Returns how often each arc is used in expectation if an input is known to be meant. The grammar
   * plays no part, so its rules count 0 and the likelihood is that of the observation given the
   * input.
   */
  public ExpectedCounts countsGiven(List<String> meant) {
    LabelCounts found =
        questions
            .compiled()
            .meanings
            .through(
                meant,
                questions.observed,
                questions.listener,
                solver -> solver.counts((labels, label) -> !labels.isRule(label)));
    if (!found.total().isZero()) {
      found.counts()[0] = 0; // The one rule that stood in for the grammar.
    }
    return ExpectedCounts.of(composition, questions.cascade(), found);
  }

  /** Returns the fate of each heard word, or none if there is no analysis. */
  public List<Fate> fates() {
    return fatesAfter(0);
  }

  /**
   * Does the same, taking the words that the first few transducers write as those meant.
   *
   * @throws ImpossibleException without a whole observation, or if transducers run on letters
   */
  public List<Fate> fatesAfter(int transducers) {
    Observed observed = questions.observed;
    Cascade<W> cascade = questions.cascade();
    if (observed == null || !observed.isWhole() || cascade.isSpelled()) {
      throw new ImpossibleException(
          "the fates of words need a whole observation of one path, and transducers that run on words");
    }
    int first = transducers == 0 ? cascade.firstAfterMeant() : cascade.stageOf(transducers - 1) + 1;
    double[][] fates = questions.compiled().meanings.fates(observed, first, questions.listener);
    return IntStream.range(0, fates.length)
        .mapToObj(i -> new Fate(observed.words().get(i), fates[i][0], fates[i][1], fates[i][2]))
        .toList();
  }
}
