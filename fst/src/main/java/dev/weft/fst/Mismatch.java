package dev.weft.fst;

import dev.weft.core.util.Quotes;
import dev.weft.fst.answers.Furthest;
import java.util.List;
import java.util.Optional;

/**
 * How far an observation fits a model that has no analysis for it.
 *
 * @param fitting the longest beginning of it that some output has. Of a lattice, it is the best of
 *     the paths that get furthest.
 * @param heard the word that comes next, or in a lattice each that does; none if it ends there
 * @param expected a few words that could have come there, the likeliest first; none if they cannot
 *     be listed
 * @param couldEnd whether an output can end there
 */
public record Mismatch(
    List<String> fitting, List<String> heard, List<String> expected, boolean couldEnd) {
  private static final int MOST_EXPECTED = 5;

  /**
   * Finds where a composition's observation stops fitting, given that it has no analysis. That
   * costs a few questions about prefixes, and works though the model's sums diverge.
   *
   * @return nothing if nothing is observed, if the model has no output at all, or if its prefixes
   *     cannot be asked about
   */
  public static Optional<Mismatch> of(Composition<?> observing) {
    return Furthest.of(observing.questions(), MOST_EXPECTED)
        .map(
            found ->
                new Mismatch(
                    found.fitting(),
                    found.heard(),
                    List.copyOf(found.next().words().keySet()),
                    !found.next().end().isZero()));
  }

  /** Returns it in words, such as "stops at word 2, 'a', where 'b' could come". */
  @Override
  public String toString() {
    String place =
        heard.isEmpty()
            ? "ends after word " + fitting.size()
            : "stops at word " + (fitting.size() + 1) + ", " + Quotes.listed(heard);
    String choices =
        Quotes.all(expected) + (couldEnd ? expected.isEmpty() ? "the end" : " or the end" : "");
    return (heard.isEmpty() && fitting.isEmpty() ? "ends before word 1" : place)
        + (choices.isEmpty() ? "" : ", where " + choices + " could come");
  }
}
