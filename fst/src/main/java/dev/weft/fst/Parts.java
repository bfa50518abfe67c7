package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.fst.answers.Model;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.cascade.Component;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * What a composition is made from, apart from its observation. Each transducer is as it stands
 * after those before it.
 *
 * @param <W> the type of the weights
 */
record Parts<W>(
    Grammar<W> grammar,
    List<Transducer<W>> transducers,
    int onWords,
    int meantAfter,
    long maxRules) {
  Parts {
    if (transducers.stream().anyMatch(t -> !t.semiring().equals(grammar.semiring()))) {
      throw new IllegalArgumentException("the grammar and the transducers must share one semiring");
    }
    List<Transducer<W>> placed = new ArrayList<>();
    for (Transducer<W> next : transducers) {
      Supplier<Composition<W>> before =
          () ->
              Composition.of(
                  new Parts<>(grammar, placed, Math.min(onWords, placed.size()), 0, maxRules));
      placed.add(next.after(before));
    }
    transducers = List.copyOf(placed);
  }

  <V> Parts<V> with(Grammar<V> other, List<Transducer<V>> others) {
    return new Parts<>(other, others, onWords, meantAfter, maxRules);
  }

  Model<W> compile() {
    List<Component<W>> machines = transducers.stream().map(Transducer::component).toList();
    return new Model<>(
        new Cascade<>(
            new CompiledGrammar<>(grammar),
            new Cascade.Parts<>(machines, onWords, meantAfter, maxRules),
            null));
  }
}
