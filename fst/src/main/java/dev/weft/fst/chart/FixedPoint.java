package dev.weft.fst.chart;

import dev.weft.core.solve.Equations;
import dev.weft.core.solve.RealNewton;
import dev.weft.core.solve.Star;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Vectors;
import dev.weft.fst.words.ChartFailure;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The least solution of x = F(x) for a dense vector of symbols, given only F and its derivative.
 * Sums are found by {@link RealNewton}, and least costs by Bellman and Ford's rounds.
 */
final class FixedPoint implements Equations {
  /** The error of one step of the chart, in units of a double's rounding. */
  static final double STEP = 8;

  /** The most by which a solution may miss its equations, in the same units. */
  static final double WORST_STEP = 256;

  static final double ROUNDING = 0x1p-53;

  /** A relative gain smaller than this is rounding, as in a cycle that costs 0.1 + 0.2 − 0.3. */
  private static final double NO_GAIN = 1e-14;

  /** With more, no answer is precise, and a later proof of divergence might rest on the error. */
  private static final double MOST_AMPLIFICATION = 1e5;

  private static final int MOST_WORK_TO_NAME = 200_000;
  private static final int MOST_ROUNDS = 500;
  private static final double LARGE_GAIN = -10;

  private final Kernel kernel;
  private final boolean nonlinear;
  private final UnaryOperator<double[]> function;
  private final UnaryOperator<double[]> derivative;
  private final IntFunction<ChartFailure> divergence;
  private double[] x;

  /** F(x), at the last sweep. */
  private double[] image;

  /** The entries that Newton's method sees. Any other is zero, or too small to be precise. */
  private int[] unknowns = new int[0];

  private double residual;

  /**
   * Solves the equations.
   *
   * @param derivative applies the derivative at the vector that the function was last given
   * @param divergence makes the error for an entry that is proven infinite
   * @throws ChartFailure if the solution is infinite, or cannot be found precisely
   */
  FixedPoint(
      Kernel kernel,
      int size,
      boolean nonlinear,
      UnaryOperator<double[]> function,
      UnaryOperator<double[]> derivative,
      IntFunction<ChartFailure> divergence) {
    this.kernel = kernel;
    this.nonlinear = nonlinear;
    this.function = function;
    this.derivative = derivative;
    this.divergence = divergence;
    x = kernel.zeros(size);
    image = x;
    if (kernel.picksBest()) {
      relax();
    } else {
      sum();
    }
  }

  /** Returns the solution, which is the vector that the function was last given. */
  double[] solution() {
    return x;
  }

  /** Returns the most by which the solution magnifies one {@link #STEP} in each equation. */
  double amplification() {
    if (unknowns.length == 0) {
      return 1;
    }
    double amplification = new RealNewton(this).amplification();
    if (amplification > MOST_AMPLIFICATION) {
      throw new ChartFailure("a cycle is too close to diverging");
    }
    return amplification * Math.max(1, residual / (STEP * ROUNDING));
  }

  private void evaluate(int round) {
    Interrupts.check();
    image = function.apply(x);
    if (!inRange()) {
      throw ChartFailure.outOfRange();
    }
    if (round > MOST_ROUNDS) {
      throw new ChartFailure("derivations are too deep to find by rounds");
    }
  }

  private int[] precise(double[] vector) {
    return IntStream.range(0, vector.length).filter(i -> kernel.isPrecise(vector[i])).toArray();
  }

  private long nonzero(double[] vector) {
    return Arrays.stream(vector).filter(value -> value != kernel.zero).count();
  }

  /** Plain rounds find the entries that are not zero, and Newton's method their values. */
  private void sum() {
    boolean solved = false;
    for (int round = 0; ; round++) {
      if (!solved) {
        evaluate(round);
        refuseGrowth();
      }
      int[] found = precise(image);
      boolean complete = nonzero(image) == nonzero(x) && Arrays.equals(found, precise(x));
      if (complete && (found.length == 0 || (solved && Arrays.equals(found, unknowns)))) {
        return;
      }
      x = image;
      solved = complete;
      if (complete) {
        unknowns = found;
        newton();
      }
    }
  }

  /** A sum that diverges quickly would overflow before all its entries are found. */
  private void refuseGrowth() {
    if (kernel.cost(Arrays.stream(x).reduce(kernel.zero, kernel::plus), 0) < LARGE_GAIN
        && nonlinear) {
      unknowns = precise(x);
      RealNewton newton = new RealNewton(this);
      if (newton.expandsNow()) {
        throw divergenceOf(dense(newton.expanding(), number -> number));
      }
    }
  }

  private void newton() {
    RealNewton newton = new RealNewton(this);
    RealNewton.Outcome outcome = newton.solve();
    if (outcome == RealNewton.Outcome.DIVERGENT) {
      throw divergenceOf(dense(newton.expanding(), number -> number));
    }
    if (!inRange()) {
      throw ChartFailure.outOfRange();
    }
    if (outcome == RealNewton.Outcome.UNSURE || residual > WORST_STEP * ROUNDING) {
      throw new ChartFailure("a cycle is too close to diverging, or mixes too slowly");
    }
  }

  @Override
  public int unknowns() {
    return unknowns.length;
  }

  @Override
  public double[] sweep() {
    image = function.apply(x);
    double[] change = new double[unknowns.length];
    Arrays.setAll(change, i -> kernel.ratio(image[unknowns[i]], x[unknowns[i]]) - 1);
    residual = RealNewton.largest(change);
    return change;
  }

  @Override
  public void move(double[] change) {
    double[] moved = image.clone();
    for (int i = 0; i < unknowns.length; i++) {
      moved[unknowns[i]] = kernel.timesNumber(x[unknowns[i]], 1 + change[i]);
    }
    x = moved;
  }

  /** Costs have no sign, so there the two signs go through the derivative one by one. */
  @Override
  public double[] derivative(double[] direction) {
    if (kernel.isScaled()) {
      return derivative(direction, number -> number);
    }
    double[] result = derivative(direction, number -> Math.max(0, number));
    if (Arrays.stream(direction).anyMatch(number -> number < 0)) {
      Vectors.addMultiple(result, derivative(direction, number -> Math.max(0, -number)), -1);
    }
    return result;
  }

  private double[] dense(double[] direction, DoubleUnaryOperator part) {
    double[] vector = kernel.zeros(x.length);
    for (int i = 0; i < unknowns.length; i++) {
      vector[unknowns[i]] = kernel.timesNumber(x[unknowns[i]], part.applyAsDouble(direction[i]));
    }
    return vector;
  }

  private double[] derivative(double[] direction, DoubleUnaryOperator part) {
    double[] product = derivative.apply(dense(direction, part));
    double[] result = new double[unknowns.length];
    Arrays.setAll(result, i -> kernel.ratio(product[unknowns[i]], x[unknowns[i]]));
    return result;
  }

  @Override
  public boolean inRange() {
    return Arrays.stream(image).noneMatch(kernel::overflows);
  }

  @Override
  public double rounding() {
    return STEP * ROUNDING;
  }

  private static boolean gains(double cost, double on) {
    return cost < on && (on == Double.POSITIVE_INFINITY || on - cost > NO_GAIN * Math.abs(on));
  }

  /**
   * Lowers the costs until none gains. Each time that the rounds double, it asks why they go on.
   */
  private void relax() {
    double[] earlier = x;
    for (int round = 1; ; round++) {
      evaluate(round);
      double[] next = image;
      double[] now = x;
      if (IntStream.range(0, x.length).noneMatch(i -> gains(next[i], now[i]))) {
        return;
      }
      if (Integer.bitCount(round) == 1) {
        if (round >= 16 && Arrays.stream(x).anyMatch(cost -> cost < 0)) {
          refuseNegativeCycle(earlier, round / 2);
        }
        earlier = x;
      }
      x = image;
    }
  }

  /**
   * Looks, among the entries that still gain, for a set of which each gains through a chain of
   * rules from another of the set. Following those chains back must close a cycle of negative cost.
   */
  private void refuseNegativeCycle(double[] earlier, int longestChain) {
    double[] set = new double[x.length];
    Arrays.setAll(set, i -> gains(x[i], earlier[i]) ? x[i] : kernel.zero);
    for (long size = nonzero(set), before = -1; size > 0; before = size, size = nonzero(set)) {
      if (size == before) {
        throw divergenceOf(set);
      }
      double[] reached = kernel.zeros(set.length);
      double[] chains = set;
      for (int length = 0; length < longestChain; length++) {
        Interrupts.check();
        chains = derivative.apply(chains);
        kernel.addMultiple(reached, 0, set.length, chains, kernel.one);
      }
      Arrays.setAll(
          set,
          i -> reached[i] < set[i] - Star.FREE * (1 + Math.abs(set[i])) ? set[i] : kernel.zero);
    }
  }

  /**
   * Returns the error for a vector of infinite entries. Some of those only depend on the cycle at
   * fault, so it goes from each to the one that feeds it most, until it comes round.
   */
  private ChartFailure divergenceOf(double[] infinite) {
    int[] members =
        IntStream.range(0, infinite.length).filter(i -> infinite[i] != kernel.zero).toArray();
    BitSet seen = new BitSet();
    int entry = members[0];
    while (!seen.get(entry) && (long) seen.cardinality() * infinite.length < MOST_WORK_TO_NAME) {
      seen.set(entry);
      int low = 0;
      for (int high = members.length; high - low > 1; ) {
        int middle = (low + high) >>> 1;
        if (feed(infinite, members, low, middle, entry)
            <= feed(infinite, members, middle, high, entry)) {
          high = middle;
        } else {
          low = middle;
        }
      }
      entry = members[low];
    }
    return divergence.apply(entry);
  }

  /** Returns the cost of what some entries of a vector give to another entry. */
  private double feed(double[] vector, int[] members, int from, int end, int entry) {
    Interrupts.check();
    double[] part = kernel.zeros(vector.length);
    Arrays.stream(members, from, end).forEach(i -> part[i] = vector[i]);
    return kernel.cost(derivative.apply(part)[entry], 0);
  }
}
