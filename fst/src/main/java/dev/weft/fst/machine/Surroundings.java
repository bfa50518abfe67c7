package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntStack;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What can stand around a machine in a question. Either part may allow too much, and need not be
 * deterministic: they only say where to look.
 *
 * @param before writes, a symbol at a time, each string that can arrive; null for any
 * @param after reads each string that may be written; null for any
 */
public record Surroundings(@Nullable Machine before, @Nullable Machine after) {
  /** Any input and any output. */
  public static final Surroundings ANY = new Surroundings(null, null);

  /** The one state of a part that is null. */
  static final int[] ONLY = {0};

  int[] initialsBefore() {
    return before == null ? ONLY : before.initials();
  }

  int[] initialsAfter() {
    return after == null ? ONLY : after.initials();
  }

  /** Returns the states that reading a string leads to, each symbol after any ε-arcs. */
  int[] afterReading(int state, int[] symbols) {
    int[] states = {state};
    for (int i = 0; after != null && i < symbols.length; i++) {
      states = step(after, states, symbols[i]);
    }
    return states;
  }

  private static int[] step(Machine reader, int[] from, int symbol) {
    ArcIndex arcs = reader.byInput();
    IntHashSet seen = IntHashSet.from(from);
    IntHashSet reached = new IntHashSet();
    for (IntStack open = IntStack.from(from); !open.isEmpty(); ) {
      int state = open.pop();
      for (int i = arcs.start(state); i < arcs.endOfEpsilons(state); i++) {
        if (seen.add(reader.target(arcs.arc(i)))) {
          open.push(reader.target(arcs.arc(i)));
        }
      }
      for (int i = arcs.seek(state, symbol); i < arcs.end(state) && arcs.label(i) == symbol; i++) {
        reached.add(reader.target(arcs.arc(i)));
      }
    }
    int[] result = reached.toArray();
    Arrays.sort(result);
    return result;
  }
}
