package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Linear-time rewrites of a machine. Each keeps one path for each accepting path, with the same
 * trace, and returns the machine itself where it has nothing to do.
 */
public final class Rewrites {
  private static final int MANY_ARCS = 4;

  private Rewrites() {}

  /** Removes the states and arcs that lie on no accepting path. */
  public static Machine trim(Machine machine) {
    BitSet useful = machine.usefulStates();
    if (useful.cardinality() == machine.states()) {
      return machine;
    }
    int[] oldStates = useful.stream().toArray();
    int[] newStates = new int[machine.states()];
    Machine.Builder result = Machine.Builder.withStatesOf(machine, oldStates, newStates);
    IntArrayList oldArcs = new IntArrayList();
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

  /** Replaces each arc that writes several symbols with a chain of arcs that write one. */
  public static Machine split(Machine machine) {
    if (IntStream.range(0, machine.arcs()).allMatch(a -> machine.outputLength(a) <= 1)) {
      return machine;
    }
    Machine.Builder result = Machine.Builder.withStatesOf(machine);
    IntArrayList origins = new IntArrayList();
    for (int a = 0; a < machine.arcs(); a++) {
      int links = Math.max(1, machine.outputLength(a));
      for (int i = 0, from = machine.source(a); i < links; i++) {
        int to = i == links - 1 ? machine.target(a) : result.state();
        result.arc(from, to, i == 0 ? machine.input(a) : Machine.EPSILON);
        result.write(i == 0 ? machine.output(a) : machine.output(a, i));
        origins.add(i == 0 ? a : -1);
        from = to;
      }
    }
    return result.build(machine.trace().through(origins::get, q -> q < machine.states() ? q : -1));
  }

  /** Makes each arc write what it reads. */
  public static Machine echo(Machine machine) {
    Machine.Builder result = Machine.Builder.withStatesOf(machine);
    for (int a = 0; a < machine.arcs(); a++) {
      result.arc(machine.source(a), machine.target(a), machine.input(a)).write(machine.input(a));
    }
    return result.build(machine.trace());
  }

  /** Replaces each symbol that a machine writes with a string. */
  public static Machine respell(Machine machine, IntFunction<int[]> strings) {
    Machine.Builder result = Machine.Builder.withStatesOf(machine);
    for (int a = 0; a < machine.arcs(); a++) {
      result.arc(machine.source(a), machine.target(a), machine.input(a));
      Arrays.stream(machine.outputs(a))
          .flatMap(symbol -> Arrays.stream(strings.apply(symbol)))
          .forEach(result::write);
    }
    return result.build(machine.trace());
  }

  /**
   * Where many arcs of a state start by writing one symbol, has one ε-arc write it for them all. A
   * speller's words then start after their space, which fewer states of a later machine do.
   */
  public static Machine factor(Machine machine) {
    IntPredicate writesString = a -> machine.outputLength(a) > 1;
    if (IntStream.range(0, machine.arcs()).filter(writesString).count() < MANY_ARCS) {
      return machine;
    }
    Machine.Builder result = Machine.Builder.withStatesOf(machine);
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

  /**
   * Lets a machine break off its output. Besides each path as it is, the result has it once for
   * each symbol it writes: with a mark after that symbol, and nothing written from there on.
   */
  public static Machine breakOff(Machine machine, int mark) {
    int silent = machine.states();
    Machine.Builder result = Machine.Builder.withStatesOf(machine);
    IntArrayList origins = new IntArrayList();
    for (int q : machine.finals()) {
      result.setFinal(silent + q, true);
    }
    for (int a = 0; a < machine.arcs(); a++) {
      result.arc(machine.source(a), machine.target(a), machine.input(a)).write(machine, a);
      result.arc(silent + machine.source(a), silent + machine.target(a), machine.input(a));
      origins.add(a, a);
      for (int length = 1; length <= machine.outputLength(a); length++) {
        result.arc(machine.source(a), silent + machine.target(a), machine.input(a));
        for (int i = 0; i < length; i++) {
          result.write(machine.output(a, i));
        }
        result.write(mark);
        origins.add(a);
      }
    }
    return result.build(machine.trace().through(origins::get, q -> q % silent));
  }
}
