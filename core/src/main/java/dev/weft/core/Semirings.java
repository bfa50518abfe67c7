package dev.weft.core;

import java.util.Optional;
import org.apache.commons.numbers.fraction.BigFraction;

/** The semirings that come with Weft. */
public final class Semirings {
  /** Sums and products of probabilities. Read a total's cost for the log semiring. */
  public static final Semiring<Weight> REAL = new Real();

  /** The greatest product of probabilities. Read a total's cost for the tropical semiring. */
  public static final Semiring<Weight> VITERBI = new Viterbi();

  /** Exact numbers of analyses, which may be infinite. */
  public static final Semiring<Count> COUNT = new Counting();

  /** Whether there is any analysis. */
  public static final Semiring<Boolean> BOOLEAN = new Truth();

  /** Exact sums of non-negative fractions, for results whose cycles are linear. */
  public static final Semiring<BigFraction> RATIONAL = new Rational();

  /** The most bits that an exact count or fraction may have. */
  private static final int LARGEST_BITS = 1 << 22;

  private Semirings() {}

  private static void checkSize(long bits) {
    if (bits > LARGEST_BITS) {
      throw new LimitException("the exact answer has more than a million digits");
    }
  }

  private abstract static class Products implements Semiring<Weight> {
    @Override
    public Weight zero() {
      return Weight.ZERO;
    }

    @Override
    public Weight one() {
      return Weight.ONE;
    }

    @Override
    public Weight times(Weight a, Weight b) {
      return a.times(b);
    }

    @Override
    public Weight toWeight(Weight a) {
      return a;
    }
  }

  private static final class Real extends Products {
    @Override
    public Weight plus(Weight a, Weight b) {
      return a.plus(b);
    }

    @Override
    public Optional<Weight> star(Weight a) {
      return a.cost() > 0
          ? Optional.of(Weight.ONE.dividedBy(Weight.of(-Math.expm1(-a.cost()))))
          : Optional.empty();
    }
  }

  private static final class Viterbi extends Products {
    @Override
    public Weight plus(Weight a, Weight b) {
      return a.compareTo(b) >= 0 ? a : b;
    }

    @Override
    public Optional<Weight> star(Weight a) {
      return a.cost() >= 0 ? Optional.of(Weight.ONE) : Optional.empty();
    }
  }

  private static final class Counting implements Semiring<Count> {
    @Override
    public Count zero() {
      return Count.ZERO;
    }

    @Override
    public Count one() {
      return Count.ONE;
    }

    @Override
    public Count plus(Count a, Count b) {
      return a.isFinite() && b.isFinite() ? Count.of(a.value().add(b.value())) : Count.INFINITE;
    }

    @Override
    public Count times(Count a, Count b) {
      if (a.isFinite() && b.isFinite()) {
        checkSize((long) a.value().bitLength() + b.value().bitLength());
        return Count.of(a.value().multiply(b.value()));
      }
      return a.equals(Count.ZERO) || b.equals(Count.ZERO) ? Count.ZERO : Count.INFINITE;
    }

    @Override
    public Optional<Count> star(Count a) {
      return Optional.of(a.equals(Count.ZERO) ? Count.ONE : Count.INFINITE);
    }
  }

  private static final class Truth implements Semiring<Boolean> {
    @Override
    public Boolean zero() {
      return false;
    }

    @Override
    public Boolean one() {
      return true;
    }

    @Override
    public Boolean plus(Boolean a, Boolean b) {
      return a || b;
    }

    @Override
    public Boolean times(Boolean a, Boolean b) {
      return a && b;
    }
  }

  private static final class Rational implements Semiring<BigFraction> {
    @Override
    public BigFraction zero() {
      return BigFraction.ZERO;
    }

    @Override
    public BigFraction one() {
      return BigFraction.ONE;
    }

    @Override
    public BigFraction plus(BigFraction a, BigFraction b) {
      return a.add(b);
    }

    @Override
    public BigFraction times(BigFraction a, BigFraction b) {
      checkSize(bits(a) + bits(b));
      return a.multiply(b);
    }

    private static long bits(BigFraction a) {
      return Math.max(a.getNumerator().bitLength(), a.getDenominator().bitLength());
    }

    @Override
    public Optional<BigFraction> star(BigFraction a) {
      BigFraction gap = BigFraction.ONE.subtract(a);
      return gap.signum() > 0 ? Optional.of(gap.reciprocal()) : Optional.empty();
    }

    @Override
    public Weight toWeight(BigFraction a) {
      return Weight.parse(a.getNumerator().abs() + "/" + a.getDenominator().abs());
    }
  }
}
