package dev.weft.core.solve;

import dev.weft.core.util.Interrupts;
import java.util.Arrays;
import java.util.Optional;

/**
 * Newton's method in doubles for one cyclic component, with a sparse solver for each step. It
 * starts below the least solution, and trusts its answer only where the derivative there is a
 * contraction.
 */
final class RealNewton {
  /** How the method ended. */
  enum Outcome {
    SOLVED,
    /** Shown to have no finite solution. */
    DIVERGENT,
    /** Too close to diverging, or too wide in range, for doubles to tell. */
    UNSURE
  }

  private static final int PLAIN_SWEEPS = 4;
  private static final int MOST_PLAIN_SWEEPS = 200;
  private static final int MOST_STEPS = 100;
  private static final double LARGEST_VALUE = 1e100;
  private static final double CLEARLY_ABOVE_ONE = 1 + 1e-6;

  private final CycleEquations equations;
  private final int size;
  private double lastStep = Double.POSITIVE_INFINITY;

  RealNewton(CycleEquations equations, int size) {
    this.equations = equations;
    this.size = size;
  }

  Outcome solve() {
    // Plain sweeps stay below the solution, and bring each unknown near its order of magnitude.
    double[] change = equations.sweep();
    for (int i = 0; i < PLAIN_SWEEPS || (i < MOST_PLAIN_SWEEPS && largest(change) > 1); i++) {
      Interrupts.check();
      if (!inRange()) {
        return Outcome.UNSURE;
      }
      if (i >= PLAIN_SWEEPS - 1 && expands(ones())) {
        return Outcome.DIVERGENT;
      }
      equations.move(change);
      change = equations.sweep();
    }
    double smallestStep = Double.POSITIVE_INFINITY;
    for (int i = 0; i < MOST_STEPS && inRange(); i++) {
      double[] step = equations.solve(change, 1e-8).orElse(null);
      if (step == null) {
        return Outcome.UNSURE;
      }
      double length = largest(step);
      if (length < 1e-7 && length > 0.75 * lastStep) {
        return Outcome.SOLVED; // Only rounding is left.
      }
      if (Arrays.stream(step).anyMatch(x -> x < -1e-7 - 1e-4 * length)) {
        // Past the point where the derivative expands, a step runs against its leading eigenvector.
        Arrays.setAll(step, k -> Math.max(0, -step[k]));
        return smallestStep > 1e-4 && expands(step) ? Outcome.DIVERGENT : Outcome.UNSURE;
      }
      equations.move(step);
      change = equations.sweep();
      lastStep = length;
      smallestStep = Math.min(smallestStep, length);
      if (length < 1e-13) {
        return Outcome.SOLVED;
      }
    }
    return Outcome.UNSURE;
  }

  /**
   * Returns each node's relative error, to first order, when its equation is off by an absolute
   * amount; or nothing if the derivative is no contraction, so that the solution is not the least.
   */
  Optional<double[]> errors(double[] sources) {
    double[] direct = equations.derivative(new double[equations.unknowns()], sources);
    return equations
        .solve(direct, 1e-6)
        .filter(spread -> Arrays.stream(spread).allMatch(x -> x > 0))
        .map(
            spread -> {
              Arrays.setAll(spread, i -> Math.max(spread[i], lastStep < 1e-13 ? 0 : lastStep));
              equations.derivative(spread, sources);
              double[] errors = new double[size];
              Arrays.setAll(errors, equations::tangent);
              return errors;
            });
  }

  /**
   * Looks for part of a non-negative vector that the derivative enlarges in each entry. That bounds
   * its spectral radius above 1 (Collatz and Wielandt), which cannot be below a finite solution.
   */
  private boolean expands(double[] vector) {
    for (int round = 0; round < 10 && largest(vector) > 0; round++) {
      double[] image = equations.derivative(vector, null);
      boolean all = true;
      for (int i = 0; i < vector.length; i++) {
        if (vector[i] > 0 && !(image[i] > CLEARLY_ABOVE_ONE * vector[i])) {
          vector[i] = 0;
          all = false;
        }
      }
      if (all) {
        return true;
      }
    }
    return false;
  }

  private double[] ones() {
    double[] ones = new double[equations.unknowns()];
    Arrays.fill(ones, 1);
    return ones;
  }

  private boolean inRange() {
    for (int v = 0; v < size; v++) {
      if (!(equations.value(v) > 0 && equations.value(v) < LARGEST_VALUE)) {
        return false;
      }
    }
    return true;
  }

  private static double largest(double[] vector) {
    double largest = 0;
    for (double x : vector) {
      largest = Math.max(largest, Math.abs(x));
    }
    return largest;
  }
}
