package dev.weft.fst.transform;

import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Names;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.arcs.FlagFilter;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Flag diacritics, the symbols such as {@code @P.CASE.gen@} with which HFST and foma set and test
 * features along a path.
 */
public final class FlagDiacritics {
  private static final long MOST_ARCS = 20_000_000;

  private FlagDiacritics() {}

  /** Tells whether a symbol is spelled as a flag. */
  public static boolean isFlag(String symbol) {
    return Flags.isFlag(symbol);
  }

  /**
   * Returns a transducer without flags that has just the paths whose flags pass. A flag is obeyed
   * on the input side and dropped on the output side. A state has a copy for each setting of the
   * features that can still be tested, so the size can grow exponentially with those. A transducer
   * that {@link Transducer#obeysFlags} needs none of this.
   *
   * @throws LimitException if the result needs more than 20 million arcs
   */
  public static <W> Transducer<W> enforce(Transducer<W> transducer) {
    if (transducer.symbols().stream().noneMatch(Flags::isFlag)) {
      return transducer;
    }
    StoredMachine shape = expansion(transducer);
    Heap.require(80.0 * shape.arcs(), () -> "enforcing the flag diacritics");
    Transducer.Builder<W> result = Transducer.builder(transducer.semiring());
    withoutFlags(transducer.symbols()).forEach(result::symbol);
    W zero = transducer.semiring().zero();
    for (int q = 0; q < shape.states(); q++) {
      int source = shape.observedState(q);
      result.initial(
          q, shape.isInitial(q) ? transducer.initialWeights().getOrDefault(source, zero) : zero);
      result.accepting(q, transducer.finalWeights().getOrDefault(source, zero));
    }
    for (int a = 0; a < shape.arcs(); a++) {
      Arc<W> arc = transducer.arcs().get(shape.trace().find(Trace.OBSERVATION, a));
      result.arc(
          new Arc<>(
              shape.source(a),
              shape.target(a),
              withoutFlags(arc.input()),
              withoutFlags(arc.output()),
              arc.weight()));
    }
    return result
        .build()
        .withSpecialLabels(transducer.specialLabels())
        .withLabelIds(transducer.labelIds())
        .withConvention(transducer.convention());
  }

  /** Each state is final here, so that dead ends stay. */
  private static StoredMachine expansion(Transducer<?> transducer) {
    Names symbols = new Names();
    StoredMachine.Builder graph = new StoredMachine.Builder();
    IntStream.range(0, transducer.stateCount()).forEach(q -> graph.setFinal(q, true));
    transducer.initialWeights().keySet().forEach(q -> graph.setInitial(q, true));
    StoredMachine.Builder labelled = StoredMachine.Builder.withStatesOf(graph.build(Trace.NONE));
    for (Arc<?> arc : transducer.arcs()) {
      graph.arc(arc.source(), arc.target(), Machine.EPSILON);
      labelled.arc(
          arc.source(),
          arc.target(),
          arc.input().isEmpty() ? Machine.EPSILON : symbols.add(arc.input().get(0)));
    }
    FlagFilter.Analysis flags =
        new FlagFilter.Analysis(labelled.build(Trace.NONE), new Flags(symbols.all()));
    try {
      return Expansion.of(
          new FlagFilter(
              new ArcLookup(graph.build(Trace.stage(Trace.OBSERVATION))), arc -> arc, flags),
          new BitSet(),
          MOST_ARCS);
    } catch (LimitException tooLarge) {
      throw new LimitException(
          "enforcing the flag diacritics needs more than "
              + MOST_ARCS
              + " arcs, or than fit in memory");
    }
  }

  private static List<String> withoutFlags(List<String> symbols) {
    return symbols.stream().filter(symbol -> !Flags.isFlag(symbol)).toList();
  }
}
