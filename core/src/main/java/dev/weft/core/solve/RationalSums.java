package dev.weft.core.solve;

import dev.weft.core.LimitException;
import dev.weft.core.Semirings;
import dev.weft.core.forest.Forest;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * Exact sums of fractions. Reducing a fraction takes time quadratic in its digits, so once one is
 * long, the size of the result is forecast before the work goes on.
 */
public final class RationalSums extends SemiringSums<BigFraction> {
  private static final int LONG_BITS = 1 << 16;

  /** The limit of {@link Semirings#RATIONAL}. */
  private static final double MOST_BITS = 1 << 22;

  private final Forest forest;
  private boolean forecast;

  public RationalSums(Forest forest, IntFunction<BigFraction> weights) {
    super(forest, Semirings.RATIONAL, weights);
    this.forest = forest;
  }

  private static int bits(BigFraction value) {
    return Math.max(value.getNumerator().bitLength(), value.getDenominator().bitLength());
  }

  @Override
  Optional<List<BigFraction>> component(int component) {
    if (!forecast && !sums.isEmpty() && bits(sums.get(sums.size() - 1)) > LONG_BITS) {
      forecast = true;
      refuseIfTooLong();
    }
    return super.component(component);
  }

  /** Long fractions hardly ever cancel, so a product has the digits of both factors. */
  private void refuseIfTooLong() {
    double[] bits = new double[forest.nodes()];
    IntToDoubleFunction ofTail = v -> v < 0 ? 0 : bits[v];
    for (int v = 0; v < bits.length; v++) {
      int known = v < sums.size() ? bits(sums.get(v)) : 0;
      bits[v] = known > LONG_BITS / 16 ? known : 0;
      for (int e = forest.firstEdge(v); v >= sums.size() && e < forest.firstEdge(v + 1); e++) {
        bits[v] =
            Math.max(
                bits[v],
                ofTail.applyAsDouble(forest.left(e)) + ofTail.applyAsDouble(forest.right(e)));
      }
      if (bits[v] > MOST_BITS) {
        throw new LimitException("the exact answer has more than a million digits");
      }
    }
  }
}
