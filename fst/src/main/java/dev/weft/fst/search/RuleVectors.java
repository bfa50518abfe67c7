package dev.weft.fst.search;

import dev.weft.core.util.Groups;
import java.util.stream.IntStream;

/**
 * The inner loops of {@link GrammarBounds}, on vectors that have a cost for each rule X → Y Z. The
 * rules with one Z are side by side, so the JIT can vectorise the loops over them. Immutable.
 */
final class RuleVectors {
  /** By place in a vector: X and Y. */
  final int[] heads;

  final int[] lefts;

  /** The symbols Z. The rules of {@code rights[i]} start at {@code first[i]}. */
  final int[] rights;

  private final int[] first;

  RuleVectors(int[] ruleHeads, int[] ruleLefts, Groups byRight, int symbols) {
    heads = IntStream.range(0, byRight.size()).map(i -> ruleHeads[byRight.item(i)]).toArray();
    lefts = IntStream.range(0, byRight.size()).map(i -> ruleLefts[byRight.item(i)]).toArray();
    rights = IntStream.range(0, symbols).filter(z -> byRight.start(z) < byRight.end(z)).toArray();
    first =
        IntStream.concat(IntStream.of(rights).map(byRight::start), IntStream.of(heads.length))
            .toArray();
  }

  /** Gives each rule the cost of one of its symbols. */
  static void gather(double[] costs, int[] symbols, double[] vector) {
    for (int r = 0; r < vector.length; r++) {
      vector[r] = costs[symbols[r]];
    }
  }

  /** Lowers one of each rule's symbols to the rule's cost. */
  static void scatter(double[] vector, int[] symbols, double[] costs) {
    for (int r = 0; r < vector.length; r++) {
      costs[symbols[r]] = GrammarBounds.least(costs[symbols[r]], vector[r]);
    }
  }

  /** Lowers each rule's cost to that in a vector plus that of its Z. */
  void lower(double[] least, double[] vector, double[] right) {
    for (int i = 0; i < rights.length; i++) {
      if (right[rights[i]] < Double.POSITIVE_INFINITY) {
        lower(least, vector, right[rights[i]], first[i], first[i + 1]);
      }
    }
  }

  private static void lower(double[] least, double[] vector, double cost, int from, int end) {
    for (int r = from; r < end; r++) {
      least[r] = Math.min(least[r], vector[r] + cost);
    }
  }

  /** Lowers the outside cost of each of the {@link #rights} that has an inside cost. */
  void lowerRights(double[] outside, double[] inside, double[] around, double[] left) {
    for (int i = 0; i < rights.length; i++) {
      if (inside[rights[i]] < Double.POSITIVE_INFINITY) {
        outside[i] = leastSum(outside[i], around, left, first[i], first[i + 1]);
      }
    }
  }

  /** A record is rare, so the branch is cheaper than a chain of minima. */
  private static double leastSum(double known, double[] a, double[] b, int from, int end) {
    double least = known;
    for (int r = from; r < end; r++) {
      if (a[r] + b[r] < least) {
        least = a[r] + b[r];
      }
    }
    return least;
  }
}
