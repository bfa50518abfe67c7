package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.engine.Compiled;
import java.util.List;

/**
 * What a composition is made from, apart from its observation.
 *
 * @param <W> the type of the weights
 * @param onWords how many of the transducers run on words; the rest run on letters
 * @param maxRules the most rules, or arcs, that any step may build
 */
record CompositionParts<W>(
    Grammar<W> grammar, List<Transducer<W>> transducers, int onWords, long maxRules) {
  CompositionParts {
    transducers = List.copyOf(transducers);
    if (transducers.stream().anyMatch(t -> !t.semiring().equals(grammar.semiring()))) {
      throw new IllegalArgumentException("the grammar and the transducers must share one semiring");
    }
  }

  Compiled<W> compile() {
    return new Compiled<>(
        new Cascade<>(
            grammar,
            new Cascade.Parts<>(
                transducers.stream().map(Transducer::weighted).toList(), onWords, maxRules)));
  }
}
