package dev.weft.fst.transform;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Names;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.machine.FlagExpansion;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Surroundings;
import dev.weft.fst.machine.Trace;
import java.util.List;
import java.util.Objects;

/**
 * Flag diacritics, the symbols such as {@code @P.CASE.gen@} with which HFST and foma set and test
 * features along a path.
 */
public final class FlagDiacritics {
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
    FlagExpansion.Result full = expansion(transducer);
    Machine shape = full.builder().build(Trace.stage(0));
    Heap.require(
        80.0 * shape.arcs(),
        () -> "enforcing the flag diacritics, with " + shape.arcs() + " arcs,");
    Transducer.Builder<W> result = Transducer.builder(transducer.semiring());
    withoutFlags(transducer.symbols()).forEach(result::symbol);
    W zero = transducer.semiring().zero();
    for (int q = 0; q < shape.states(); q++) {
      int source = full.states().get(q);
      result.initial(
          q, shape.isInitial(q) ? transducer.initialWeights().getOrDefault(source, zero) : zero);
      result.accepting(q, transducer.finalWeights().getOrDefault(source, zero));
    }
    for (int a = 0; a < shape.arcs(); a++) {
      Arc<W> arc = transducer.arcs().get(full.arcs().get(a));
      result.arc(
          new Arc<>(
              shape.source(a),
              shape.target(a),
              withoutFlags(arc.input()),
              withoutFlags(arc.output()),
              arc.weight()));
    }
    return result.build();
  }

  private static FlagExpansion.Result expansion(Transducer<?> transducer) {
    Names symbols = new Names();
    IntArrayList inputs = new IntArrayList();
    Machine.Builder graph = new Machine.Builder();
    graph.mention(transducer.stateCount() - 1);
    transducer.initialWeights().keySet().forEach(q -> graph.setInitial(q, true));
    for (Arc<?> arc : transducer.arcs()) {
      graph.arc(arc.source(), arc.target(), Machine.EPSILON);
      inputs.add(arc.input().isEmpty() ? Machine.EPSILON : symbols.add(arc.input().get(0)));
    }
    return Objects.requireNonNull(
        new FlagExpansion(graph.build(Trace.stage(0)), new Flags(symbols.all()), inputs::get)
            .within(Surroundings.ANY, FlagExpansion.UNLIMITED));
  }

  private static List<String> withoutFlags(List<String> symbols) {
    return symbols.stream().filter(symbol -> !Flags.isFlag(symbol)).toList();
  }
}
