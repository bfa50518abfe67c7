package dev.weft.fst.search;

import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Lower bounds on part A of the cost. */
interface OutsideCosts {
  /** Returns, by arc of the outline, a bound for the analyses that use it. */
  double[] through();

  /** Returns a bound on all that is around a symbol between two states. */
  double outside(int from, int to, int symbol);

  /**
   * Returns the bounds for an outline that has the grammar, where A is just starting and stopping.
   */
  static OutsideCosts ofEnds(BinaryGrammar anyString, Outline outline) {
    StoredMachine machine = outline.machine;
    ToDoubleFunction<IntStream> cheapest = parts -> parts.mapToDouble(outline::end).min().orElse(0);
    double least =
        cheapest.applyAsDouble(Arrays.stream(machine.initials()).map(Part::starting))
            + cheapest.applyAsDouble(Arrays.stream(machine.finals()).map(Part::stopping));
    double[] through = DoubleStream.generate(() -> least).limit(machine.arcs()).toArray();

    return new OutsideCosts() {
      @Override
      public double[] through() {
        return through;
      }

      @Override
      public double outside(int from, int to, int symbol) {
        return machine.isInitial(from) || symbol == anyString.epsilon
            ? least
            : Double.POSITIVE_INFINITY;
      }
    };
  }
}
