package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.fst.answers.ComposedGrammars;

/** Keeps a composition's input beside its output, on the way to a transducer. */
public final class BothSides {
  private BothSides() {}

  /**
   * Returns the composed grammar in which each terminal is a reserved name for a pair: a word of
   * the input and one of the output, either of which may be ε. {@code Automata} and {@code
   * Pushdown} make an arc of it that reads the one and writes the other.
   */
  public static <W> Grammar<W> of(Composition<W> composition) {
    return composition.questions().written(ComposedGrammars::pairs);
  }
}
