package dev.weft.io.corpus;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Match;
import java.io.IOException;
import java.util.function.Consumer;

/**
 * What a model can be counted or trained on: {@link Observations}, {@link MeantAndHeard}, or a
 * cluster's share of those.
 */
public interface Corpus {
  /** Why counts are wanted. */
  enum Purpose {
    /** For their own sake. An empty line is then the empty sentence. */
    COUNTING,
    /** For the first round of training, which skips empty lines. */
    FIRST_ROUND,
    /** For another round, which no longer tells of those without an analysis. */
    LATER_ROUND
  }

  /**
   * Adds up the expected counts under a model, in the corpus's order.
   *
   * @param notes is told of each observation that adds nothing
   */
  ExpectedCounts counts(Composition<Weight> model, Purpose purpose, Consumer<Note> notes)
      throws IOException;

  /** Returns a fingerprint of the observations that count, whatever their order and encoding. */
  long fingerprint(Composition<Weight> model) throws IOException;

  /** Returns how the observations must match an output. */
  default Match match() {
    return Match.WHOLE;
  }

  /** Returns the model to train in place of a given one. */
  default Composition<Weight> covering(Composition<Weight> model) {
    return model;
  }

  /** Returns the number of lines that hold no observation. */
  default long skippedLines() {
    return 0;
  }
}
