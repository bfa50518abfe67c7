package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import java.util.List;
import java.util.function.Function;

/** Makes changed copies of a transducer. */
final class TransducerCopies {
  private TransducerCopies() {}

  static <W> Transducer<W> inverted(Transducer<W> transducer) {
    Transducer.Builder<W> result = transducer.emptyCopy(transducer.semiring());
    transducer.initialWeights().forEach(result::initial);
    transducer.finalWeights().forEach(result::accepting);
    for (Arc<W> arc : transducer.arcs()) {
      if (!transducer.specialLabels().isEmpty() && !arc.input().equals(arc.output())) {
        throw new ImpossibleException(
            "φ, ρ and σ depend on what a state reads, so only an acceptor with them can be inverted");
      }
      int links = Math.max(1, arc.output().size());
      for (int i = 0, from = arc.source(); i < links; i++) {
        int to = i == links - 1 ? arc.target() : result.newState();
        List<String> read = arc.output().subList(i, Math.min(i + 1, arc.output().size()));
        W weight = i == 0 ? arc.weight() : transducer.semiring().one();
        result.arc(new Arc<>(from, to, read, i == 0 ? arc.input() : List.of(), weight));
        from = to;
      }
    }
    return result.build();
  }

  static <W, V> Transducer<V> mapped(
      Transducer<W> transducer, Semiring<V> target, Function<W, V> convert) {
    Transducer.Builder<V> result = transducer.emptyCopy(target);
    transducer
        .initialWeights()
        .forEach((state, weight) -> result.initial(state, convert.apply(weight)));
    transducer
        .finalWeights()
        .forEach((state, weight) -> result.accepting(state, convert.apply(weight)));
    transducer
        .arcs()
        .forEach(
            a ->
                result.arc(
                    new Arc<>(
                        a.source(), a.target(), a.input(), a.output(), convert.apply(a.weight()))));
    return result.build();
  }
}
