package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Joins stretches of ε-arcs into the arcs before them, which then write strings. An error model has
 * such a stretch for each word that it can repeat, and a speller for each word; each pair of their
 * states would otherwise make a span.
 *
 * <p>A state is <i>inner</i> if it is neither initial nor final, reads nothing and lies on no cycle
 * of such states. An arc into an inner state is replaced by one for each path to a state that
 * stays, so each accepting path keeps its trace. A state stays if that would copy too much.
 */
public final class Stretches {
  private static final int MOST_PATHS = 16;
  private static final int MOST_BRANCHING_COPIES = 256;
  private static final int LONGEST_COPY = 64;
  private static final double MOST_GROWTH = 32;
  private static final int BYTES_PER_PART = 30;

  private final StoredMachine machine;
  private final Groups leaving;
  private final BitSet inner = new BitSet();

  private Stretches(StoredMachine machine) {
    this.machine = machine;
    leaving = new Groups(machine.states(), machine.arcs(), machine::source);
  }

  /** Returns a trimmed machine with its stretches joined, in linear time. */
  public static StoredMachine join(StoredMachine machine) {
    if (IntStream.range(0, machine.arcs()).noneMatch(a -> machine.input(a) == Machine.EPSILON)) {
      return machine;
    }
    Stretches stretches = new Stretches(machine);
    double added = stretches.findInner(MOST_PATHS, LONGEST_COPY) - machine.arcs();
    if (added > Math.min(MOST_GROWTH * machine.arcs(), Heap.room() / BYTES_PER_PART / 4)) {
      stretches.findInner(1, 1);
    }
    return stretches.inner.isEmpty() ? machine : stretches.joined();
  }

  /** Chooses the inner states, and returns a bound on the number of arcs in all the new ones. */
  private double findInner(int mostPaths, int longestCopy) {
    inner.set(0, machine.states());
    Arrays.stream(machine.initials()).forEach(inner::clear);
    Arrays.stream(machine.finals()).forEach(inner::clear);
    int[] waysIn = new int[machine.states()];
    for (int a = 0; a < machine.arcs(); a++) {
      waysIn[machine.target(a)]++;
      if (machine.input(a) != Machine.EPSILON || machine.source(a) == machine.target(a)) {
        inner.clear(machine.source(a));
      }
    }
    Components order = machine.components(a -> inner.get(machine.source(a)));
    long[] paths = new long[machine.states()];
    long[] lengths = new long[machine.states()];
    for (int rank = 0; rank < machine.states(); rank++) {
      int state = order.node(rank);
      int component = order.componentOf(state);
      for (int i = leaving.start(state); inner.get(state) && i < leaving.end(state); i++) {
        int next = machine.target(leaving.item(i));
        paths[state] += inner.get(next) ? paths[next] : 1;
        lengths[state] = Math.max(lengths[state], 1 + (inner.get(next) ? lengths[next] : 0));
      }
      boolean copied = waysIn[state] > 1 || paths[state] > 1;
      if (order.start(component + 1) - order.start(component) > 1
          || paths[state] > mostPaths
          || (paths[state] > 1 && paths[state] * waysIn[state] > MOST_BRANCHING_COPIES)
          || (copied && lengths[state] > longestCopy)) {
        inner.clear(state);
      }
    }
    return IntStream.range(0, machine.arcs())
        .filter(a -> !inner.get(machine.source(a)))
        .map(machine::target)
        .mapToDouble(q -> inner.get(q) ? (double) (paths[q] * (lengths[q] + 1)) : 1)
        .sum();
  }

  private StoredMachine joined() {
    int[] oldStates = IntStream.range(0, machine.states()).filter(q -> !inner.get(q)).toArray();
    int[] newStates = new int[machine.states()];
    StoredMachine.Builder result =
        StoredMachine.Builder.withStatesOf(machine, oldStates, newStates);
    IntArrayList firstPart = new IntArrayList(machine.arcs() + 1);
    firstPart.add(0);
    IntArrayList parts = new IntArrayList(machine.arcs());
    IntStack path = new IntStack();
    IntStack places = new IntStack(); // Of each arc of the path but the first, in leaving.
    for (int a = 0; a < machine.arcs(); a++) {
      for (boolean more = !inner.get(machine.source(a)); more; more = backUp(path, places)) {
        if (path.isEmpty()) {
          path.push(a);
        }
        while (inner.get(machine.target(path.peek()))) {
          places.push(leaving.start(machine.target(path.peek())));
          path.push(leaving.item(places.peek()));
        }
        result.arc(
            newStates[machine.source(a)], newStates[machine.target(path.peek())], machine.input(a));
        for (int i = 0; i < path.size(); i++) {
          result.write(machine, path.get(i));
        }
        parts.add(path.buffer, 0, path.size());
        firstPart.add(parts.size());
      }
    }
    Trace source = machine.trace();
    return result.build(
        Trace.of(
            (arc, visitor) -> {
              for (int i = firstPart.get(arc); i < firstPart.get(arc + 1); i++) {
                source.follow(parts.get(i), visitor);
              }
            },
            source.through(arc -> arc, state -> oldStates[state])));
  }

  /** Turns a path into the start of the next from the same first arc, or else empties it. */
  private boolean backUp(IntStack path, IntStack places) {
    while (!places.isEmpty()) {
      int place = places.pop() + 1;
      if (place < leaving.end(machine.source(path.pop()))) {
        places.push(place);
        path.push(leaving.item(place));
        return true;
      }
    }
    path.pop();
    return false;
  }
}
