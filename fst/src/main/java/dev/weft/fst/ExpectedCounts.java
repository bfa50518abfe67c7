package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.Trace;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How often each source rule, arc, initial state and final state is used, on average over the
 * analyses of an observation in proportion to their weight, and summed over observations.
 * Immutable. Each count is read in constant time, as a {@link Weight} or as the nearest double.
 * Serialised, it holds only the counts that are not 0, and is for the same version of Weft.
 */
public final class ExpectedCounts implements Serializable {
  private static final long serialVersionUID = 2;
  private static final int KINDS = 3;

  /** The rules; then for each transducer its arcs, its initial states and its final states. */
  private final transient WeightArray[] counts;

  private final long observations;
  private final long skipped;
  private final double logLikelihood;

  private ExpectedCounts(
      WeightArray[] counts, long observations, long skipped, double logLikelihood) {
    this.counts = counts;
    this.observations = observations;
    this.skipped = skipped;
    this.logLikelihood = logLikelihood;
  }

  /** Returns the counts of no observation under a composition, to add others to. Linear time. */
  public static ExpectedCounts none(Composition<?> model) {
    return new ExpectedCounts(zeros(model), 0, 0, 0);
  }

  /** Returns the counts of one observation that is skipped. Linear time. */
  public static ExpectedCounts skipping(Composition<?> model) {
    return new ExpectedCounts(zeros(model), 0, 1, 0);
  }

  private static WeightArray[] zeros(Composition<?> model) {
    return zeros(
        IntStream.concat(
            IntStream.of(model.grammar().rules().size()),
            model.transducers().stream()
                .flatMapToInt(
                    t ->
                        IntStream.of(
                            t.component().machine().machine().arcs(),
                            t.stateCount(),
                            t.stateCount()))));
  }

  private static WeightArray[] zeros(IntStream lengths) {
    return lengths.mapToObj(length -> new WeightArray(false, length)).toArray(WeightArray[]::new);
  }

  private int[] lengths() {
    return Arrays.stream(counts).mapToInt(WeightArray::size).toArray();
  }

  /** Hands the count of each label to the parts that it stands for. */
  static ExpectedCounts of(Composition<?> model, Cascade<?> cascade, LabelCounts found) {
    if (found.total().isZero()) {
      return skipping(model);
    }
    WeightArray byLabel = found.counts();
    WeightArray[] counts = zeros(model);
    for (int label = 0; label < byLabel.size(); label++) {
      int used = label;
      if (!byLabel.isZero(used)) {
        found
            .labels()
            .trace(
                used,
                (stage, part) -> {
                  int transducer = cascade.transducerOf(stage);
                  int kind = part >= 0 ? 1 : Part.isStopping(part) ? 3 : 2;
                  WeightArray row = counts[transducer < 0 ? 0 : KINDS * transducer + kind];
                  int index = part >= 0 ? part : Part.state(part);
                  // A computed channel's choices are counted, and the arcs that move its words are
                  // not.
                  if (stage == Trace.RULES || (transducer >= 0 && index < row.size())) {
                    row.add(index, byLabel, used);
                  }
                });
      }
    }
    return new ExpectedCounts(counts, 1, 0, -found.total().cost());
  }

  /**
   * Returns the counts of both sets of observations. Takes time linear in the model.
   *
   * @throws IllegalArgumentException if they are for models of different sizes
   */
  public ExpectedCounts plus(ExpectedCounts other) {
    if (!Arrays.equals(lengths(), other.lengths())) {
      throw new IllegalArgumentException("the counts are for different models");
    }
    WeightArray[] sums = zeros(Arrays.stream(lengths()));
    for (int row = 0; row < sums.length; row++) {
      for (int i = 0; i < sums[row].size(); i++) {
        sums[row].set(i, counts[row], i);
        if (!other.counts[row].isZero(i)) {
          sums[row].add(i, other.counts[row], i);
        }
      }
    }
    return new ExpectedCounts(
        sums,
        observations + other.observations,
        skipped + other.skipped,
        logLikelihood + other.logLikelihood);
  }

  /** Returns the count of one of {@link Grammar#rules}, by its index. */
  public Weight ofRule(int rule) {
    return counts[0].get(rule);
  }

  /**
   * Returns the count of one of a transducer's {@link Transducer#arcs}, or of its speaker's
   * choices, both by their index.
   */
  public Weight ofArc(int transducer, int arc) {
    return counts[KINDS * transducer + 1].get(arc);
  }

  /** Returns how often a transducer's path starts in a state. */
  public Weight ofInitial(int transducer, int state) {
    return counts[KINDS * transducer + 2].get(state);
  }

  /** Returns how often a transducer's path ends in a state. */
  public Weight ofAccepting(int transducer, int state) {
    return counts[KINDS * transducer + 3].get(state);
  }

  /** Returns {@link #ofRule} as a double. */
  public double rule(int rule) {
    return ofRule(rule).probability();
  }

  /** Returns {@link #ofArc} as a double. */
  public double arc(int transducer, int arc) {
    return ofArc(transducer, arc).probability();
  }

  /** Returns {@link #ofInitial} as a double. */
  public double initial(int transducer, int state) {
    return ofInitial(transducer, state).probability();
  }

  /** Returns {@link #ofAccepting} as a double. */
  public double accepting(int transducer, int state) {
    return ofAccepting(transducer, state).probability();
  }

  /** Returns the number of observations that were counted. */
  public long observations() {
    return observations;
  }

  /** Returns the number of observations that were skipped, as one without an analysis is. */
  public long skipped() {
    return skipped;
  }

  /** Returns the sum of the natural logarithms of the counted observations' totals. */
  public double logLikelihood() {
    return logLikelihood;
  }

  private Object writeReplace() {
    int[][] places =
        Arrays.stream(counts)
            .map(row -> IntStream.range(0, row.size()).filter(i -> !row.isZero(i)).toArray())
            .toArray(int[][]::new);
    double[][] values = new double[counts.length][];
    Arrays.setAll(
        values,
        row ->
            Arrays.stream(places[row])
                .mapToObj(counts[row]::get)
                .flatMapToDouble(count -> DoubleStream.of(count.significand(), count.exponent()))
                .toArray());
    return new Sparse(lengths(), places, values, observations, skipped, logLikelihood);
  }

  /** The values are a significand and an exponent for each place. */
  @SuppressWarnings("ArrayRecordComponent") // It is only sent, and never compared.
  private record Sparse(
      int[] lengths,
      int[][] places,
      double[][] values,
      long observations,
      long skipped,
      double logLikelihood)
      implements Serializable {
    private Object readResolve() {
      WeightArray[] counts = zeros(Arrays.stream(lengths));
      for (int row = 0; row < counts.length; row++) {
        for (int i = 0; i < places[row].length; i++) {
          counts[row].addScaled(places[row][i], values[row][2 * i], values[row][2 * i + 1]);
        }
      }
      return new ExpectedCounts(counts, observations, skipped, logLikelihood);
    }
  }
}
