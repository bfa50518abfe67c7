package dev.weft.core.solve;

import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.forest.Forest;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.function.IntFunction;

/** Decimals rounded down, so that rounding does not push a convergent sum over the edge. */
final class DecimalSemiring implements Semiring<BigDecimal> {
  /** Products allowed in one run: a few seconds' work at the least precision. */
  static final long MOST_PRODUCTS = 12_000_000;

  final MathContext context;
  private long work;

  DecimalSemiring(int digits) {
    context = new MathContext(digits, RoundingMode.DOWN);
  }

  /**
   * Counts some work.
   *
   * @throws LimitException once there has been too much
   */
  void spend(int products) {
    work += products;
    if (work > MOST_PRODUCTS) {
      throw new LimitException("too much decimal arithmetic");
    }
  }

  @Override
  public BigDecimal zero() {
    return BigDecimal.ZERO;
  }

  @Override
  public BigDecimal one() {
    return BigDecimal.ONE;
  }

  @Override
  public BigDecimal plus(BigDecimal a, BigDecimal b) {
    return a.add(b, context);
  }

  @Override
  public BigDecimal times(BigDecimal a, BigDecimal b) {
    spend(1);
    return a.signum() == 0 || b.signum() == 0 ? BigDecimal.ZERO : a.multiply(b, context);
  }

  @Override
  public Optional<BigDecimal> star(BigDecimal a) {
    return a.compareTo(BigDecimal.ONE) < 0
        ? Optional.of(BigDecimal.ONE.divide(BigDecimal.ONE.subtract(a, context), context))
        : Optional.empty();
  }

  /** Returns (a − b) / a as a double, for a positive a. */
  static double gap(BigDecimal a, BigDecimal b) {
    return a.subtract(b, MathContext.DECIMAL64).divide(a, MathContext.DECIMAL64).doubleValue();
  }

  /**
   * Returns the sums of a forest in this semiring, in which Newton's method stops at half its
   * digits.
   */
  SemiringSums<BigDecimal> sums(Forest forest, IntFunction<BigDecimal> weights) {
    BigDecimal tolerance = BigDecimal.ONE.scaleByPowerOfTen(3 - context.getPrecision() / 2);
    return new SemiringSums<>(forest, this, weights) {
      @Override
      boolean isSettled(BigDecimal before, BigDecimal after) {
        return after.subtract(before, MathContext.DECIMAL64).compareTo(after.multiply(tolerance))
            <= 0;
      }
    };
  }
}
