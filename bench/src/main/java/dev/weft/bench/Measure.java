package dev.weft.bench;

import java.util.Collections;
import java.util.List;

/**
 * What a workload took.
 *
 * @param seconds the least time of its runs, since a busy host only ever adds to a time
 * @param megabytes the most memory that its process held
 */
record Measure(double seconds, long megabytes) {
  static double least(List<Double> values) {
    return Collections.min(values);
  }
}
