package dev.weft.fst.chart;

import dev.weft.core.util.Components;
import dev.weft.fst.machine.Machine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The states of a machine at which a constituent can start or end, in an order that each arc keeps.
 * They are the initial states and those just after a word; ε-arcs belong to the word after them.
 */
public final class Positions {
  /** A longer input is left to the general path, which is linear for many grammars. */
  private static final int MOST_POSITIONS = 2000;

  final Machine machine;

  /** By position: its state. */
  final int[] states;

  /** By state: its position, or -1. */
  final int[] positionOf;

  private final Components order;

  private Positions(Machine machine, Components order, BitSet chosen) {
    this.machine = machine;
    this.order = order;
    states = IntStream.range(0, machine.states()).map(this::stateAt).filter(chosen::get).toArray();
    positionOf = new int[machine.states()];
    Arrays.fill(positionOf, -1);
    for (int i = 0; i < states.length; i++) {
      positionOf[states[i]] = i;
    }
  }

  /** Returns the positions, unless there are too many or a cycle has several states. */
  public static Optional<Positions> of(Machine machine) {
    BitSet chosen = new BitSet();
    Arrays.stream(machine.initials()).forEach(chosen::set);
    IntStream.range(0, machine.arcs())
        .filter(a -> machine.input(a) != Machine.EPSILON)
        .forEach(a -> chosen.set(machine.target(a)));
    if (chosen.cardinality() > MOST_POSITIONS || machine.states() > 10 * MOST_POSITIONS) {
      return Optional.empty();
    }
    Components order = machine.components(arc -> true);
    return order.count() < machine.states()
        ? Optional.empty()
        : Optional.of(new Positions(machine, order, chosen));
  }

  public int count() {
    return states.length;
  }

  public Machine machine() {
    return machine;
  }

  /** Returns a state's place among all states, which grows along each arc but a loop. */
  int placeOf(int state) {
    return machine.states() - 1 - order.rank(state);
  }

  int stateAt(int place) {
    return order.node(machine.states() - 1 - place);
  }
}
