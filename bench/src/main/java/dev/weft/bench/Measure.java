package dev.weft.bench;

import java.util.List;

/**
 * What a workload took.
 *
 * @param seconds the median time of its runs
 * @param megabytes the most memory that its process held
 */
record Measure(double seconds, long megabytes) {
  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }
}
