package dev.weft.fst.arcs;

import com.carrotsearch.hppc.procedures.IntIntProcedure;
import dev.weft.core.util.Groups;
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
import java.util.stream.IntStream;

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

  /** By symbol: the transducer's arcs that name it. */
  private final Groups naming;

  private final int[] silent;
  private final int[] open;

  /** The symbols that some arc names, and those of them that no open arc can read. */
  private final BitSet named;

  private final BitSet alwaysNamed;

  private LanguageModel(TransducerStage stage) {
    this.stage = stage;
    number = stage.number;
    source = stage.source;
    StoredMachine plain = stage.plain;
    named = plain.inputSymbols();
    naming = new Groups(named.length(), plain.arcs(), plain::input);
    IntStream epsilons =
        IntStream.range(0, plain.arcs())
            .filter(a -> plain.input(a) == Machine.EPSILON)
            .map(stage.sourceArcs::get);
    silent =
        IntStream.concat(epsilons, Arrays.stream(stage.failures.values().toArray()))
            .sorted()
            .toArray();
    open = stage.open.stream().mapToInt(OpenArc::arc).filter(source::isPresent).toArray();
    alwaysNamed = (BitSet) named.clone();
    for (OpenArc arc : stage.open) {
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
        || IntStream.range(0, plain.arcs())
            .anyMatch(a -> plain.outputLength(a) > 1 || plain.output(a) != plain.input(a))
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

  /**
   * Returns the transducer's arcs that may read a symbol at some state. Those for ε include the
   * φ-arcs.
   */
  public int[] arcsReading(int symbol) {
    if (symbol == Machine.EPSILON) {
      return silent;
    }
    int count = named.get(symbol) ? naming.end(symbol) - naming.start(symbol) : 0;
    int[] arcs = new int[count + (alwaysNamed.get(symbol) ? 0 : open.length)];
    Arrays.setAll(
        arcs,
        i ->
            i < count
                ? stage.sourceArcs.get(naming.item(naming.start(symbol) + i))
                : open[i - count]);
    return arcs;
  }

  /** Returns a number above each symbol that it names. */
  public int symbols() {
    return named.length();
  }

  /** Tells whether only arcs that name a symbol can read it. */
  public boolean alwaysNames(int symbol) {
    return alwaysNamed.get(symbol);
  }

  /** Returns the transducer's ε-arcs and φ-arc from a state. */
  public int[] silentArcs(int state) {
    ArcIndex arcs = stage.plain.byInput();
    int count = arcs.count(state, Machine.EPSILON);
    int[] found = new int[count + (stage.failures.containsKey(state) ? 1 : 0)];
    Arrays.setAll(
        found,
        i ->
            i < count
                ? stage.sourceArcs.get(arcs.arc(arcs.start(state) + i))
                : stage.failures.get(state));
    return found;
  }

  /** Visits the symbol and the transducer's arc for each arc from a state that names one. */
  public void forEachNamingArc(int state, IntIntProcedure visitor) {
    ArcIndex arcs = stage.plain.byInput();
    for (int i = arcs.endOfEpsilons(state); i < arcs.end(state); i++) {
      visitor.apply(arcs.label(i), stage.sourceArcs.get(arcs.arc(i)));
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
            () -> open.length == 0 ? named.stream().toArray() : stage.arriving.symbols(alphabet)));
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
      } else if (open.length > 0) {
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
