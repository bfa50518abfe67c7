package dev.weft.fst.chart;

import dev.weft.core.solve.WeightArray;
import dev.weft.fst.words.ChartFailure;

/** Sums of probabilities with no logarithm in any loop. {@link Scaling} guards their range. */
final class ScaledKernel extends Kernel {
  static final Kernel INSTANCE = new ScaledKernel();

  private ScaledKernel() {
    super(0, 1);
  }

  @Override
  public String toString() {
    return "scaled sums";
  }

  @Override
  boolean isScaled() {
    return true;
  }

  @Override
  double value(WeightArray a, int i, double unit) {
    return checked(a.inUnitsOf(i, unit));
  }

  @Override
  void addTo(WeightArray a, int i, double value, double unit) {
    a.addScaled(i, checked(value), unit);
  }

  private double checked(double value) {
    if (overflows(value)) {
      throw ChartFailure.outOfRange();
    }
    return value;
  }

  @Override
  double cost(double value, double unit) {
    return value == 0 ? Double.POSITIVE_INFINITY : -(Math.log(value) + unit * Math.log(2));
  }

  @Override
  double power(double exponent) {
    return exponent < -1022
        ? 0
        : checked(Double.longBitsToDouble((long) (Math.min(exponent, 1024) + 1023) << 52));
  }

  @Override
  double ratio(double a, double b) {
    return a / b;
  }

  @Override
  double timesNumber(double value, double number) {
    return value * number;
  }

  @Override
  boolean isPrecise(double value) {
    return value >= 0x1p-960;
  }

  @Override
  boolean overflows(double value) {
    return !(value <= 0x1p1015);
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
  void addMultiple(double[] to, int from, int end, double[] a, double x) {
    for (int i = from; i < end; i++) {
      to[i] += a[i] * x;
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
      to[i] += (a[i] * w + b[i] * x) + (c[i] * y + d[i] * z);
    }
  }

  /** Four sums run side by side, since each addition waits for the last. */
  @Override
  double dot(double[] a, double[] b, int from, int end) {
    double w = 0;
    double x = 0;
    double y = 0;
    double z = 0;
    int i = from;
    for (; i + 4 <= end; i += 4) {
      w += a[i] * b[i];
      x += a[i + 1] * b[i + 1];
      y += a[i + 2] * b[i + 2];
      z += a[i + 3] * b[i + 3];
    }
    for (; i < end; i++) {
      w += a[i] * b[i];
    }
    return (w + x) + (y + z);
  }
}
