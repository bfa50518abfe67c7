package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.core.util.Vectors;

/**
 * Sums of probabilities, with no logarithm in any loop, and no underflow.
 *
 * <p>Nothing that is not zero ever rounds to zero. A span's values lie within 2^480 of its largest,
 * and constant factors are at least 2^−400. A term more than 2^560 below its span's largest is
 * taken to be just that far below, which changes no value that passes the first test. The sums are
 * made near 2^900, so the smallest product is 2^(900 − 480 − 400 − 480 − 560), which a double
 * holds.
 */
final class ScaledSum extends Kernel {
  private static final int HEADROOM = 900;
  private static final int RANGE = 480;
  private static final int LOWEST_TERM = -560;
  private static final double SMALLEST_FACTOR = 0x1p-400;
  private static final double LARGEST_FACTOR = 0x1p20;
  private static final int LARGEST_SCALE = 100_000;

  ScaledSum() {
    super(0, 1);
  }

  @Override
  int scaleOf(Weight weight) {
    if (Math.abs(weight.exponent()) > LARGEST_SCALE) {
      throw new Unsuitable("a weight's exponent is too large");
    }
    return (int) weight.exponent();
  }

  @Override
  double value(Weight weight, int scale) {
    return weight.isZero() ? 0 : checked(Math.scalb(weight.significand(), scaleOf(weight) - scale));
  }

  @Override
  Weight weight(double value, int scale) {
    return Weight.of(value, scale);
  }

  @Override
  double checked(double factor) {
    if (!(factor >= SMALLEST_FACTOR && factor <= LARGEST_FACTOR)) {
      throw new Unsuitable("a factor is out of range");
    }
    return factor;
  }

  @Override
  double plus(double a, double b) {
    return a + b;
  }

  @Override
  double times(double a, double b) {
    return a * b;
  }

  @Override
  double termFactor(int offset) {
    return Double.longBitsToDouble((long) (1023 + HEADROOM + Math.max(offset, LOWEST_TERM)) << 52);
  }

  @Override
  int normalize(double[] values, int[] ranges) {
    long largest = 0;
    long smallest = Long.MAX_VALUE; // The bits less one, which sends zero to the far end.
    for (int r = 0; r < ranges.length; r += 2) {
      for (int i = ranges[r], end = ranges[r + 1]; i < end; i++) {
        long bits = Double.doubleToRawLongBits(values[i]);
        largest = Math.max(largest, bits);
        smallest = Math.min(smallest, (bits - 1) & Long.MAX_VALUE);
      }
    }
    if (largest == 0) {
      return EMPTY;
    }
    int top = (int) (largest >>> 52) - 1023;
    if (top > 1000 || (int) (smallest >>> 52) - 1023 < Math.max(top, HEADROOM) - RANGE) {
      throw new Unsuitable("a span's values are too far apart");
    }
    multiply(values, Math.scalb(1.0, -top));
    return top - HEADROOM;
  }

  private static void multiply(double[] values, double factor) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
  }

  @Override
  void addMultiple(double[] to, double[] from, double factor) {
    Vectors.addMultiple(to, from, factor);
  }

  @Override
  void apply(Links links, double[] source, double[] target) {
    int[] from = links.from;
    int[] to = links.to;
    double[] factors = links.factors;
    for (int i = 0; i < factors.length; i++) {
      target[to[i]] += source[from[i]] * factors[i];
    }
  }

  @Override
  void sumHooks(Offer offer, double[] span, double[] slots) {
    for (int h = 0, term = 0; h < offer.hooks.length; h++) {
      double sum = 0;
      for (int end = offer.firstTerm[h + 1]; term < end; term++) {
        sum += span[offer.prefixes[term]] * offer.factors[term];
      }
      slots[offer.hooks[h]] = sum;
    }
  }
}
