package dev.weft.fst.machine;

import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.util.Pairs;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * What the labels of a composition's edges mean. They number the grammar's rules; then for each
 * machine its arcs, its states as final and its states as initial; then pairs of an initial and a
 * final state of the first machine. A label's weight, in any semiring, is the product of the parts
 * in its {@link #trace}.
 */
public final class Labels {
  private static final int[] NOTHING = {};

  private final int rules;
  private final List<StoredMachine> machines;

  /** By machine: its first label. The last entry is the first pair's. */
  private final int[] first;

  private final LongArrayList pairs = new LongArrayList();

  /** Numbers the parts of machines that cover different stages of a cascade. */
  public Labels(int rules, StoredMachine... machines) {
    this.rules = rules;
    this.machines = List.of(machines);
    first = new int[machines.length + 1];
    first[0] = rules;
    for (int m = 0; m < machines.length; m++) {
      first[m + 1] = first[m] + machines[m].arcs() + 2 * machines[m].states();
    }
  }

  public StoredMachine machine(int machine) {
    return machines.get(machine);
  }

  /** Returns the label of a move: an arc, or for the number of arcs plus q, stopping at state q. */
  public int move(int machine, int move) {
    return first[machine] + move;
  }

  /** Returns the label of an arc of the first machine. */
  public int arc(int arc) {
    return rules + arc;
  }

  /** Returns the label of starting at a state. */
  public int start(int machine, int state) {
    return first[machine + 1] - machine(machine).states() + state;
  }

  /** Returns a new label for the weights of an initial and a final state; either may be -1. */
  public int ends(int initial, int accepting) {
    pairs.add(Pairs.of(initial, accepting));
    return size() - 1;
  }

  public int size() {
    return first[machines.size()] + pairs.size();
  }

  public boolean isRule(int label) {
    return label >= 0 && label < rules;
  }

  /** Tells whether a label is an arc of the first machine. */
  public boolean isArc(int label) {
    return label >= rules && label < rules + machine(0).arcs();
  }

  /** Returns the string that a label of the first machine writes. */
  public int[] output(int label) {
    return isArc(label) ? machine(0).outputs(label - rules) : NOTHING;
  }

  /** Reports the arcs of one stage that a label stands for. */
  public void arcs(int label, int stage, IntConsumer arcs) {
    trace(
        label,
        (owner, part) -> {
          if (owner == stage && part >= 0) {
            arcs.accept(part);
          }
        });
  }

  /** Returns the final state of a label from {@link #ends}. */
  public int finalState(int label) {
    return Pairs.low(pairs.get(label - first[machines.size()]));
  }

  /** Reports what a label stands for. */
  public void trace(int label, Trace.Visitor visitor) {
    if (label < rules) {
      visitor.visit(Trace.RULES, label);
      return;
    }
    for (int m = 0; m < machines.size(); m++) {
      if (label < first[m + 1]) {
        machine(m).trace().follow(machine(m).part(label - first[m]), visitor);
        return;
      }
    }
    long pair = pairs.get(label - first[machines.size()]);
    if (Pairs.high(pair) >= 0) {
      machine(0).trace().follow(Part.starting(Pairs.high(pair)), visitor);
    }
    if (Pairs.low(pair) >= 0) {
      machine(0).trace().follow(Part.stopping(Pairs.low(pair)), visitor);
    }
  }
}
