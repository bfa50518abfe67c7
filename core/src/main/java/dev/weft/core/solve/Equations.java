package dev.weft.core.solve;

import java.util.Arrays;
import java.util.Optional;

/**
 * A system x = F(x) whose polynomials have positive coefficients, and a current value of x that is
 * nowhere zero. Vectors are relative: entry i is a fraction of x[i].
 */
public interface Equations {
  int unknowns();

  /** Evaluates F, and returns F(x) − x. */
  double[] sweep();

  /** Adds to x. */
  void move(double[] change);

  /** Returns J v, where J is the derivative of F at the last sweep. */
  double[] derivative(double[] direction);

  /** Tells whether the last sweep's values neither underflowed nor came near overflowing. */
  boolean inRange();

  /**
   * Returns the change that rounding alone may cause in a sweep, so that x counts as a solution.
   */
  double rounding();

  /** Solves (I − J) v = b to a relative tolerance, unless that is too hard. */
  default Optional<double[]> solve(double[] b, double tolerance) {
    return Gmres.solve(
        v -> {
          double[] product = derivative(v);
          Arrays.setAll(product, i -> v[i] - product[i]);
          return product;
        },
        b,
        tolerance);
  }
}
