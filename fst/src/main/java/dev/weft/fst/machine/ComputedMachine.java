package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.util.Pairs;
import java.util.List;

/**
 * A machine that is defined by the moves of a state for one input symbol, over a small alphabet. It
 * numbers the states, keeps the moves that it has computed, and stands for nothing in a trace.
 *
 * @param <S> the type of the states, which have {@code equals}
 */
public abstract class ComputedMachine<S> implements Machine {
  private final int[] inputs;
  private final Numbering<Move<S>> states = new Numbering<>();
  private final LongObjectHashMap<int[]> known = new LongObjectHashMap<>();

  /**
   * A move to a state. As a state of the machine, it has yet to write its output.
   *
   * @param <S> the type of the states
   */
  public record Move<S>(List<Integer> output, S target) {}

  /** Takes the symbols that can arrive. */
  protected ComputedMachine(int[] inputs) {
    this.inputs = inputs.clone();
  }

  protected abstract S start();

  protected abstract boolean accepts(S state);

  /** Returns the moves that read a symbol, or ε. */
  protected abstract List<Move<S>> moves(S state, int input);

  /** Returns the number of states so far. */
  protected final int states() {
    return states.size();
  }

  @Override
  public int[] initials() {
    return new int[] {states.id(new Move<>(List.of(), start()))};
  }

  @Override
  public boolean isFinal(int state) {
    return states.get(state).output.isEmpty() && accepts(states.get(state).target);
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    if (input != ANY) {
      report(state, input == ALL ? EPSILON : input, output, sink);
    }
    for (int i = 0; input < EPSILON && i < inputs.length; i++) {
      report(state, inputs[i], output, sink);
    }
  }

  private void report(int state, int input, int output, Sink sink) {
    int[] arcs = known.get(Pairs.of(state, input));
    if (arcs == null) {
      arcs = compute(states.get(state), input);
      known.put(Pairs.of(state, input), arcs);
    }
    for (int i = 0; i < arcs.length; i += 2) {
      if (Symbols.matches(output, arcs[i])) {
        sink.arc(input, arcs[i], arcs[i + 1], NO_ARC);
      }
    }
  }

  /** Returns the output and the target of each arc. */
  private int[] compute(Move<S> from, int input) {
    List<Move<S>> waiting = input == EPSILON ? List.of(from) : List.of();
    IntArrayList arcs = new IntArrayList();
    for (Move<S> move : from.output.isEmpty() ? moves(from.target, input) : waiting) {
      List<Integer> rest = move.output.stream().skip(1).toList();
      arcs.add(
          move.output.isEmpty() ? EPSILON : move.output.get(0),
          states.id(new Move<>(rest, move.target)));
    }
    return arcs.toArray();
  }

  @Override
  public int estimate(int state, int input, int output) {
    return input < EPSILON ? 1 + inputs.length : 1;
  }

  @Override
  public boolean isWithinArc(int state) {
    return !states.get(state).output.isEmpty();
  }

  @Override
  public Trace trace() {
    return Trace.NONE;
  }
}
