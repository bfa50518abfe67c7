package dev.weft.fst.machine;

import dev.weft.core.util.Groups;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * Says which arcs of a stage with φ, ρ or σ read a symbol from a state. Safe to share.
 *
 * <p>In the stage's machine a φ-arc reads and writes nothing, and an <i>open</i> arc, which reads
 * symbols that it does not name, keeps its own label. So the machine is no larger than the file.
 */
final class Matchers {
  final Machine machine;
  final BitSet arriving;

  /** By arc: what it does. */
  private final Kind[] kinds;

  /** The arcs of weight zero. They are never taken, but their state has an arc for the symbol. */
  private final BitSet absent = new BitSet();

  /** By state: its φ-arc, or -1. */
  private final int[] failures;

  private final Groups openArcs;

  /** The arriving symbols that are outside the transducer's alphabet. */
  private final BitSet outside;

  private enum Kind {
    NAMED,
    FAILURE,
    OUTSIDE,
    REST,
    ANY
  }

  /**
   * Classifies the arcs.
   *
   * @param sourceArcs by arc, the transducer's arc that it came from
   */
  Matchers(
      Machine machine,
      WeightedMachine<?> source,
      IntUnaryOperator sourceArcs,
      BitSet arriving,
      BitSet outside) {
    this.machine = machine;
    this.arriving = arriving;
    this.outside = outside;
    Kind[] byLabel =
        source.symbols().all().stream()
            .map(name -> kind(name, source.specials()))
            .toArray(Kind[]::new);
    Kind[] byArc = new Kind[machine.arcs()];
    failures = new int[machine.states()];
    Arrays.fill(failures, -1);
    for (int a = 0; a < byArc.length; a++) {
      int label = source.machine().input(sourceArcs.applyAsInt(a));
      byArc[a] = label < 0 ? Kind.NAMED : byLabel[label];
      if (!source.isPresent(sourceArcs.applyAsInt(a))) {
        absent.set(a);
      }
      if (byArc[a] == Kind.FAILURE && machine.source(a) == machine.target(a)) {
        byArc[a] = Kind.REST;
      } else if (byArc[a] == Kind.FAILURE && !absent.get(a)) {
        failures[machine.source(a)] = a;
      }
    }
    kinds = byArc;
    openArcs =
        new Groups(machine.states(), machine.arcs(), a -> isOpen(a) ? machine.source(a) : -1);
  }

  private static Kind kind(String label, Specials specials) {
    if (!specials.has(label)) {
      return label.equals(Stage.IDENTITY) ? Kind.OUTSIDE : Kind.NAMED;
    }
    return label.equals(specials.phi())
        ? Kind.FAILURE
        : label.equals(specials.rho()) ? Kind.REST : Kind.ANY;
  }

  boolean isOpen(int arc) {
    return kinds[arc] != Kind.NAMED && kinds[arc] != Kind.FAILURE;
  }

  /** Tells whether an arc names what it reads, which may be ε, and can be taken. */
  boolean isPlain(int arc) {
    return kinds[arc] == Kind.NAMED && !absent.get(arc);
  }

  int[] openArcs(int state) {
    return openArcs.items(state);
  }

  /** Returns a state's φ-arc, or -1. */
  int failure(int state) {
    return failures[state];
  }

  /** Returns the state that a state's φ-arc leads to, or -1. */
  int backOff(int state) {
    return failures[state] < 0 ? -1 : machine.target(failures[state]);
  }

  /** Returns the first final state along the φ-arcs from a state, or -1. */
  int end(int state) {
    int at = state;
    while (at >= 0 && !machine.isFinal(at)) {
      at = backOff(at);
    }
    return at;
  }

  /** Reports each arc that reads a symbol, at a state or where its φ-arcs lead. */
  void match(int state, int symbol, IntConsumer found) {
    ArcIndex arcs = machine.byInput();
    boolean named = false;
    for (int at = state; at >= 0 && !named; at = backOff(at)) {
      for (int i = arcs.seek(at, symbol); i < arcs.end(at) && arcs.label(i) == symbol; i++) {
        named |= offer(arcs.arc(i), Kind.NAMED, found);
      }
      named |= outside.get(symbol) && offerOpen(at, Kind.OUTSIDE, found);
      named = named || offerOpen(at, Kind.REST, found);
      offerOpen(at, Kind.ANY, found);
    }
  }

  private boolean offerOpen(int state, Kind kind, IntConsumer found) {
    boolean any = false;
    for (int i = openArcs.start(state); i < openArcs.end(state); i++) {
      any |= offer(openArcs.item(i), kind, found);
    }
    return any;
  }

  private boolean offer(int arc, Kind kind, IntConsumer found) {
    if (kinds[arc] == kind && !absent.get(arc)) {
      found.accept(arc);
    }
    return kinds[arc] == kind;
  }

  /** Returns what an arc writes when it reads a symbol. */
  int[] output(int arc, int symbol) {
    int[] output = machine.outputs(arc);
    for (int i = 0; isOpen(arc) && i < output.length; i++) {
      output[i] = output[i] == machine.input(arc) ? symbol : output[i];
    }
    return output;
  }

  /** Returns the symbols that some arc may read, or else write. */
  BitSet symbols(boolean written) {
    BitSet symbols = new BitSet();
    Set<Kind> open = EnumSet.noneOf(Kind.class);
    for (int a = absent.nextClearBit(0); a < kinds.length; a = absent.nextClearBit(a + 1)) {
      for (int i = 0; i < (written ? machine.outputLength(a) : 1); i++) {
        int symbol = written ? machine.output(a, i) : machine.input(a);
        if (isOpen(a) && symbol == machine.input(a)) {
          open.add(kinds[a]);
        } else if (symbol >= 0) {
          symbols.set(symbol);
        }
      }
    }
    open.forEach(kind -> symbols.or(kind == Kind.OUTSIDE ? outside : arriving));
    return symbols;
  }
}
