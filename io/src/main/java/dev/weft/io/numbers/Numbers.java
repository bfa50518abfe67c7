package dev.weft.io.numbers;

import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes numbers, the same in every locale and on every Java version. */
public final class Numbers {
  private static final MathContext ANSWER = new MathContext(12, RoundingMode.HALF_EVEN);
  private static final MathContext EXACT = new MathContext(17, RoundingMode.HALF_EVEN);

  /** The rounding error of a sum near 1, as a cost. */
  private static final double ROUNDING = 1e-14;

  /** Within this cost of 1, a double in the other unit would lose digits that a loop brings out. */
  private static final double NEAR_ONE = 1e-3;

  private static final MathContext AMPLE = new MathContext(350);

  private Numbers() {}

  /**
   * Returns a number as an answer: 12 significant digits without trailing zeros, or {@code
   * Infinity}.
   */
  public static String answer(double value) {
    return Double.isFinite(value) ? layOut(new BigDecimal(value, ANSWER)) : Double.toString(value);
  }

  /**
   * Returns a weight as an answer. A probability is right even below a double's range.
   *
   * @throws LimitException for a probability whose cost is beyond about ±200 million
   */
  public static String answer(Weight weight, Unit unit) {
    if (unit == Unit.COST) {
      return answer(
          !weight.hasExactCost() && Math.abs(weight.cost()) < ROUNDING ? 0 : weight.cost());
    }
    return fitsDouble(weight) ? answer(weight.probability()) : layOut(weight.toBigDecimal(ANSWER));
  }

  /** Returns a weight as an answer, by its probability. */
  public static String probability(Weight weight) {
    return answer(weight, Unit.PROB);
  }

  /** Returns a weight as an answer, by its cost. */
  public static String cost(Weight weight) {
    return answer(weight, Unit.COST);
  }

  /** Returns a weight for a file: as it was given, or else with all the digits it needs. */
  public static String exact(Weight weight, Unit unit) {
    double cost = weight.cost();
    boolean nearOne = Math.abs(cost) < NEAR_ONE && !(cost == 0 && weight.hasExactCost());
    if (unit == Unit.COST) {
      boolean convert = nearOne && weight.literal().isPresent();
      return shortest(
          convert
              ? -Math.log1p(weight.toBigDecimal(AMPLE).subtract(BigDecimal.ONE).doubleValue())
              : cost);
    }
    if (nearOne && weight.hasExactCost()) {
      int digits = EXACT.getPrecision() - (int) Math.log10(Math.abs(cost));
      return weight.toBigDecimal(new MathContext(digits + 1)).stripTrailingZeros().toPlainString();
    }
    return weight
        .literal()
        .orElseGet(
            () ->
                fitsDouble(weight)
                    ? shortest(weight.probability())
                    : layOut(weight.toBigDecimal(EXACT)));
  }

  /** Returns a probability in digits and a point alone. */
  public static String plain(Weight weight) {
    if (Math.abs(weight.exponent()) > 12_000) {
      throw new LimitException(
          "the probability " + weight + " is too extreme to write without an exponent");
    }
    BigDecimal value =
        fitsDouble(weight)
            ? new BigDecimal(shortest(weight.probability()))
            : weight.toBigDecimal(EXACT);
    return value.stripTrailingZeros().toPlainString();
  }

  private static boolean fitsDouble(Weight weight) {
    return Math.abs(weight.exponent()) < 1000;
  }

  /** Returns the shortest digits that read back as this double. NLTK takes no exponents. */
  private static String shortest(double value) {
    String text = com.fasterxml.jackson.core.io.NumberOutput.toString(value + 0.0, true);
    if (text.indexOf('E') < 0) {
      return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }
    BigDecimal decimal = new BigDecimal(text).stripTrailingZeros();
    return Math.abs(Math.log10(Math.abs(value))) < 20 ? decimal.toPlainString() : layOut(decimal);
  }

  private static String layOut(BigDecimal value) {
    BigDecimal digits = value.stripTrailingZeros();
    int exponent = digits.precision() - digits.scale() - 1;
    return exponent >= -4 && exponent < ANSWER.getPrecision()
        ? digits.toPlainString()
        : digits.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
