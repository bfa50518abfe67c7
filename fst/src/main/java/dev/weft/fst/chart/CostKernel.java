package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.words.ChartFailure;

/** The kernels whose values are costs, which cannot underflow. */
abstract sealed class CostKernel extends Kernel {
  /** A larger gain could cancel a large cost, and leave only their rounding. */
  private static final double LEAST_COST = -1e6;

  private static final double LARGEST_COST = 1e200;

  CostKernel() {
    super(Double.POSITIVE_INFINITY, 0);
  }

  @Override
  final double value(WeightArray a, int i, double unit) {
    return checked(a.cost(i));
  }

  @Override
  final void addTo(WeightArray a, int i, double value, double unit) {
    a.add(i, Weight.ofCost(checked(value)));
  }

  private double checked(double cost) {
    if (overflows(cost)) {
      throw new ChartFailure("a cost is too far from 0");
    }
    return cost;
  }

  @Override
  final double cost(double value, double unit) {
    return value;
  }

  @Override
  final double power(double exponent) {
    return one;
  }

  /** Two costs that differ only in their last bits are equal for all that can be known. */
  @Override
  final double ratio(double a, double b) {
    return Math.abs(a - b) <= 2 * Math.ulp(b) ? 1 : Math.exp(b - a);
  }

  @Override
  final double timesNumber(double value, double number) {
    return value - Math.log(number);
  }

  @Override
  final boolean isPrecise(double value) {
    return value < 1e8;
  }

  @Override
  final boolean overflows(double value) {
    return value != zero && !(value >= LEAST_COST && value <= LARGEST_COST);
  }

  @Override
  final double times(double a, double b) {
    return a + b;
  }

  /** The tropical semiring. */
  static final class Least extends CostKernel {
    static final Kernel INSTANCE = new Least();

    @Override
    public boolean picksBest() {
      return true;
    }

    /** Java 17 branches for Math.min in a running sum. The sign of b − a picks without a branch. */
    @Override
    double plus(double a, double b) {
      long x = Double.doubleToRawLongBits(a);
      long y = Double.doubleToRawLongBits(b);
      return Double.longBitsToDouble(x ^ ((x ^ y) & (Double.doubleToRawLongBits(b - a) >> 63)));
    }

    @Override
    void addAt(double[] to, int i, double x) {
      to[i] = Math.min(to[i], x);
    }

    @Override
    void addMultiple(double[] to, int from, int end, double[] a, double x) {
      for (int i = from; i < end; i++) {
        to[i] = Math.min(to[i], a[i] + x);
      }
    }

    @Override
    void addFour(
        double[] to,
        int from,
        int end,
        double[] a,
        double w,
        double[] b,
        double x,
        double[] c,
        double y,
        double[] d,
        double z) {
      for (int i = from; i < end; i++) {
        to[i] =
            Math.min(to[i], Math.min(Math.min(a[i] + w, b[i] + x), Math.min(c[i] + y, d[i] + z)));
      }
    }

    /** In a sorted row, no term can win once its factor and the least source do not. */
    @Override
    void apply(SparseMap map, double[] source, double[] target, int offset, int width) {
      if (map.sourcesIfSorted.length == 0) {
        super.apply(map, source, target, offset, width);
        return;
      }
      for (int p = 0; p < width; p++) {
        double floor = zero;
        for (int index : map.sourcesIfSorted) {
          floor = plus(floor, source[index * width + p]);
        }
        applySorted(map, source, p, floor, target, offset + p, width);
      }
    }

    /** It takes four terms at a time, the last again if need be, to have fewer branches. */
    private static void applySorted(
        SparseMap map,
        double[] source,
        int p,
        double floor,
        double[] target,
        int offset,
        int width) {
      int[] sources = map.sources;
      double[] factors = map.factors;
      for (int row = 0; row < map.targets.length; row++) {
        double least = Double.POSITIVE_INFINITY;
        int last = map.firstTerm[row + 1] - 1;
        for (int a = map.firstTerm[row]; a <= last && factors[a] + floor < least; a += 4) {
          int b = Math.min(a + 1, last);
          int c = Math.min(a + 2, last);
          int d = Math.min(a + 3, last);
          least =
              Math.min(
                  Math.min(
                      Math.min(
                          source[p + sources[a] * width] + factors[a],
                          source[p + sources[b] * width] + factors[b]),
                      Math.min(
                          source[p + sources[c] * width] + factors[c],
                          source[p + sources[d] * width] + factors[d])),
                  least);
        }
        target[offset + map.targets[row] * width] = least;
      }
    }

    @Override
    public String toString() {
      return "least costs";
    }
  }

  /** The log semiring. */
  static final class LogSums extends CostKernel {
    static final Kernel INSTANCE = new LogSums();

    /** A term this much dearer than another is below a double's precision. */
    private static final double NEGLIGIBLE = 45;

    @Override
    double plus(double a, double b) {
      double gap = Math.abs(a - b);
      return gap < NEGLIGIBLE ? Math.min(a, b) - Math.log1p(Math.exp(-gap)) : Math.min(a, b);
    }

    @Override
    void addMultiple(double[] to, int from, int end, double[] a, double x) {
      for (int i = from; i < end; i++) {
        to[i] = plus(to[i], a[i] + x);
      }
    }

    @Override
    void addFour(
        double[] to,
        int from,
        int end,
        double[] a,
        double w,
        double[] b,
        double x,
        double[] c,
        double y,
        double[] d,
        double z) {
      for (int i = from; i < end; i++) {
        to[i] = plus(to[i], plus(plus(a[i] + w, b[i] + x), plus(c[i] + y, d[i] + z)));
      }
    }

    @Override
    public String toString() {
      return "sums of logarithms";
    }
  }
}
