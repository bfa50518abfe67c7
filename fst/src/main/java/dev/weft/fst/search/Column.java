package dev.weft.fst.search;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;

/** A cost for each state of a machine, most of them infinite, that is quick to clear. */
final class Column {
  final IntArrayList states = new IntArrayList();
  final double[] costs;

  /** The finite costs of a column, in order of state. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Saved(int[] states, double[] costs) {
    static final Saved EMPTY = new Saved(new int[0], new double[0]);

    double cost(int state) {
      int at = Arrays.binarySearch(states, state);
      return at < 0 ? Double.POSITIVE_INFINITY : costs[at];
    }
  }

  Column(int size) {
    costs = new double[size];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
  }

  void set(int state, double cost) {
    if (costs[state] == Double.POSITIVE_INFINITY) {
      states.add(state);
    }
    costs[state] = cost;
  }

  void load(Saved saved) {
    for (int i = 0; i < states.size(); i++) {
      costs[states.buffer[i]] = Double.POSITIVE_INFINITY;
    }
    states.elementsCount = 0;
    for (int i = 0; i < saved.states.length; i++) {
      set(saved.states[i], saved.costs[i]);
    }
  }

  Saved save() {
    int[] sorted = states.toArray();
    Arrays.sort(sorted);
    double[] finite = new double[sorted.length];
    for (int i = 0; i < sorted.length; i++) {
      finite[i] = costs[sorted[i]];
    }
    return new Saved(sorted, finite);
  }
}
