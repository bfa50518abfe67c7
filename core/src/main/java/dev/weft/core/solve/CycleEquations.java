package dev.weft.core.solve;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Semiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equations of one cyclic component in doubles, reduced to few unknowns.
 *
 * <p>The unknowns are the nodes that an edge points forward to. Given their values, one sweep
 * evaluates each node in order, and so gives them new values.
 */
final class CycleEquations implements Equations {
  private static final double LARGEST_VALUE = 1e100;

  private static final double MOST_PRODUCTS = 2e9;

  private static final Semiring<Double> DOUBLES =
      new Semiring<>() {
        @Override
        public Double zero() {
          return 0.0;
        }

        @Override
        public Double one() {
          return 1.0;
        }

        @Override
        public Double plus(Double a, Double b) {
          return a + b;
        }

        @Override
        public Double times(Double a, Double b) {
          return a * b;
        }

        @Override
        public Optional<Double> star(Double a) {
          return a < 1 ? Optional.of(1 / (1 - a)) : Optional.empty();
        }
      };

  private final int size;
  private final boolean linear;
  private boolean stalled;
  private @Nullable LinearSystem<Double> factored;

  /** The node of each unknown. */
  private final int[] unknowns;

  /** The terms of node v, those with a tail in the component, start at {@code first[v]}. */
  private final int[] first;

  private final int[] lefts;
  private final int[] rights;
  private final double[] coefficients;
  private final double[] constants;

  /** The nodes, then a 1 that stands for no tail, then the unknowns as the sweep takes them. */
  private final double[] values;

  private final double[] tangents;

  /** Reduces a component whose edges have these coefficients, and starts from these values. */
  CycleEquations(Cycle cycle, double[] edgeCoefficients, double[] start) {
    size = cycle.size;
    linear = cycle.isLinear();
    first = new int[size + 1];
    lefts = new int[cycle.edges];
    rights = new int[cycle.edges];
    coefficients = new double[cycle.edges];
    constants = new double[size];
    int[] slots = new int[size];
    IntArrayList found = new IntArrayList();
    for (int v = 0, term = 0; v < size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        if (cycle.left(e) < 0 && cycle.right(e) < 0) {
          constants[v] += edgeCoefficients[e];
        } else {
          lefts[term] = slot(cycle.left(e), v, slots, found);
          rights[term] = slot(cycle.right(e), v, slots, found);
          coefficients[term++] = edgeCoefficients[e];
        }
      }
      first[v + 1] = term;
    }
    unknowns = found.toArray();
    values = new double[size + 1 + unknowns.length];
    tangents = new double[values.length];
    values[size] = 1;
    for (int i = 0; i < unknowns.length; i++) {
      values[size + 1 + i] = start[unknowns[i]];
    }
  }

  private int slot(int tail, int head, int[] slots, IntArrayList found) {
    if (tail < head) {
      return tail < 0 ? size : tail;
    }
    if (slots[tail] == 0) {
      slots[tail] = size + 1 + found.size();
      found.add(tail);
    }
    return slots[tail];
  }

  @Override
  public int unknowns() {
    return unknowns.length;
  }

  /** Returns a node's value in the last sweep. */
  double value(int node) {
    return values[node];
  }

  @Override
  public double[] sweep() {
    for (int v = 0; v < size; v++) {
      double sum = constants[v];
      for (int t = first[v]; t < first[v + 1]; t++) {
        sum += coefficients[t] * values[lefts[t]] * values[rights[t]];
      }
      values[v] = sum;
    }
    double[] change = new double[unknowns.length];
    Arrays.setAll(change, i -> (values[unknowns[i]] - values[size + 1 + i]) / values[size + 1 + i]);
    return change;
  }

  @Override
  public void move(double[] change) {
    for (int i = 0; i < change.length; i++) {
      values[size + 1 + i] += values[size + 1 + i] * change[i];
    }
  }

  /**
   * Returns the first-order change that a sweep makes to the unknowns, when they have changed by
   * {@code direction} and each node's equation by {@code sources}, an absolute amount.
   */
  private double[] derivative(double[] direction, double @Nullable [] sources) {
    for (int i = 0; i < direction.length; i++) {
      tangents[size + 1 + i] = direction[i] * values[size + 1 + i];
    }
    for (int v = 0; v < size; v++) {
      double sum = sources == null ? 0 : sources[v];
      for (int t = first[v]; t < first[v + 1]; t++) {
        int left = lefts[t];
        int right = rights[t];
        sum += coefficients[t] * (tangents[left] * values[right] + values[left] * tangents[right]);
      }
      tangents[v] = sum;
    }
    double[] result = new double[unknowns.length];
    Arrays.setAll(result, i -> tangents[unknowns[i]] / values[size + 1 + i]);
    return result;
  }

  @Override
  public double[] derivative(double[] direction) {
    return derivative(direction, null);
  }

  @Override
  public boolean inRange() {
    for (int v = 0; v < size; v++) {
      if (!(values[v] > 0 && values[v] < LARGEST_VALUE)) {
        return false;
      }
    }
    return true;
  }

  /**
   * GMRES stalls where a cycle mixes slowly, as on a grid. Such a cycle is sparse, and is factored.
   */
  @Override
  public Optional<double[]> solve(double[] b, double tolerance) {
    Optional<double[]> found = stalled ? Optional.empty() : Equations.super.solve(b, tolerance);
    stalled = found.isEmpty();
    if (!stalled) {
      return found;
    }
    factored = factored != null && linear ? factored : factor();
    LinearSystem<Double> system = factored;
    if (system == null) {
      return Optional.empty();
    }
    List<Double> constants = new ArrayList<>(Collections.nCopies(values.length, 0.0));
    IntStream.range(0, b.length)
        .forEach(i -> constants.set(size + 1 + i, b[i] * values[size + 1 + i]));
    List<Double> absolute = system.solve(constants);
    return Optional.of(
        IntStream.range(size + 1, values.length)
            .mapToDouble(i -> absolute.get(i) / values[i])
            .toArray());
  }

  /** Returns the derivative with a variable for each of {@link #values}, if it can be factored. */
  private @Nullable LinearSystem<Double> factor() {
    LinearSystem<Double> system = new LinearSystem<>(DOUBLES, values.length);
    for (int v = 0; v < size; v++) {
      for (int t = first[v]; t < first[v + 1]; t++) {
        system.add(v, lefts[t], lefts[t] == size ? 0 : coefficients[t] * values[rights[t]]);
        system.add(v, rights[t], rights[t] == size ? 0 : coefficients[t] * values[lefts[t]]);
      }
    }
    IntStream.range(0, unknowns.length).forEach(i -> system.add(size + 1 + i, unknowns[i], 1.0));
    return system.factor(MOST_PRODUCTS) ? system : null;
  }

  @Override
  public double rounding() {
    return 0;
  }

  /**
   * Returns each node's relative error, to first order, when its equation is off by an absolute
   * amount; or nothing if the derivative is no contraction, so that the solution is not the least.
   *
   * @param unsettled how far the unknowns may be from the solution in any case
   */
  Optional<double[]> errors(double[] sources, double unsettled) {
    return solve(derivative(new double[unknowns.length], sources), 1e-6)
        .filter(spread -> Arrays.stream(spread).allMatch(x -> x > 0))
        .map(
            spread -> {
              Arrays.setAll(spread, i -> Math.max(spread[i], unsettled));
              derivative(spread, sources);
              double[] errors = new double[size];
              Arrays.setAll(errors, v -> tangents[v] / values[v]);
              return errors;
            });
  }
}
