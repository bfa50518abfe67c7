package dev.weft.io.lattice;

import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads the scores on the nodes and links of one SLF file, and refuses any that it does not know.
 */
final class SlfScores {
  /**
   * The fields that hold scores. An array of costs has them in this order, and NaN for a missing
   * one.
   */
  private static final List<String> SCORES = List.of("a", "l", "r", "n");

  /** Times, variants, alignments, tags and posteriors are no scores. */
  private static final Set<String> OTHERS =
      Set.of(
          "I",
          "J",
          "S",
          "E",
          "W",
          "L",
          "t",
          "time",
          "v",
          "var",
          "d",
          "div",
          "s",
          "states",
          "p",
          "posterior");

  static final double[] NONE = {Double.NaN, Double.NaN, Double.NaN, Double.NaN};

  private final Lines lines;

  SlfScores(Lines lines) {
    this.lines = lines;
  }

  /**
   * Returns the costs of the last line's fields. With the base 0, scores are plain probabilities.
   */
  double[] costs(Map<String, String> fields, double base) {
    double[] costs = NONE.clone();
    fields.forEach(
        (name, value) -> {
          if (SCORES.contains(name)) {
            costs[SCORES.indexOf(name)] = cost(name, value, base);
          } else if (!OTHERS.contains(name)
              && !Double.isNaN(Words.logarithm(value))
              && Words.logarithm(value) != 0) {
            throw lines.error(
                "the field "
                    + name
                    + "= may be a score, and only a, l, r and n are read; take it out, or add it to one of those");
          }
        });
    return costs;
  }

  private double cost(String name, String value, double base) {
    double score = Words.logarithm(value);
    if (!(Math.abs(score) < 1e100) && !(score == Double.NEGATIVE_INFINITY && base > 1)) {
      throw lines.error("bad number " + Words.quote(value) + " for " + name);
    }
    if (base == 0 && score < 0) {
      throw lines.error("with the base 0, " + name + " is a probability, and cannot be negative");
    }
    return base == 0 ? -Math.log(score) : -score * Math.log(base);
  }

  /** Returns some costs, with others in place of those that are missing. */
  static double[] orElse(double[] own, double[] others) {
    double[] costs = own.clone();
    for (int i = 0; i < costs.length; i++) {
      costs[i] = Double.isNaN(own[i]) ? others[i] : own[i];
    }
    return costs;
  }

  /** Returns the scaled sum of some costs. What cannot happen stays so under any scale. */
  static double sum(double[] costs, double... scales) {
    double sum = 0;
    for (int i = 0; i < costs.length; i++) {
      sum +=
          Double.isNaN(costs[i])
              ? 0
              : Double.isInfinite(costs[i]) ? costs[i] : scales[i] * costs[i];
    }
    return sum;
  }
}
