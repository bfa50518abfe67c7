package dev.weft.core.solve;

import dev.weft.core.Weight;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * An array of weights that are changed in place, for loops that must neither allocate nor
 * underflow. It holds either sums, or best weights, where ⊕ keeps the greater. All start at zero.
 */
public final class WeightArray {
  private static final double STEP = 512;
  private static final double LOWEST = 0x1p-256;
  private static final double HIGHEST = 0x1p256;

  private final boolean best;

  /**
   * Weight i is {@code data[2i] × 2^data[2i + 1]}. Exponents are multiples of {@link #STEP}, so
   * most sums need no aligning. A best weight is its cost, at 2i.
   */
  private double[] data = new double[0];

  public WeightArray(boolean best, int size) {
    this.best = best;
    reserve(size);
  }

  /** Returns an array of these weights. */
  public static WeightArray of(boolean best, int size, IntFunction<Weight> weights) {
    WeightArray array = new WeightArray(best, size);
    for (int i = 0; i < size; i++) {
      array.add(i, weights.apply(i));
    }
    return array;
  }

  /** Tells whether ⊕ keeps the greater weight, and does not add. */
  public boolean picksBest() {
    return best;
  }

  /** Makes room for at least so many weights. */
  public void reserve(int size) {
    if (2L * size > data.length) {
      int old = data.length;
      data = Arrays.copyOf(data, 2 * Math.max(size, old / 2 + old / 4));
      if (best) {
        Arrays.fill(data, old, data.length, Double.POSITIVE_INFINITY);
      }
    }
  }

  public boolean isZero(int i) {
    return data[2 * i] == (best ? Double.POSITIVE_INFINITY : 0);
  }

  public void clear(int i) {
    data[2 * i] = best ? Double.POSITIVE_INFINITY : 0;
  }

  /** this[i] = a[j]. */
  public void set(int i, WeightArray a, int j) {
    data[2 * i] = a.data[2 * j];
    data[2 * i + 1] = a.data[2 * j + 1];
  }

  /** this[i] ⊕= a[j]. */
  public void add(int i, WeightArray a, int j) {
    if (best) {
      offer(i, a.data[2 * j]);
    } else {
      accumulate(i, a.data[2 * j], a.data[2 * j + 1]);
    }
  }

  /** this[i] ⊕= a weight. */
  public void add(int i, Weight weight) {
    if (best) {
      offer(i, weight.cost());
    } else {
      addScaled(i, weight.significand(), weight.exponent());
    }
  }

  /** this[i] ⊕= value × 2^exponent, in an array of sums. */
  public void addScaled(int i, double value, double exponent) {
    if (value != 0) {
      double coarse = STEP * Math.rint((exponent + Math.getExponent(value)) / STEP);
      accumulate(i, Math.scalb(value, (int) (exponent - coarse)), coarse);
    }
  }

  /** this[i] ⊕= a[j] ⊗ b[k]. It is in two methods, since the launcher inlines only short ones. */
  public void addProduct(int i, WeightArray a, int j, WeightArray b, int k) {
    addProduct(i, a.data, 2 * j, b.data, 2 * k);
  }

  private void addProduct(int i, double[] a, int j, double[] b, int k) {
    if (best) {
      offer(i, a[j] + b[k]);
    } else {
      accumulate(i, a[j] * b[k], a[j + 1] + b[k + 1]);
    }
  }

  /** this[i] ⊕= a[j] × a factor, in arrays of sums. */
  public void addMultiple(int i, WeightArray a, int j, double factor) {
    accumulate(i, a.data[2 * j] * factor, a.data[2 * j + 1]);
  }

  /** Returns this[i] / a[j] as a plain double, in arrays of sums. */
  public double ratio(int i, WeightArray a, int j) {
    return inUnitsOf(i, a.data[2 * j + 1]) / a.data[2 * j];
  }

  /** Returns the number of weights that there is room for. */
  public int size() {
    return data.length / 2;
  }

  /** this[i] = a[j] ⊗ b[k]. Either may be this[i]. */
  public void setProduct(int i, WeightArray a, int j, WeightArray b, int k) {
    if (best) {
      data[2 * i] = a.data[2 * j] + b.data[2 * k];
    } else {
      double value = a.data[2 * j] * b.data[2 * k];
      data[2 * i] = 0;
      accumulate(i, value, a.data[2 * j + 1] + b.data[2 * k + 1]);
    }
  }

  private void offer(int i, double cost) {
    if (cost < data[2 * i]) {
      data[2 * i] = cost;
    }
  }

  private void accumulate(int i, double value, double exponent) {
    if (data[2 * i + 1] == exponent && value >= LOWEST && value <= HIGHEST) {
      data[2 * i] += value;
    } else {
      rescale(i, value, exponent);
    }
  }

  private void rescale(int i, double value, double exponent) {
    if (value >= LOWEST && value <= HIGHEST) {
      align(i, value, exponent);
    } else if (value > HIGHEST) {
      align(i, value * 0x1p-512, exponent + STEP);
    } else if (value > 0) {
      align(i, value * 0x1p512, exponent - STEP);
    }
  }

  /** A term two steps below the other is beyond a double's precision. */
  private void align(int i, double value, double exponent) {
    double old = data[2 * i];
    double gap = old == 0 ? Double.POSITIVE_INFINITY : exponent - data[2 * i + 1];
    if (gap >= 0) {
      data[2 * i] = gap > STEP ? value : value + (gap == 0 ? old : old * 0x1p-512);
      data[2 * i + 1] = exponent;
    } else if (gap >= -STEP) {
      data[2 * i] = old + value * 0x1p-512;
    }
  }

  public Weight get(int i) {
    if (best) {
      return Weight.ofCost(Math.min(data[2 * i], isZero(i) ? data[2 * i] : 1e300));
    }
    return isZero(i) ? Weight.ZERO : Weight.of(data[2 * i], data[2 * i + 1]);
  }

  /** Returns −ln of a weight. */
  public double cost(int i) {
    return best ? data[2 * i] : 0 - (Math.log(data[2 * i]) + data[2 * i + 1] * Math.log(2));
  }

  /** Returns ⌊log₂⌋ of a sum that is not zero. */
  public double exponent(int i) {
    return data[2 * i + 1] + Math.getExponent(data[2 * i]);
  }

  /** Returns a sum as a plain double in units of 2^unit, which may underflow. */
  public double inUnitsOf(int i, double unit) {
    return Math.scalb(data[2 * i], (int) (data[2 * i + 1] - unit));
  }
}
