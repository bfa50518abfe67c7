package dev.weft.fst.chart;

/** The kernels that a chart can be filled with. */
public final class Kernels {
  /** Sums of probabilities by multiplying and adding. It refuses ranges that could underflow. */
  public static final Kernel SUM = new ScaledSum();

  /** Sums of probabilities, as costs. Any range, but a logarithm for each addition. */
  public static final Kernel LOG_SUM = new CostKernel.LogSum();

  /** Least costs. */
  public static final Kernel BEST = new CostKernel.Least();

  private Kernels() {}
}
