package dev.weft.bench;

import java.io.IOException;
import java.util.stream.DoubleStream;

/**
 * What one run of a workload took.
 *
 * @param megabytes the most memory that its process held
 */
record Measure(double seconds, long megabytes) {
  /** Something that can be run and measured. */
  @FunctionalInterface
  interface Timed {
    Measure run() throws IOException;
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }
}
