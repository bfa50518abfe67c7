package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Linear-time rewrites of a machine. Each keeps one path for each accepting path, with the same
 * trace, and returns the machine itself where it has nothing to do.
 */
public final class Rewrites {
  private static final int MANY_ARCS = 4;

  private Rewrites() {}

  /** Removes the states and arcs that lie on no accepting path. */
  public static StoredMachine trim(StoredMachine machine) {
    BitSet useful = machine.usefulStates();
    if (useful.cardinality() == machine.states()) {
      return machine;
    }
    int[] oldStates = useful.stream().toArray();
    int[] newStates = new int[machine.states()];
    StoredMachine.Builder result =
        StoredMachine.Builder.withStatesOf(machine, oldStates, newStates);
    IntArrayList oldArcs = new IntArrayList(machine.arcs());
    for (int a = 0; a < machine.arcs(); a++) {
      if (useful.get(machine.source(a)) && useful.get(machine.target(a))) {
        result
            .arc(newStates[machine.source(a)], newStates[machine.target(a)], machine.input(a))
            .write(machine, a);
        oldArcs.add(a);
      }
    }
    return result.build(machine.trace().through(oldArcs::get, q -> oldStates[q]));
  }

  /**
   * Returns a machine's paths as a forest. State q is built as the node for the rest of a path.
   *
   * @param labels gives the label of each arc, after those of each state as final, and after those
   *     of each as initial
   */
  public static Forest paths(StoredMachine machine, IntUnaryOperator labels, long limit) {
    ForestBuilder forest = new ForestBuilder(limit);
    int root = machine.states();
    IntStream.rangeClosed(0, root).forEach(state -> forest.node());
    for (int arc = 0; arc < machine.arcs(); arc++) {
      forest.edge(machine.source(arc), machine.target(arc), Forest.NONE, labels.applyAsInt(arc));
    }
    for (int state : machine.finals()) {
      forest.edge(state, Forest.NONE, Forest.NONE, labels.applyAsInt(machine.arcs() + state));
    }
    for (int state : machine.initials()) {
      forest.edge(root, state, Forest.NONE, labels.applyAsInt(machine.arcs() + root + state));
    }
    forest.dropUnproductive();
    return forest.build(root, state -> "the state " + state);
  }

  /** Returns the machine with all its states, and only some of its arcs. */
  public static StoredMachine keeping(StoredMachine machine, int[] arcs) {
    int[] kept = Arrays.stream(arcs).sorted().toArray();
    StoredMachine.Builder result = StoredMachine.Builder.withStatesOf(machine);
    for (int a : kept) {
      result.arc(machine.source(a), machine.target(a), machine.input(a)).write(machine, a);
    }
    return result.build(machine.trace().through(a -> kept[a], q -> q));
  }

  /** Makes each arc write what it reads. */
  public static StoredMachine echo(StoredMachine machine) {
    StoredMachine.Builder result = StoredMachine.Builder.withStatesOf(machine);
    for (int a = 0; a < machine.arcs(); a++) {
      result.arc(machine.source(a), machine.target(a), machine.input(a)).write(machine.input(a));
    }
    return result.build(machine.trace());
  }

  /**
   * Where many arcs of a state start by writing one symbol, has one ε-arc write it for them all. A
   * speller's words then start after their space, which fewer states of a later machine do.
   */
  public static StoredMachine factor(StoredMachine machine) {
    IntPredicate writesString = a -> machine.outputLength(a) > 1;
    if (IntStream.range(0, machine.arcs()).filter(writesString).count() < MANY_ARCS) {
      return machine;
    }
    StoredMachine.Builder result = StoredMachine.Builder.withStatesOf(machine);
    IntArrayList origins = new IntArrayList();
    int[] newSources = new int[machine.arcs()];
    ArcIndex arcs = machine.byOutput();
    for (int state = 0; state < machine.states(); state++) {
      int all = arcs.end(state) - arcs.start(state);
      for (int at = arcs.start(state), end; at < arcs.end(state); at = end) {
        end = arcs.seek(state, arcs.label(at) + 1);
        boolean shared =
            arcs.label(at) != Machine.EPSILON && end - at >= Math.max(MANY_ARCS, all / 3);
        int source = shared ? result.state() : state;
        if (shared) {
          result.arc(state, source, Machine.EPSILON).write(arcs.label(at));
          origins.add(-1);
        }
        IntStream.range(at, end).forEach(i -> newSources[arcs.arc(i)] = source);
      }
    }
    if (origins.isEmpty()) {
      return machine;
    }
    for (int a = 0; a < machine.arcs(); a++) {
      result.arc(newSources[a], machine.target(a), machine.input(a));
      for (int i = newSources[a] == machine.source(a) ? 0 : 1; i < machine.outputLength(a); i++) {
        result.write(machine.output(a, i));
      }
      origins.add(a);
    }
    return result.build(machine.trace().through(origins::get, q -> q < machine.states() ? q : -1));
  }
}
