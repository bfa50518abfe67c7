package dev.weft.fst.machine;

import dev.weft.core.util.Groups;
import dev.weft.core.util.Pairs;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** The arcs of a machine by source state, then by label with ε first, then by number. */
public final class ArcIndex {
  private final Groups byState;

  /** By position: an arc's label in the high half, and the arc in the low half. */
  private final long[] entries;

  ArcIndex(StoredMachine machine, IntUnaryOperator labelOf) {
    byState = new Groups(machine.states(), machine.arcs(), machine::source);
    entries = new long[machine.arcs()];
    Arrays.setAll(entries, i -> Pairs.of(labelOf.applyAsInt(byState.item(i)), byState.item(i)));
    for (int state = 0; state < machine.states(); state++) {
      if (end(state) - start(state) > 1) {
        Arrays.sort(entries, start(state), end(state));
      }
    }
  }

  /** Returns the position of a state's first arc. */
  public int start(int state) {
    return byState.start(state);
  }

  /** Returns the position after a state's last arc. */
  public int end(int state) {
    return byState.end(state);
  }

  /** Returns the position of a state's first arc that matches a pattern of {@link Machine}. */
  int start(int state, int pattern) {
    if (pattern >= 0) {
      return seek(state, Symbols.of(pattern));
    }
    return pattern == Machine.ANY ? endOfEpsilons(state) : start(state);
  }

  /** Returns the position after the last such arc. */
  int end(int state, int pattern) {
    if (pattern >= 0) {
      return seek(state, Symbols.of(pattern) + 1);
    }
    return pattern == Machine.EPSILON ? endOfEpsilons(state) : end(state);
  }

  public int count(int state, int pattern) {
    return end(state, pattern) - start(state, pattern);
  }

  public int arc(int position) {
    return Pairs.low(entries[position]);
  }

  public int label(int position) {
    return Pairs.high(entries[position]);
  }

  /** Returns the position of a state's first arc whose label is at least this one. */
  public int seek(int state, int label) {
    int found = Arrays.binarySearch(entries, start(state), end(state), Pairs.of(label, 0));
    return found >= 0 ? found : ~found;
  }

  /** Returns the position after a state's last ε-arc. */
  public int endOfEpsilons(int state) {
    return start(state) == end(state) || label(start(state)) >= 0 ? start(state) : seek(state, 0);
  }
}
