package dev.weft.fst.machine;

import java.util.function.IntPredicate;

/**
 * A stored machine behind the interface. An arc that writes a string is a chain here: after the
 * machine's own states there is one for each place in its outputs, which writes the symbol there.
 */
public class ArcLookup implements Machine {
  private final StoredMachine stored;
  private final IntPredicate isWildcard;

  public ArcLookup(StoredMachine stored) {
    this(stored, arc -> false);
  }

  /** Takes a machine, and tells the arcs that do not name what they read: see {@link Symbols}. */
  public ArcLookup(StoredMachine stored, IntPredicate isWildcard) {
    this.stored = stored;
    this.isWildcard = isWildcard;
  }

  @Override
  public int[] initials() {
    return stored.initials();
  }

  @Override
  public boolean isFinal(int state) {
    return stored.isFinal(state);
  }

  /** Returns the number of states, with those inside strings. */
  public final int states() {
    return stored.states() + stored.firstOutput(stored.arcs());
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    if (state >= stored.states()) {
      int arc = stored.arcWriting(state - stored.states());
      int position = state - stored.states() - stored.firstOutput(arc);
      if (Symbols.matches(input, EPSILON)
          && Symbols.matches(output, stored.output(arc, position))) {
        sink.arc(EPSILON, stored.output(arc, position), after(arc, position), NO_ARC);
      }
      return;
    }
    boolean byInput = isByInput(state, input, output);
    ArcIndex index = byInput ? stored.byInput() : stored.byOutput();
    int pattern = byInput ? input : output;
    for (int i = index.start(state, pattern), end = index.end(state, pattern); i < end; i++) {
      int arc = index.arc(i);
      if (Symbols.matches(input, stored.input(arc))
          && Symbols.matches(output, stored.output(arc))) {
        sink.arc(label(arc), stored.output(arc), after(arc, 0), arc);
      }
    }
  }

  private int label(int arc) {
    return isWildcard.test(arc) ? Symbols.unnamed(stored.input(arc)) : stored.input(arc);
  }

  private int after(int arc, int position) {
    return position + 1 < stored.outputLength(arc)
        ? stored.states() + stored.firstOutput(arc) + position + 1
        : stored.target(arc);
  }

  /** An index is built on first use, so one that cannot help is left alone. */
  private boolean isByInput(int state, int input, int output) {
    if (output == ALL || input == ALL) {
      return output == ALL;
    }
    return output == ANY
        || (input != ANY
            && stored.byInput().count(state, input) <= stored.byOutput().count(state, output));
  }

  @Override
  public int estimate(int state, int input, int output) {
    if (state >= stored.states()) {
      return output == EPSILON ? 0 : 1;
    }
    return isByInput(state, input, output)
        ? stored.byInput().count(state, input)
        : stored.byOutput().count(state, output);
  }

  @Override
  public boolean isWithinArc(int state) {
    return state >= stored.states();
  }

  @Override
  public Trace trace() {
    return stored.trace().through(arc -> arc, state -> state < stored.states() ? state : -1);
  }
}
