package dev.weft.core;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * A non-negative real number that does not underflow: a probability, or any other multiplicative
 * weight. Its cost is −ln of it.
 *
 * <p>The value is {@code significand × 2^exponent}, with a double's precision and an exponent that
 * is itself a double. A weight also remembers how it was given, so {@code 1/3} or the cost {@code
 * 0.1} is written back unchanged, and is exact where that matters. Two weights are equal when their
 * rounded values are. Weights are immutable, and each operation takes constant time.
 */
public final class Weight implements Comparable<Weight> {
  /** The weight of what cannot happen; its cost is infinite. */
  public static final Weight ZERO = new Weight(0, 0, Double.POSITIVE_INFINITY, "0");

  /** The weight that changes nothing; its cost is 0. */
  public static final Weight ONE = new Weight(1, 0, 0, "1");

  private static final double LN2 = 0.6931471805599453;
  private static final double LN2_REST = 2.3190468138462996e-17;
  private static final int LONGEST_EXACT_PRODUCT = 80;

  private final double significand;
  private final double exponent;

  /** The cost that defines this weight, or NaN where none does. */
  private final double givenCost;

  /** The decimal or fraction that defines this weight, or null where none does. */
  private final @Nullable String literal;

  private Weight(double significand, double exponent, double givenCost, @Nullable String literal) {
    if (!Double.isFinite(exponent)) {
      throw new LimitException("a weight's cost is beyond ±1e308");
    }
    int lift = significand != 0 && significand < Double.MIN_NORMAL ? 64 : 0;
    double normal = lift == 0 ? significand : Math.scalb(significand, lift);
    int shift = Math.getExponent(normal);
    this.significand = normal == 0 ? 0 : normal * Math.scalb(1.0, 1 - shift) * 0.5;
    this.exponent = normal == 0 ? 0 : exponent + (shift - lift);
    this.givenCost = givenCost;
    this.literal = literal;
  }

  /**
   * Returns the weight with this value.
   *
   * @throws IllegalArgumentException if it is negative, infinite or NaN
   */
  public static Weight of(double probability) {
    return of(probability, 0);
  }

  /**
   * Returns {@code significand × 2^exponent}.
   *
   * @throws IllegalArgumentException if the significand is negative, infinite or NaN, or the
   *     exponent is not a whole number
   */
  public static Weight of(double significand, double exponent) {
    if (!(significand >= 0) || Double.isInfinite(significand) || exponent != Math.rint(exponent)) {
      throw new IllegalArgumentException("not a weight: " + significand + " × 2^" + exponent);
    }
    return new Weight(significand, exponent, Double.NaN, null);
  }

  /**
   * Returns the weight e<sup>−cost</sup>.
   *
   * @throws IllegalArgumentException if the cost is NaN, −∞ or finite beyond ±1e300
   */
  public static Weight ofCost(double cost) {
    if (cost == 0 || cost == Double.POSITIVE_INFINITY) {
      return cost == 0 ? ONE : ZERO;
    }
    if (!(Math.abs(cost) <= 1e300)) {
      throw new IllegalArgumentException("a cost must be Infinity or lie within ±1e300");
    }
    double halvings = Math.abs(cost) < 700 ? 0 : Math.rint(cost / LN2);
    double rest = Math.abs(cost) > 1e15 ? 0 : Math.fma(-halvings, LN2, cost) - halvings * LN2_REST;
    return new Weight(Math.exp(-rest), 0 - halvings, cost, null);
  }

  /**
   * Reads a probability written as a decimal ({@code 0.25}, {@code 1e-400}) or a fraction ({@code
   * 1/3}).
   *
   * @throws NumberFormatException if the text is no such number, or is negative
   */
  public static Weight parse(String text) {
    int slash = text.indexOf('/');
    if (slash >= 0) {
      Weight above = parseDecimal(text.substring(0, slash));
      Weight below = parseDecimal(text.substring(slash + 1));
      if (below.isZero()) {
        throw new NumberFormatException("division by zero");
      }
      Weight ratio = above.dividedBy(below);
      return new Weight(ratio.significand, ratio.exponent, Double.NaN, text);
    }
    return text.equals("1") ? ONE : parseDecimal(text);
  }

  private static Weight parseDecimal(String text) {
    if (!Decimals.isDecimal(text)) {
      throw new NumberFormatException("not a number");
    }
    double value = Double.parseDouble(text);
    if (value >= Double.MIN_NORMAL && value <= Double.MAX_VALUE) {
      return new Weight(value, 0, Double.NaN, text);
    }
    BigDecimal exact = new BigDecimal(text);
    if (exact.signum() < 0) {
      throw new NumberFormatException("a probability cannot be negative");
    }
    if (exact.signum() == 0) {
      return ZERO;
    }
    if (Math.abs((long) exact.scale()) > Decimals.LARGEST_EXPONENT) {
      throw new NumberFormatException("the exponent is beyond ±" + Decimals.LARGEST_EXPONENT);
    }
    int shift = Decimals.binaryExponent(exact);
    return new Weight(
        Decimals.timesPowerOfTwo(exact, -shift).doubleValue(), shift, Double.NaN, text);
  }

  /** Returns the value as a double, which is 0 or infinite outside a double's range. */
  public double probability() {
    return Math.scalb(significand, (int) exponent);
  }

  /** Returns −ln of the value. */
  public double cost() {
    if (hasExactCost()) {
      return givenCost;
    }
    return Math.abs(exponent) < 1000 || isZero()
        ? 0 - Math.log(probability())
        : -(Math.log(significand) + exponent * LN2);
  }

  /** Returns the significand: 0, or at least 1 and less than 2. */
  public double significand() {
    return significand;
  }

  /** Returns the power of two that multiplies the significand, a whole number. */
  public double exponent() {
    return exponent;
  }

  /** Tells whether the value is 0. */
  public boolean isZero() {
    return significand == 0;
  }

  /** Tells whether this weight was given as a cost, so that {@link #cost} defines it. */
  public boolean hasExactCost() {
    return !Double.isNaN(givenCost);
  }

  /** Returns the decimal or fraction that this weight was given as, if it was. */
  public Optional<String> literal() {
    return Optional.ofNullable(literal);
  }

  /**
   * Returns the exact value.
   *
   * @throws ImpossibleException unless the weight was given as a decimal or a fraction
   */
  public BigFraction toFraction() {
    if (literal == null) {
      throw new ImpossibleException(
          hasExactCost()
              ? "the cost " + givenCost + " has no exact fraction; give weights as probabilities"
              : "the weight " + this + " is rounded, and has no exact fraction");
    }
    return Decimals.fraction(literal);
  }

  /** Returns the sum, rounded. */
  public Weight plus(Weight other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    double top = Math.max(exponent, other.exponent);
    return of(
        Math.scalb(significand, (int) (exponent - top))
            + Math.scalb(other.significand, (int) (other.exponent - top)),
        top);
  }

  /** Returns the sum, which for two short literals is exact. */
  public Weight exactlyPlus(Weight other) {
    if (literal == null
        || other.literal == null
        || literal.length() + other.literal.length() > LONGEST_EXACT_PRODUCT
        || Math.abs(exponent) + Math.abs(other.exponent) > 200) {
      return plus(other);
    }
    return parse(
        literal.contains("/") || other.literal.contains("/")
            ? toFraction().add(other.toFraction()).toString().replace(" ", "")
            : new BigDecimal(literal)
                .add(new BigDecimal(other.literal))
                .stripTrailingZeros()
                .toPlainString());
  }

  /**
   * Returns the product. That of two short literals is exact, and that of two costs is a cost
   * unless that would lose the smaller one.
   *
   * @throws LimitException if the cost is beyond ±1e300, or costs beyond 1e15 cancel
   */
  @SuppressWarnings("ReferenceEquality") // Only ONE itself is known to be exactly 1.
  public Weight times(Weight other) {
    if (this == ONE || other == ONE) {
      return this == ONE ? other : this;
    }
    if (hasExactCost() && other.hasExactCost()) {
      return timesCost(other);
    }
    if (Math.abs(exponent) > 0x1p52
        && Math.abs(exponent + other.exponent) < 1e-6 * Math.abs(exponent)) {
      throw new LimitException(
          "the costs "
              + cost()
              + " and "
              + other.cost()
              + " cancel, and leave only their rounding");
    }
    if (literal != null
        && other.literal != null
        && literal.length() + other.literal.length() <= LONGEST_EXACT_PRODUCT
        && Math.abs(exponent) + Math.abs(other.exponent) < 10_000) {
      return parse(Decimals.product(literal, other.literal));
    }
    return of(significand * other.significand, exponent + other.exponent);
  }

  /** The sum of two costs is kept only as far as its rounding loses nothing of the smaller. */
  private Weight timesCost(Weight other) {
    double sum = givenCost + other.givenCost;
    if (Double.isFinite(sum) && Math.abs(sum) > 1e300) {
      throw new LimitException("a sum of costs is beyond ±1e300");
    }
    double share = sum - givenCost;
    double lost = Math.abs((givenCost - (sum - share)) + (other.givenCost - share));
    if (Double.isInfinite(sum) || lost <= 0x1p-52) {
      return ofCost(sum);
    }
    return new Weight(
        significand * other.significand,
        exponent + other.exponent,
        lost <= 1e-13 ? sum : Double.NaN,
        null);
  }

  /**
   * Returns the quotient, rounded.
   *
   * @throws IllegalArgumentException if the divisor is 0
   */
  public Weight dividedBy(Weight other) {
    return of(significand / other.significand, exponent - other.exponent);
  }

  /**
   * Returns the value as a decimal of this precision, starting from the exact value if it is known.
   *
   * @throws LimitException if the cost is beyond about ±200 million
   */
  public BigDecimal toBigDecimal(MathContext context) {
    if (Math.abs(exponent) > 3.0 * Decimals.LARGEST_EXPONENT) {
      throw new LimitException("the cost " + cost() + " is too extreme to give as a probability");
    }
    if (literal != null) {
      return Decimals.decimal(literal, context);
    }
    return hasExactCost()
        ? Decimals.exp(BigDecimal.valueOf(-givenCost), context)
        : Decimals.timesPowerOfTwo(new BigDecimal(significand), (int) exponent).round(context);
  }

  @Override
  public int compareTo(Weight other) {
    return isZero() || other.isZero() || exponent == other.exponent
        ? Double.compare(significand, other.significand)
        : Double.compare(exponent, other.exponent);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Weight weight && compareTo(weight) == 0;
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(significand) + (int) exponent;
  }

  /** Returns the probability as it was given, or else to 12 significant digits. */
  @Override
  public String toString() {
    if (literal != null) {
      return literal;
    }
    return Math.abs(exponent) > Decimals.LARGEST_EXPONENT
        ? "exp(" + -cost() + ")"
        : toBigDecimal(new MathContext(12)).stripTrailingZeros().toString();
  }
}
