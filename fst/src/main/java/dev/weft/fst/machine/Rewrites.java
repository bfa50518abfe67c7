package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Linear-time rewrites of a machine. Each keeps one path for each accepting path, with the same
 * trace, and returns the machine itself where it has nothing to do.
 */
public final class Rewrites {
  private Rewrites() {}

  /** Removes the states and arcs that lie on no accepting path. */
  public static Machine trim(Machine machine) {
    BitSet useful = machine.usefulStates();
    return useful.cardinality() == machine.states() ? machine : keep(machine, useful, new int[0]);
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

  /**
   * Joins chains into arcs that write strings, in a trimmed machine. A state goes if its only way
   * on is one arc that reads nothing. An error model has such a state for each word it can repeat,
   * and each pair of them would otherwise make a span.
   */
  public static Machine join(Machine machine) {
    int[] waysOn = new int[machine.states()];
    int[] waysIn = new int[machine.states()];
    int[] exits = new int[machine.states()];
    for (int a = 0; a < machine.arcs(); a++) {
      waysOn[machine.source(a)]++;
      waysIn[machine.target(a)]++;
      exits[machine.source(a)] = a;
    }
    IntPredicate relays =
        q ->
            waysOn[q] == 1
                && machine.input(exits[q]) == Machine.EPSILON
                && !machine.isInitial(q)
                && !machine.isFinal(q);
    BitSet kept = new BitSet();
    for (int q = 0; q < machine.states(); q++) {
      // A chain that many arcs enter would be copied for each of them.
      if (!relays.test(q) || (waysIn[q] > 1 && relays.test(machine.target(exits[q])))) {
        kept.set(q);
      }
    }
    return kept.cardinality() == machine.states() ? machine : keep(machine, kept, exits);
  }

  /** Keeps some states. An arc into another goes on by that state's exit, if there are exits. */
  private static Machine keep(Machine machine, BitSet kept, int[] exits) {
    int[] oldStates = kept.stream().toArray();
    int[] newStates = new int[machine.states()];
    Machine.Builder result = new Machine.Builder();
    for (int old : oldStates) {
      newStates[old] = result.state();
      if (machine.isInitial(old) || machine.isFinal(old)) {
        result.setInitial(newStates[old], machine.isInitial(old));
        result.setFinal(newStates[old], machine.isFinal(old));
      }
    }
    IntUnaryOperator next = a -> kept.get(machine.target(a)) ? -1 : exits[machine.target(a)];
    IntArrayList oldArcs = new IntArrayList();
    for (int a = 0; a < machine.arcs(); a++) {
      if (kept.get(machine.source(a)) && (exits.length > 0 || kept.get(machine.target(a)))) {
        int last = a;
        while (next.applyAsInt(last) >= 0) {
          last = next.applyAsInt(last);
        }
        result.arc(newStates[machine.source(a)], newStates[machine.target(last)], machine.input(a));
        for (int link = a; link >= 0; link = next.applyAsInt(link)) {
          result.write(machine, link);
        }
        oldArcs.add(a);
      }
    }
    return result.build(
        new Trace() {
          @Override
          public void arc(int arc, Visitor visitor) {
            for (int link = oldArcs.get(arc); link >= 0; link = next.applyAsInt(link)) {
              machine.trace().arc(link, visitor);
            }
          }

          @Override
          public void state(int state, Visitor visitor) {
            machine.trace().state(oldStates[state], visitor);
          }
        });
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
