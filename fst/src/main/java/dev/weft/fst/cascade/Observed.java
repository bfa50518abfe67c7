package dev.weft.fst.cascade;

import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was heard, and where in an output it must be.
 *
 * @param words the words with their accents composed, or all that a lattice of many paths has
 * @param lattice the lattice that they come from, if any. One of a single path has no arcs.
 */
public record Observed(
    List<String> words, boolean anyStart, boolean anyEnd, @Nullable WeightedMachine<?> lattice) {
  /** Observes all of an output. */
  public static Observed whole(List<String> words) {
    return new Observed(words, false, false, null);
  }

  /** Returns the acceptor for the outputs of a cascade that match, with one path for each way. */
  public Machine acceptor(Cascade<?> cascade) {
    if (lattice != null && !isString()) {
      return LatticeAcceptors.of(cascade, lattice, anyStart, anyEnd);
    }
    Trace trace = Trace.stage(Trace.OBSERVATION);
    Machine.Builder acceptor =
        Acceptors.of(cascade, cascade.outputs().hearing(words), anyStart, anyEnd);
    for (int i = 0; i < words.size(); i++) {
      Acceptors.copy(acceptor, i, i + 1, cascade.typoMark(words.get(i)));
    }
    return acceptor.build(
        lattice == null
            ? trace
            : trace.and(Trace.stage(Trace.LATTICE).through(arc -> -1, state -> 0)));
  }

  /**
   * Returns the word that an arc hears, in a machine that was folded with the acceptor of all an
   * output.
   */
  public String wordAt(Machine folded, int arc) {
    if (lattice == null || isString()) {
      return words.get(folded.observedState(folded.source(arc)));
    }
    int[] heard = {-1};
    folded.trace().arc(arc, (stage, own) -> heard[0] = stage == Trace.LATTICE ? own : heard[0]);
    return Accents.composed(lattice.symbols().name(lattice.machine().input(heard[0])));
  }

  /** Tells whether the words were heard one after another. */
  public boolean isString() {
    return lattice == null || lattice.machine().arcs() == 0;
  }

  /** Tells whether the words are all of the output. */
  public boolean isWhole() {
    return isString() && !anyStart && !anyEnd;
  }

  /** Returns the same, with nothing after it. */
  public Observed ending() {
    return new Observed(words, anyStart, false, lattice);
  }
}
