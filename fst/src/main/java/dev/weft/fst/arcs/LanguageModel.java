package dev.weft.fst.arcs;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.procedures.IntIntProcedure;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.OneState;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.plan.Planner;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * A stage that only weighs its input, and has so many states that a search should not build them
 * all: an acceptor with failure arcs, or a large one with cycles. Immutable.
 */
public final class LanguageModel {

  /** A search follows each path of ε-arcs and φ-arcs from a state, so those are short and few. */
  private static final int LONGEST_SILENT_PATH = 100;

  private static final int MOST_SILENT_PATHS = 10_000;

  public final TransducerStage stage;
  public final int number;
  public final WeightedMachine<?> source;

  private final boolean hasOpenArcs;

  /** The symbols that some arc names, and those of them that no open arc can read. */
  private final BitSet named;

  private final BitSet alwaysNamed;

  private LanguageModel(TransducerStage stage) {
    this.stage = stage;
    number = stage.number;
    source = stage.source;
    named = stage.plain.inputSymbols();
    hasOpenArcs = stage.open.stream().mapToInt(OpenArc::arc).anyMatch(source::isPresent);
    alwaysNamed = (BitSet) named.clone();
    for (OpenArc arc : stage.open) {
      if (arc.kind() == Matcher.Kind.OUTSIDE) {
        continue;
      }
      named.stream()
          .filter(
              symbol ->
                  arc.kind() == Matcher.Kind.ANY
                      || (arc.kind() == Matcher.Kind.REST && !stage.names(arc.source(), symbol)))
          .forEach(alwaysNamed::clear);
    }
  }

  /**
   * Returns a stage as a model, if it is one. Whether it names a member of a set must not depend on
   * its state.
   */
  static Optional<LanguageModel> of(TransducerStage stage) {
    StoredMachine plain = stage.plain;
    boolean isLarge = !stage.failures.isEmpty() || plain.states() >= Planner.MODEL_STATES;
    if (!isLarge
        || !plain.isAcceptor()
        || stage.open.stream()
            .anyMatch(
                arc ->
                    arc.outputs().length != 1
                        || arc.copies() != 1
                        || arc.kind() == Matcher.Kind.CLASS)
        || (stage.failures.isEmpty() && !plain.hasCycle(arc -> true))) {
      return Optional.empty();
    }
    return Optional.of(new LanguageModel(stage))
        .filter(model -> !stage.arriving.hasSets() || model.alwaysNamed.equals(model.named))
        .filter(LanguageModel::hasFewSilentPaths);
  }

  /** Solves paths(q) = Σ 1 + paths(target) over q's silent arcs, by a round for each length. */
  private boolean hasFewSilentPaths() {
    StoredMachine machine = source.machine();
    IntArrayList all = new IntArrayList(stage.failures.values());
    for (int a = 0; a < stage.plain.arcs(); a++) {
      if (stage.plain.input(a) == Machine.EPSILON) {
        all.add(stage.sourceArcs.get(a));
      }
    }
    int[] silent = all.toArray();
    int[] paths = new int[machine.states()];
    for (int length = 0; length <= LONGEST_SILENT_PATH; length++) {
      int[] longer = new int[paths.length];
      for (int arc : silent) {
        longer[machine.source(arc)] += 1 + paths[machine.target(arc)];
        if (longer[machine.source(arc)] > MOST_SILENT_PATHS) {
          return false;
        }
      }
      if (Arrays.equals(longer, paths)) {
        return true;
      }
      paths = longer;
    }
    return false;
  }

  /** Tells whether some arc names a symbol. */
  public boolean names(int symbol) {
    return named.get(symbol);
  }

  /** Tells whether only arcs that name a symbol can read it. */
  public boolean alwaysNames(int symbol) {
    return alwaysNamed.get(symbol);
  }

  /** Returns the transducer's φ-arc from a state, or -1. */
  public int failure(int state) {
    return stage.failures.getOrDefault(state, -1);
  }

  /** Visits the transducer's ε-arcs from a state. */
  public void forEachEpsilonArc(int state, IntConsumer visitor) {
    ArcIndex arcs = stage.plain.byInput();
    for (int i = arcs.start(state); i < arcs.endOfEpsilons(state); i++) {
      visitor.accept(stage.sourceArcs.get(arcs.arc(i)));
    }
  }

  /** Visits those that read symbols which they do not name. */
  public void forEachOpenArc(int state, IntConsumer visitor) {
    for (int i : hasOpenArcs ? stage.openByState.items(state) : new int[0]) {
      if (source.isPresent(stage.open.get(i).arc())) {
        visitor.accept(stage.open.get(i).arc());
      }
    }
  }

  /** Visits those that name one of some sorted symbols, each after the place of its symbol. */
  public void forEachArc(int state, int[] symbols, IntIntProcedure visitor) {
    ArcIndex arcs = stage.plain.byInput();
    for (int i = arcs.endOfEpsilons(state); i < arcs.end(state); ) {
      int place = Arrays.binarySearch(symbols, arcs.label(i));
      if (place >= 0) {
        visitor.apply(place, stage.sourceArcs.get(arcs.arc(i++)));
      } else {
        i = ~place == symbols.length ? arcs.end(state) : arcs.seek(state, symbols[~place]);
      }
    }
  }

  /**
   * Returns a machine that copies each string of the model's words, and weighs nothing. Its trace
   * has each symbol as written, and as its state that of the machine after it.
   *
   * @param tag what the trace calls it
   */
  public Machine relaxed(int tag, Alphabet alphabet) {
    return new Relaxed(
        tag,
        new Lazy<>(
            () -> !hasOpenArcs ? named.stream().toArray() : stage.arriving.symbols(alphabet)));
  }

  private final class Relaxed implements OneState {
    private final int tag;
    private final Lazy<int[]> symbols;

    Relaxed(int tag, Lazy<int[]> symbols) {
      this.tag = tag;
      this.symbols = symbols;
    }

    @Override
    public void arcs(int state, int input, int output, Sink sink) {
      if (input >= 0 || output >= 0) {
        copy(Symbols.of(input >= 0 ? input : output), input, output, sink);
      } else if (input != EPSILON && output != EPSILON) {
        Arrays.stream(symbols.get()).forEach(symbol -> copy(symbol, input, output, sink));
      }
    }

    private void copy(int symbol, int input, int output, Sink sink) {
      if (!Symbols.matches(input, symbol) || !Symbols.matches(output, symbol)) {
        return;
      }
      if (named.get(symbol)) {
        sink.arc(symbol, symbol, 0, symbol);
      } else if (hasOpenArcs) {
        sink.arc(
            Symbols.isNamed(output) ? symbol : Symbols.unnamed(symbol),
            Symbols.unnamed(symbol),
            0,
            symbol);
      }
    }

    @Override
    public int estimate(int state, int input, int output) {
      return input == EPSILON || output == EPSILON
          ? 0
          : input >= 0 || output >= 0 ? 1 : Integer.MAX_VALUE;
    }

    @Override
    public int lookAhead(int state, Machine next, int nextState) {
      return nextState;
    }

    @Override
    public Trace trace() {
      return Trace.of((arc, visitor) -> visitor.wrote(tag, arc), Trace.stage(tag));
    }
  }
}
