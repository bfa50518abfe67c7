package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Which symbols a machine can read next from each state, after any ε-arcs. Found on demand. */
final class NextSymbols {
  /** A state with more arcs than this in reach is taken to read anything. */
  private static final int MOST_ARCS = 200;

  private final StoredMachine machine;
  private final int[][] known;
  private final BitSet readsAnything = new BitSet();

  /** Covers the machine's states, and one more that reads nothing. */
  NextSymbols(StoredMachine machine) {
    this.machine = machine;
    known = new int[machine.states() + 1][];
    known[machine.states()] = new int[0];
  }

  /** Returns the symbols in order, or null if there may be too many to list. */
  int @Nullable [] at(int state) {
    if (known[state] == null && !readsAnything.get(state)) {
      find(state);
    }
    return known[state];
  }

  private void find(int state) {
    ArcIndex arcs = machine.byInput();
    IntArrayList reached = IntArrayList.from(state);
    IntArrayList symbols = new IntArrayList();
    for (int i = 0, seen = 0; i < reached.size(); i++) {
      for (int at = arcs.start(reached.get(i)); at < arcs.end(reached.get(i)); at++) {
        if (++seen > MOST_ARCS) {
          readsAnything.set(state);
          return;
        }
        IntArrayList list = arcs.label(at) == Machine.EPSILON ? reached : symbols;
        int value =
            arcs.label(at) == Machine.EPSILON ? machine.target(arcs.arc(at)) : arcs.label(at);
        if (!list.contains(value)) {
          list.add(value);
        }
      }
    }
    known[state] = symbols.toArray();
    Arrays.sort(known[state]);
  }
}
