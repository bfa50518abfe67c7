package dev.weft.core.solve;

import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Vectors;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Solves A x = b given only products with A, by Saad and Schultz's restarted GMRES. With no more
 * unknowns than fit between restarts it is a direct method.
 */
final class Gmres {
  private static final int RESTARTS = 8;

  private Gmres() {}

  /** Returns x with a residual within {@code tolerance × |b|}, or nothing if none was found. */
  static Optional<double[]> solve(UnaryOperator<double[]> matrix, double[] b, double tolerance) {
    int width = Math.min(b.length, Math.max(20, Math.min(150, 20_000_000 / b.length)));
    double goal = tolerance * Math.sqrt(Vectors.dot(b, b));
    double[] x = new double[b.length];
    double[] residual = b.clone();
    for (int restart = 0; restart < RESTARTS; restart++) {
      if (improve(matrix, x, residual, width, goal)) {
        return Double.isFinite(Vectors.dot(x, x)) ? Optional.of(x) : Optional.empty();
      }
      residual = b.clone();
      Vectors.addMultiple(residual, matrix.apply(x), -1);
    }
    return Optional.empty();
  }

  /** Adds to x the best correction in one Krylov space, and tells whether that meets the goal. */
  private static boolean improve(
      UnaryOperator<double[]> matrix, double[] x, double[] residual, int width, double goal) {
    double[][] basis = new double[width + 1][];
    double[][] columns = new double[width][];
    double[] cosines = new double[width];
    double[] sines = new double[width];
    double[] target = new double[width + 1];
    target[0] = normalize(residual);
    basis[0] = residual;
    int k = 0;
    for (; k < width && Math.abs(target[k]) > goal; k++) {
      Interrupts.check();
      double[] next = matrix.apply(basis[k]);
      double[] column = new double[k + 2];
      for (int i = 0; i <= k; i++) {
        column[i] = Vectors.dot(next, basis[i]);
        Vectors.addMultiple(next, basis[i], -column[i]);
      }
      column[k + 1] = normalize(next);
      for (int i = 0; i < k; i++) {
        rotate(column, i, cosines[i], sines[i]);
      }
      double length = Math.hypot(column[k], column[k + 1]);
      cosines[k] = column[k] / length;
      sines[k] = column[k + 1] / length;
      rotate(column, k, cosines[k], sines[k]);
      rotate(target, k, cosines[k], sines[k]);
      basis[k + 1] = next;
      columns[k] = column;
    }
    boolean met = Math.abs(target[k]) <= goal;
    for (int i = k - 1; i >= 0; i--) {
      double amount = target[i] / columns[i][i];
      for (int j = 0; j < i; j++) {
        target[j] -= amount * columns[i][j];
      }
      Vectors.addMultiple(x, basis[i], amount);
    }
    return met;
  }

  private static void rotate(double[] v, int i, double cosine, double sine) {
    double upper = cosine * v[i] + sine * v[i + 1];
    v[i + 1] = cosine * v[i + 1] - sine * v[i];
    v[i] = upper;
  }

  private static double normalize(double[] v) {
    double length = Math.sqrt(Vectors.dot(v, v));
    for (int i = 0; length > 0 && i < v.length; i++) {
      v[i] /= length;
    }
    return length;
  }
}
