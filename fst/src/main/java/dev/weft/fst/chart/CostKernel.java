package dev.weft.fst.chart;

import dev.weft.core.Weight;

/** The kernels whose values are costs, which cannot underflow. */
abstract sealed class CostKernel extends Kernel {
  private static final double LARGEST_COST = 1e6;

  CostKernel() {
    super(Double.POSITIVE_INFINITY, 0);
  }

  @Override
  final int scaleOf(Weight weight) {
    return 0;
  }

  @Override
  final double value(Weight weight, int scale) {
    return weight.isZero() ? zero : checked(weight.cost());
  }

  @Override
  final Weight weight(double value, int scale) {
    return Weight.ofCost(value);
  }

  @Override
  final double checked(double factor) {
    if (!(Math.abs(factor) <= LARGEST_COST)) {
      throw new Unsuitable("a cost is so large that it hides small ones");
    }
    return factor;
  }

  @Override
  final double times(double a, double b) {
    return a + b;
  }

  @Override
  final double termFactor(int offset) {
    return 0;
  }

  @Override
  final void sumHooks(Offer offer, double[] span, double[] slots) {
    for (int h = 0, term = 0; h < offer.hooks.length; h++) {
      double sum = zero;
      for (int end = offer.firstTerm[h + 1]; term < end; term++) {
        sum = plus(sum, span[offer.prefixes[term]] + offer.factors[term]);
      }
      slots[offer.hooks[h]] = sum;
    }
  }

  @Override
  final int normalize(double[] values, int[] ranges) {
    for (double value : values) {
      if (value != zero) {
        return 0;
      }
    }
    return EMPTY;
  }

  /** The tropical semiring. */
  static final class Least extends CostKernel {
    @Override
    boolean picksBest() {
      return true;
    }

    @Override
    double plus(double a, double b) {
      return Math.min(a, b);
    }

    @Override
    void addMultiple(double[] to, double[] from, double factor) {
      for (int i = 0; i < to.length; i++) {
        to[i] = Math.min(to[i], from[i] + factor);
      }
    }

    @Override
    void apply(Links links, double[] source, double[] target) {
      int[] from = links.from;
      int[] to = links.to;
      double[] factors = links.factors;
      for (int i = 0; i < factors.length; i++) {
        double cost = source[from[i]] + factors[i];
        if (cost < target[to[i]]) {
          target[to[i]] = cost;
        }
      }
    }
  }

  /** The log semiring. */
  static final class LogSum extends CostKernel {
    /** A term this much dearer than another is below a double's precision. */
    private static final double NEGLIGIBLE = 45;

    @Override
    double plus(double a, double b) {
      double gap = Math.abs(a - b);
      return gap < NEGLIGIBLE ? Math.min(a, b) - Math.log1p(Math.exp(-gap)) : Math.min(a, b);
    }

    @Override
    void addMultiple(double[] to, double[] from, double factor) {
      for (int i = 0; i < to.length; i++) {
        to[i] = plus(to[i], from[i] + factor);
      }
    }

    @Override
    void apply(Links links, double[] source, double[] target) {
      for (int i = 0; i < links.factors.length; i++) {
        target[links.to[i]] = plus(target[links.to[i]], source[links.from[i]] + links.factors[i]);
      }
    }
  }
}
