package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Weight;
import dev.weft.fst.machine.CostList;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Makes and rescales acceptors of millions of arcs, such as n-gram models. Each arc takes 20 bytes.
 */
public final class CostAcceptor {
  private CostAcceptor() {}

  /**
   * Returns the acceptor whose arc a leads from {@code sources[a]} to {@code targets[a]}, and
   * copies the symbol at {@code labels[a]} at {@code costs[a]}. It keeps those arrays, so they must
   * not change afterwards.
   *
   * @param states has the states with their weights and the symbols, and no arcs
   * @throws IllegalArgumentException if the arrays differ in length, or one has a value out of
   *     range
   */
  public static Transducer<Weight> of(
      Transducer<Weight> states, int[] sources, int[] targets, int[] labels, double[] costs) {
    int count = states.stateCount();
    int symbols = states.symbols().size();
    boolean fits =
        states.arcs().isEmpty()
            && IntStream.of(targets.length, labels.length, costs.length)
                .allMatch(n -> n == sources.length);
    for (int a = 0; fits && a < sources.length; a++) {
      fits =
          (sources[a] | targets[a] | labels[a]) >= 0
              && Math.max(sources[a], targets[a]) < count
              && labels[a] < symbols
              && (Math.abs(costs[a]) <= 1e300 || costs[a] == Double.POSITIVE_INFINITY);
    }
    if (!fits) {
      throw new IllegalArgumentException("each arc needs two of the states, a symbol and a cost");
    }
    StoredMachine arcs =
        StoredMachine.Builder.withStatesOf(states.stored().machine())
            .copying(sources, targets, labels, Trace.stage(0));
    return states.with(states.stored().with(arcs, new CostList(costs), weight -> weight));
  }

  /** Tells whether each arc of a transducer writes just what it reads. Takes linear time. */
  public static boolean isAcceptor(Transducer<?> transducer) {
    return transducer.speaker().isEmpty() && transducer.stored().machine().isAcceptor();
  }

  /**
   * Returns any transducer with each cost multiplied by a number. What cannot happen stays so.
   *
   * @throws ImpossibleException if it is a speaker, or a cost would pass ±1e300
   */
  public static Transducer<Weight> scaled(Transducer<Weight> transducer, double scale) {
    if (scale == 1) {
      return transducer;
    }
    WeightedMachine<Weight> old = transducer.stored();
    DoubleUnaryOperator times =
        cost -> {
          if (cost < Double.POSITIVE_INFINITY && !(Math.abs(scale * cost) <= 1e300)) {
            throw new ImpossibleException(
                "the cost " + cost + " times " + scale + " is beyond ±1e300");
          }
          return cost < Double.POSITIVE_INFINITY ? scale * cost : cost;
        };
    double[] costs = new double[old.machine().arcs()];
    Arrays.setAll(costs, arc -> times.applyAsDouble(old.cost(arc)));
    return transducer.with(
        old.with(
            old.machine(),
            new CostList(costs),
            weight -> Weight.ofCost(times.applyAsDouble(weight.cost()))));
  }
}
