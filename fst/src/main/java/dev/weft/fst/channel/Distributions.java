package dev.weft.fst.channel;

import dev.weft.core.Weight;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Probabilities in groups that each sum to 1, with the starting values that smoothing pulls to. */
final class Distributions {
  private final int[] groups;
  private final int groupCount;
  private final Weight[] starting;
  private final Weight[] current;

  private Distributions(int[] groups, int groupCount, Weight[] starting, Weight[] current) {
    this.groups = groups;
    this.groupCount = groupCount;
    this.starting = starting;
    this.current = current;
  }

  /** Rescales weights within their groups. Equal keys make one group. */
  static Distributions of(List<?> keys, List<Weight> weights) {
    Map<Object, Integer> ids = new HashMap<>();
    int[] groups =
        keys.stream().mapToInt(key -> ids.computeIfAbsent(key, k -> ids.size())).toArray();
    Weight[] values = weights.toArray(Weight[]::new);
    Weight[] starting = rescaled(groups, ids.size(), values, values);
    return new Distributions(groups, ids.size(), starting, starting);
  }

  private static Weight[] rescaled(
      int[] groups, int groupCount, Weight[] masses, Weight[] ifNoMass) {
    Weight[] sums = new Weight[groupCount];
    Arrays.fill(sums, Weight.ZERO);
    for (int i = 0; i < groups.length; i++) {
      sums[groups[i]] = sums[groups[i]].plus(masses[i]);
    }
    Weight[] result = new Weight[groups.length];
    Arrays.setAll(
        result, i -> sums[groups[i]].isZero() ? ifNoMass[i] : masses[i].dividedBy(sums[groups[i]]));
    return result;
  }

  /** Tells whether some group has two outcomes that can happen. */
  boolean hasChoice() {
    int[] possible =
        IntStream.range(0, groups.length)
            .filter(i -> !starting[i].isZero())
            .map(i -> groups[i])
            .toArray();
    return Arrays.stream(possible).distinct().count() < possible.length;
  }

  List<Weight> current() {
    return List.of(current);
  }

  /** Returns the same distributions with other current values. */
  Distributions at(List<Weight> values) {
    return new Distributions(groups, groupCount, starting, values.toArray(Weight[]::new));
  }

  Weight probability(int index) {
    return current[index];
  }

  /** Returns the values that maximise the counts' likelihood less the {@link #penalty}. */
  Distributions reestimate(List<Weight> counts, double smoothing) {
    return inProportionTo(i -> smoothed(counts, smoothing, i));
  }

  /** Returns a count with the imagined uses that smoothing adds. */
  Weight smoothed(List<Weight> counts, double smoothing, int index) {
    return counts.get(index).plus(Weight.of(smoothing).times(starting[index]));
  }

  /** Returns the values in proportion to some masses. A group without any stays as it is. */
  Distributions inProportionTo(IntFunction<Weight> mass) {
    Weight[] masses = new Weight[groups.length];
    Arrays.setAll(masses, mass);
    return new Distributions(
        groups, groupCount, starting, rescaled(groups, groupCount, masses, current));
  }

  /** Returns, for each value, the sum of some masses over its group. */
  IntFunction<Weight> groupSums(IntFunction<Weight> mass) {
    Weight[] sums = new Weight[groupCount];
    Arrays.fill(sums, Weight.ZERO);
    IntStream.range(0, groups.length)
        .forEach(i -> sums[groups[i]] = sums[groups[i]].plus(mass.apply(i)));
    return index -> sums[groups[index]];
  }

  /** Returns the smoothing times the Kullback-Leibler divergence from the starting values. */
  double penalty(double smoothing) {
    return smoothing == 0
        ? 0
        : smoothing
            * IntStream.range(0, groups.length)
                .filter(i -> !starting[i].isZero())
                .mapToDouble(
                    i -> starting[i].probability() * current[i].dividedBy(starting[i]).cost())
                .sum();
  }
}
