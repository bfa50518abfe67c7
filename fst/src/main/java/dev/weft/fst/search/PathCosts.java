package dev.weft.fst.search;

import dev.weft.core.DivergenceException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.BestCosts;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Declined;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The costs of a machine's parts, and the least cost from each state to an end. The parts are
 * numbered as in {@link dev.weft.fst.machine.Labels}: the arcs, the states as final, and the states
 * as initial. Immutable.
 */
final class PathCosts {
  private final StoredMachine machine;
  private final double[] parts;
  private final double[] toEnd;

  private PathCosts(StoredMachine machine) {
    this.machine = machine;
    parts = new double[machine.arcs() + 2 * machine.states()];
    toEnd = new double[machine.states()];
  }

  /** Returns the costs if nothing costs anything. */
  static PathCosts free(StoredMachine machine) {
    return new PathCosts(machine);
  }

  /**
   * Finds the least costs.
   *
   * @throws Declined if a cycle gains
   */
  static PathCosts of(StoredMachine machine, IntFunction<Weight> weights) {
    PathCosts costs = new PathCosts(machine);
    Forest paths = Rewrites.paths(machine, part -> part, Long.MAX_VALUE);
    try {
      BestCosts least = new BestCosts(paths, weights);
      for (int e = 0; e < paths.edges(); e++) {
        costs.parts[paths.label(e)] = least.labelCost(paths.label(e));
      }
      Arrays.fill(costs.toEnd, Double.POSITIVE_INFINITY);
      for (int v = 0; v < paths.root(); v++) {
        costs.toEnd[paths.builtAs(v)] = least.cost(v);
      }
      return costs;
    } catch (DivergenceException gaining) {
      throw new Declined("a cycle gains weight");
    }
  }

  double arc(int arc) {
    return parts[arc];
  }

  double stopping(int state) {
    return parts[machine.arcs() + state];
  }

  double starting(int state) {
    return parts[machine.arcs() + machine.states() + state];
  }

  double toEnd(int state) {
    return toEnd[state];
  }
}
