package dev.weft.fst.chart;

import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;

/**
 * A semiring on doubles, with the inner loops of the chart. Each loop is a small method over whole
 * primitive arrays that allocates nothing, so that the JIT can compile it alone and vectorise it.
 *
 * <p>A value comes with a scale, a power of two that many values share. Kernels that work on costs
 * need none, and keep each scale at 0.
 */
public abstract sealed class Kernel permits ScaledSum, CostKernel {
  /** The scale of a span in which all is zero. */
  static final int EMPTY = Integer.MIN_VALUE;

  final double zero;
  final double one;

  Kernel(double zero, double one) {
    this.zero = zero;
    this.one = one;
  }

  /** Tells whether alternatives compete, rather than add up. */
  boolean picksBest() {
    return false;
  }

  final Semiring<Weight> semiring() {
    return picksBest() ? Semirings.VITERBI : Semirings.REAL;
  }

  /**
   * Checks that a loop is far enough from free to be summed precisely, and never to tie for best.
   *
   * @throws Unsuitable if not
   */
  final Weight star(Weight loop) {
    if (!(loop.cost() > (picksBest() ? 1e-6 : 1e-3))) {
      throw new Unsuitable("a cycle is nearly free");
    }
    return semiring().star(loop).orElseThrow();
  }

  /** Returns the scale at which a weight is near one. */
  abstract int scaleOf(Weight weight);

  /** Returns a weight at a scale, {@link #checked}. */
  abstract double value(Weight weight, int scale);

  abstract Weight weight(double value, int scale);

  /**
   * Returns a constant factor.
   *
   * @throws Unsuitable if multiplying by it could underflow or overflow
   */
  abstract double checked(double factor);

  abstract double plus(double a, double b);

  abstract double times(double a, double b);

  /** Returns the factor for a term of a span, whose scale is this far from the largest term's. */
  abstract double termFactor(int offset);

  /**
   * Rescales a span's sums of terms so that none exceeds two, and returns the change of scale, or
   * {@link #EMPTY}.
   *
   * @param ranges pairs of a start and an end, outside which all is zero
   * @throws Unsuitable if a value is so small that it may have lost precision
   */
  abstract int normalize(double[] values, int[] ranges);

  /** Adds {@code from ⊗ factor} to an array of the same length. */
  abstract void addMultiple(double[] to, double[] from, double factor);

  /** Applies a linear map. The two arrays may be one. */
  abstract void apply(Links links, double[] source, double[] target);

  /** Sets each hook of an offer to the sum of its terms. */
  abstract void sumHooks(Offer offer, double[] span, double[] slots);
}
