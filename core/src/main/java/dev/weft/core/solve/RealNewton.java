package dev.weft.core.solve;

import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Vectors;
import java.util.Arrays;

/**
 * Finds the least solution of some {@link Equations} from below, in doubles. It sweeps plainly
 * while that gains digits quickly, and then takes Newton's steps x += (I − J)⁻¹ (F(x) − x).
 */
public final class RealNewton {
  /** How the method ended. */
  public enum Outcome {
    SOLVED,
    /** Shown to have no finite solution. */
    DIVERGENT,
    /** Too close to diverging, or too wide in range, for doubles to tell. */
    UNSURE
  }

  private static final int PLAIN_SWEEPS = 4;
  private static final int MOST_PLAIN_SWEEPS = 200;
  private static final int MOST_STEPS = 100;
  private static final double CLEARLY_ABOVE_ONE = 1 + 1e-6;

  /** While each sweep shrinks the change by this factor, Newton's steps would cost more. */
  private static final double QUICK = 0.6;

  private final Equations equations;
  private double lastStep = Double.POSITIVE_INFINITY;
  private double[] expanding = new double[0];

  public RealNewton(Equations equations) {
    this.equations = equations;
  }

  /** Moves the unknowns to the solution, if there is one within reach. */
  public Outcome solve() {
    // Plain sweeps stay below the solution, and bring each unknown near its order of magnitude.
    double[] change = equations.sweep();
    double before = Double.POSITIVE_INFINITY;
    for (int i = 0; i < MOST_PLAIN_SWEEPS; i++) {
      Interrupts.check();
      double size = largest(change);
      if (!equations.inRange() || isSettled(change)) {
        return equations.inRange() ? Outcome.SOLVED : Outcome.UNSURE;
      }
      if (i >= PLAIN_SWEEPS - 1 && (size >= before || (size > 1 && i % 8 == 3)) && expandsNow()) {
        return Outcome.DIVERGENT;
      }
      if (i >= PLAIN_SWEEPS && size <= 1 && size > QUICK * before) {
        break;
      }
      equations.move(change);
      change = equations.sweep();
      before = size;
    }
    return step(change);
  }

  private boolean isSettled(double[] change) {
    boolean settled = largest(change) <= equations.rounding();
    lastStep = settled ? 0 : lastStep;
    return settled;
  }

  private Outcome step(double[] firstChange) {
    double[] change = firstChange;
    double smallestStep = Double.POSITIVE_INFINITY;
    for (int i = 0; i < MOST_STEPS && equations.inRange(); i++) {
      // A step need be no more precise than the rounding that it ends at.
      double tolerance =
          Math.max(1e-8, Math.min(0.01, equations.rounding() / largest(change) / 100));
      double[] step = equations.solve(change, tolerance).orElse(null);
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
      if (length < 1e-13 || isSettled(change)) {
        return Outcome.SOLVED;
      }
    }
    return Outcome.UNSURE;
  }

  /** Returns the relative size of the last step, or 0 if it was negligible. */
  double lastStep() {
    return lastStep < 1e-13 ? 0 : lastStep;
  }

  /** Returns the proof of divergence: a vector that J enlarges. Its unknowns are infinite. */
  public double[] expanding() {
    return expanding.clone();
  }

  /**
   * Returns a bound on (I − J)⁻¹ 1 at the solution, the factor by which a relative error in the
   * equations grows in the unknowns. Any v &gt; 0 with (I − J) v ≥ c &gt; 0 gives the bound v / c,
   * and proves that the solution is the least. Without such a v, the result is infinite.
   */
  public double amplification() {
    double[] sum = ones();
    double[] term = ones();
    for (int i = 0; i < 3 * PLAIN_SWEEPS; i++) {
      term = equations.derivative(term);
      if (largest(term) <= 0.5) {
        return Math.max(1, largest(sum) / (1 - largest(term)));
      }
      Vectors.addMultiple(sum, term, 1);
    }
    double tolerance = 0.1 / Math.sqrt(sum.length); // No entry of the residual exceeds 0.1.
    return equations
        .solve(ones(), tolerance)
        .filter(v -> Arrays.stream(v).allMatch(x -> x > 0))
        .map(v -> largest(v) / 0.9)
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Tells whether the derivative at the last sweep proves that there is no finite solution. */
  public boolean expandsNow() {
    return expands(ones());
  }

  /**
   * Looks for part of a non-negative vector that the derivative enlarges in each entry. That bounds
   * its spectral radius above 1 (Collatz and Wielandt), which cannot be below a finite solution.
   */
  private boolean expands(double[] vector) {
    for (int round = 0; round < 10 && largest(vector) > 0; round++) {
      double[] image = equations.derivative(vector);
      boolean all = true;
      for (int i = 0; i < vector.length; i++) {
        if (vector[i] > 0 && !(image[i] > CLEARLY_ABOVE_ONE * vector[i])) {
          vector[i] = 0;
          all = false;
        }
      }
      if (all) {
        expanding = vector;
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

  /** Returns the greatest absolute value in a vector. */
  public static double largest(double[] vector) {
    double largest = 0;
    for (double x : vector) {
      largest = Math.max(largest, Math.abs(x));
    }
    return largest;
  }
}
