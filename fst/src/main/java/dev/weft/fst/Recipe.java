package dev.weft.fst;

import dev.weft.core.Grammar;
import java.util.List;

/**
 * What a composition is made from, apart from its observation.
 *
 * @param <W> the type of the weights
 * @param grammar the source grammar
 * @param transducers the cascade
 * @param onWords how many of the transducers run on words; the rest run on letters
 * @param maxRules the most rules, or arcs, that any step may build
 */
record Recipe<W>(Grammar<W> grammar, List<Transducer<W>> transducers, int onWords, long maxRules) {
  Recipe {
    transducers = List.copyOf(transducers);
    if (transducers.stream().anyMatch(t -> !t.semiring().equals(grammar.semiring()))) {
      throw new IllegalArgumentException("the grammar and the transducers must share one semiring");
    }
  }

  boolean isSpelled() {
    return onWords < transducers.size();
  }
}
