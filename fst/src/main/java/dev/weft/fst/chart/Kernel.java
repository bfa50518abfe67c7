package dev.weft.fst.chart;

import dev.weft.core.solve.WeightArray;
import dev.weft.fst.words.ChartFailure;
import java.util.Arrays;

/**
 * A semiring on doubles, with the inner loops of the chart. Each loop is a small method that
 * allocates nothing and uses one index for all its arrays, so that the JIT can vectorise it.
 *
 * <p>A value counts in units of 2^unit, where many values share the unit. Kernels that work on
 * costs need none, and keep each unit at 0.
 */
public abstract sealed class Kernel permits ScaledKernel, CostKernel {
  final double zero;
  final double one;

  Kernel(double zero, double one) {
    this.zero = zero;
    this.one = one;
  }

  /** Returns the kernel that sums by multiplying and adding. Its range is limited. */
  public static Kernel scaledSums() {
    return ScaledKernel.INSTANCE;
  }

  /** Returns the kernel that sums costs. It has any range, but takes a logarithm for each sum. */
  public static Kernel logSums() {
    return CostKernel.LogSums.INSTANCE;
  }

  /** Returns the kernel of least costs. */
  public static Kernel leastCosts() {
    return CostKernel.Least.INSTANCE;
  }

  /** Tells whether alternatives compete, and do not add up. */
  public boolean picksBest() {
    return false;
  }

  /** Tells whether values have units, and can underflow. */
  boolean isScaled() {
    return false;
  }

  /** Returns 0 for the zero and 1 for any other value, without a branch. */
  final int presence(double value) {
    long difference = Double.doubleToRawLongBits(value) ^ Double.doubleToRawLongBits(zero);
    return (int) ((difference | -difference) >>> 63);
  }

  final double[] zeros(int length) {
    double[] values = new double[length];
    if (zero != 0) {
      Arrays.fill(values, zero);
    }
    return values;
  }

  /**
   * Returns the weight a[i] in units of 2^unit.
   *
   * @throws ChartFailure if this kernel cannot work with it
   */
  abstract double value(WeightArray a, int i, double unit);

  /**
   * Adds a value in units of 2^unit to a[i].
   *
   * @throws ChartFailure if it has overflowed
   */
  abstract void addTo(WeightArray a, int i, double value, double unit);

  /** Returns −ln of a value in units of 2^unit. */
  abstract double cost(double value, double unit);

  /** Returns 2^exponent, the factor between two units. */
  abstract double power(double exponent);

  /** Returns a / b as a plain number. */
  abstract double ratio(double a, double b);

  /** Returns a value times a plain number. Only a scaled kernel takes a negative one. */
  abstract double timesNumber(double value, double number);

  /** Tells whether a value has a double's full precision, or nearly. Zero has not. */
  abstract boolean isPrecise(double value);

  /** Tells whether a value is too far out to go on with. */
  abstract boolean overflows(double value);

  abstract double plus(double a, double b);

  abstract double times(double a, double b);

  /** to[i] ⊕= x. */
  void addAt(double[] to, int i, double x) {
    to[i] = plus(to[i], x);
  }

  /** to[i] ⊕= a[i] ⊗ x, for i in a range. */
  abstract void addMultiple(double[] to, int from, int end, double[] a, double x);

  /** Does {@link #addMultiple} for each term of a list, with the row that the term names. */
  final void addMultiples(double[] to, int from, int end, double[][] rows, Terms terms, int list) {
    int term = list * terms.capacity;
    int last = term + terms.counts[list] - 1;
    for (; term < last; term += 4) {
      addFour(to, from, end, rows, terms, term, last);
    }
    if (term == last) {
      addMultiple(to, from, end, rows[terms.sources[term]], terms.factors[term]);
    }
  }

  /** Adds two to four terms at once, which loads and stores the sums less often. */
  private void addFour(
      double[] to, int from, int end, double[][] rows, Terms terms, int first, int last) {
    int[] sources = terms.sources;
    double[] factors = terms.factors;
    addFour(
        to,
        from,
        end,
        rows[sources[first]],
        factors[first],
        rows[sources[first + 1]],
        factors[first + 1],
        rows[sources[Math.min(first + 2, last)]],
        first + 2 <= last ? factors[first + 2] : zero,
        rows[sources[Math.min(first + 3, last)]],
        first + 3 <= last ? factors[first + 3] : zero);
  }

  /** to[i] ⊕= a[i] ⊗ w ⊕ b[i] ⊗ x ⊕ c[i] ⊗ y ⊕ d[i] ⊗ z, for i in a range. */
  abstract void addFour(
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
      double z);

  /** to[i] ⊕= a[i] ⊗ b[i], for all of a. */
  final void addProducts(double[] to, double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      addAt(to, i, times(a[i], b[i]));
    }
  }

  /** Returns the ⊕ of a[i] ⊗ b[i], for i in a range. */
  double dot(double[] a, double[] b, int from, int end) {
    double sum = zero;
    for (int i = from; i < end; i++) {
      sum = plus(sum, times(a[i], b[i]));
    }
    return sum;
  }

  /**
   * Applies a map in which each source and each target is {@code width} values side by side.
   *
   * @param offset where the targets start
   */
  void apply(SparseMap map, double[] source, double[] target, int offset, int width) {
    for (int p = 0; p < width; p++) {
      setSingles(map, source, p, target, offset + p, width);
      addSingles(map, source, p, target, offset + p, width);
      applyFours(map, source, p, target, offset + p, width);
      applyRest(map, source, p, target, offset + p, width);
    }
  }

  /** Each of these applies one part of a map's rows, from {@code source[p + i × width]}. */
  private void setSingles(
      SparseMap map, double[] source, int p, double[] target, int offset, int width) {
    int[] targets = map.targets;
    int[] sources = map.sources;
    double[] factors = map.factors;
    for (int t = 0, end = map.parts.firstAdded(); t < end; t++) {
      target[offset + targets[t] * width] = times(source[p + sources[t] * width], factors[t]);
    }
  }

  private void addSingles(
      SparseMap map, double[] source, int p, double[] target, int offset, int width) {
    int[] targets = map.targets;
    int[] sources = map.sources;
    double[] factors = map.factors;
    for (int t = map.parts.firstAdded(), end = map.parts.firstInFours(); t < end; t++) {
      addAt(target, offset + targets[t] * width, times(source[p + sources[t] * width], factors[t]));
    }
  }

  private void applyFours(
      SparseMap map, double[] source, int p, double[] target, int offset, int width) {
    int[] sources = map.sources;
    double[] factors = map.factors;
    for (int row = map.parts.firstInFours(); row < map.parts.firstOther(); row += 4) {
      int end = map.firstTerm[row + 1];
      int n = end - map.firstTerm[row];
      double w = zero;
      double x = zero;
      double y = zero;
      double z = zero;
      for (int t = end - n; t < end; t++) {
        w = plus(w, times(source[p + sources[t] * width], factors[t]));
        x = plus(x, times(source[p + sources[t + n] * width], factors[t + n]));
        y = plus(y, times(source[p + sources[t + 2 * n] * width], factors[t + 2 * n]));
        z = plus(z, times(source[p + sources[t + 3 * n] * width], factors[t + 3 * n]));
      }
      store(map, row, w, target, offset, width);
      store(map, row + 1, x, target, offset, width);
      store(map, row + 2, y, target, offset, width);
      store(map, row + 3, z, target, offset, width);
    }
  }

  private void applyRest(
      SparseMap map, double[] source, int p, double[] target, int offset, int width) {
    int[] sources = map.sources;
    double[] factors = map.factors;
    for (int row = map.parts.firstOther(); row < map.targets.length; row++) {
      double sum = zero;
      int term = map.firstTerm[row];
      int end = map.firstTerm[row + 1];
      // Each step of a sum waits for the last, so four terms are summed first among themselves.
      for (; term + 3 < end; term += 4) {
        double a =
            plus(
                times(source[p + sources[term] * width], factors[term]),
                times(source[p + sources[term + 1] * width], factors[term + 1]));
        double b =
            plus(
                times(source[p + sources[term + 2] * width], factors[term + 2]),
                times(source[p + sources[term + 3] * width], factors[term + 3]));
        sum = plus(sum, plus(a, b));
      }
      for (; term < end; term++) {
        sum = plus(sum, times(source[p + sources[term] * width], factors[term]));
      }
      store(map, row, sum, target, offset, width);
    }
  }

  private void store(SparseMap map, int row, double sum, double[] target, int offset, int width) {
    int at = offset + map.targets[row] * width;
    target[at] = map.adds ? plus(target[at], sum) : sum;
  }
}
