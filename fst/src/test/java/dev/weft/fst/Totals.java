package dev.weft.fst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.weft.core.DivergenceException;
import dev.weft.core.Weight;
import java.util.function.Supplier;

/** Compares totals that may diverge. */
final class Totals {
  private Totals() {}

  static double orInfinity(Supplier<Weight> total) {
    try {
      return total.get().probability();
    } catch (DivergenceException e) {
      return Double.POSITIVE_INFINITY;
    }
  }

  static void assertSame(double actual, double expected) {
    assertThat(actual)
        .isCloseTo(expected, within(Double.isInfinite(expected) ? 0 : 1e-10 * expected));
  }
}
