package dev.weft.fst.construction;

import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Machine;
import org.jspecify.annotations.Nullable;

/**
 * What the labels of a composed forest mean. They number the grammar's rules, then the machine's
 * arcs, then the members of its bundles, then pairs of an initial and a final state. A composed
 * rule's weight, in any semiring, is the product of its label's {@link Steps}.
 */
public final class Labels {
  private final int rules;
  private final Machine machine;
  private final @Nullable Machine members;
  private final LongArrayList ends = new LongArrayList();

  /** Numbers the parts of a machine, and the members of its bundles if it reads bundles. */
  public Labels(int rules, Machine machine, @Nullable Machine members) {
    this.rules = rules;
    this.machine = machine;
    this.members = members;
  }

  public Machine machine() {
    return machine;
  }

  public int arc(int arc) {
    return rules + arc;
  }

  public int member(int member) {
    return arc(machine.arcs()) + member;
  }

  /** Returns a new label for the weights of an initial and a final state; either may be -1. */
  public int ends(int initial, int accepting) {
    ends.add(Pairs.of(initial, accepting));
    return size() - 1;
  }

  public int size() {
    return firstEnds() + ends.size();
  }

  private int firstEnds() {
    return member(members == null ? 0 : members.arcs());
  }

  public boolean isRule(int label) {
    return label >= 0 && label < rules;
  }

  public boolean isArc(int label) {
    return label >= rules && label < member(0);
  }

  /** Returns the string that a label writes. */
  public int[] output(int label) {
    return isArc(label) ? machine.outputs(label - rules) : new int[0];
  }

  /** Returns the final state of a label from {@link #ends}. */
  public int finalState(int label) {
    return Pairs.low(ends.get(label - firstEnds()));
  }

  /** Reports what a label stands for. */
  public void trace(int label, Steps steps) {
    if (label < rules) {
      steps.rule(label);
    } else if (isArc(label)) {
      machine.trace().arc(label - rules, steps::arc);
    } else if (members != null && label < firstEnds()) {
      members.trace().arc(label - member(0), steps::arc);
    } else {
      long pair = ends.get(label - firstEnds());
      if (Pairs.high(pair) >= 0) {
        machine.trace().state(Pairs.high(pair), steps::enter);
      }
      if (Pairs.low(pair) >= 0) {
        machine.trace().state(Pairs.low(pair), steps::leave);
      }
    }
  }
}
