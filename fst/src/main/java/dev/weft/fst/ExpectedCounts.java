package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.Trace;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How often each source rule, arc, initial state and final state is used, on average over the
 * analyses of an observation in proportion to their weight, and summed over observations.
 * Immutable. Reading a count takes constant time. One below about 1e-150 may be 0. Serialised, it
 * holds only the counts that are not 0, and is for the same version of Weft.
 */
public final class ExpectedCounts implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int KINDS = 3;

  /** The rules; then for each transducer its arcs, its initial states and its final states. */
  private final double[][] counts;

  private final long observations;
  private final long skipped;
  private final double logLikelihood;

  private ExpectedCounts(double[][] counts, long observations, long skipped, double logLikelihood) {
    this.counts = counts;
    this.observations = observations;
    this.skipped = skipped;
    this.logLikelihood = logLikelihood;
  }

  /** Returns the counts of no observation under a composition, to add others to. Linear time. */
  public static ExpectedCounts none(Composition<?> model) {
    return new ExpectedCounts(zeros(model.grammar(), model.transducers()), 0, 0, 0);
  }

  private static double[][] zeros(Grammar<?> grammar, List<? extends Transducer<?>> transducers) {
    List<double[]> rows = new ArrayList<>();
    rows.add(new double[grammar.rules().size()]);
    for (Transducer<?> t : transducers) {
      Collections.addAll(
          rows,
          new double[t.weighted().machine().arcs()],
          new double[t.stateCount()],
          new double[t.stateCount()]);
    }
    return rows.toArray(double[][]::new);
  }

  /** Hands the count of each label to the parts that it stands for. */
  static ExpectedCounts of(Composition<?> model, Cascade<?> cascade, LabelCounts found) {
    Labels labels = found.labels();
    double[] byLabel = found.counts();
    Weight total = found.total();
    double[][] counts = zeros(model.grammar(), model.transducers());
    for (int label = 0; label < byLabel.length; label++) {
      double count = byLabel[label];
      if (count > 0) {
        labels.trace(
            label,
            (stage, part) -> {
              int transducer = cascade.transducerOf(stage);
              int kind = part >= 0 ? 1 : Part.isStopping(part) ? 3 : 2;
              double[] row = counts[transducer < 0 ? 0 : KINDS * transducer + kind];
              int index = part >= 0 ? part : Part.state(part);
              // A speaker's choices are counted, and the arcs that move its words are not.
              if (stage == Trace.RULES || (transducer >= 0 && index < row.length)) {
                row[index] += count;
              }
            });
      }
    }
    return total.isZero()
        ? new ExpectedCounts(counts, 0, 1, 0)
        : new ExpectedCounts(counts, 1, 0, -total.cost());
  }

  /**
   * Returns the counts of both sets of observations. Takes time linear in the model.
   *
   * @throws IllegalArgumentException if they are for models of different sizes
   */
  public ExpectedCounts plus(ExpectedCounts other) {
    double[][] sums = new double[counts.length][];
    for (int row = 0; row < sums.length; row++) {
      if (other.counts.length != sums.length || other.counts[row].length != counts[row].length) {
        throw new IllegalArgumentException("the counts are for different models");
      }
      sums[row] = counts[row].clone();
      for (int i = 0; i < sums[row].length; i++) {
        sums[row][i] += other.counts[row][i];
      }
    }
    return new ExpectedCounts(
        sums,
        observations + other.observations,
        skipped + other.skipped,
        logLikelihood + other.logLikelihood);
  }

  /** Returns the count of one of {@link Grammar#rules}, by its index. */
  public double rule(int rule) {
    return counts[0][rule];
  }

  /**
   * Returns the count of one of a transducer's {@link Transducer#arcs}, or of its speaker's
   * choices, both by their index.
   */
  public double arc(int transducer, int arc) {
    return counts[KINDS * transducer + 1][arc];
  }

  /** Returns how often a transducer's path starts in a state. */
  public double initial(int transducer, int state) {
    return counts[KINDS * transducer + 2][state];
  }

  /** Returns how often a transducer's path ends in a state. */
  public double accepting(int transducer, int state) {
    return counts[KINDS * transducer + 3][state];
  }

  /** Returns the number of observations that were counted. */
  public long observations() {
    return observations;
  }

  /** Returns the number of observations that had no analysis, and so add nothing. */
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
            .map(row -> IntStream.range(0, row.length).filter(i -> row[i] != 0).toArray())
            .toArray(int[][]::new);
    double[][] values = new double[counts.length][];
    Arrays.setAll(
        values, row -> Arrays.stream(places[row]).mapToDouble(i -> counts[row][i]).toArray());
    return new Sparse(
        Arrays.stream(counts).mapToInt(row -> row.length).toArray(),
        places,
        values,
        observations,
        skipped,
        logLikelihood);
  }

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
      double[][] counts = new double[lengths.length][];
      for (int row = 0; row < counts.length; row++) {
        counts[row] = new double[lengths[row]];
        for (int i = 0; i < places[row].length; i++) {
          counts[row][places[row][i]] = values[row][i];
        }
      }
      return new ExpectedCounts(counts, observations, skipped, logLikelihood);
    }
  }
}
