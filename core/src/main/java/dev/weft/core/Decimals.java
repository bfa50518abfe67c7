package dev.weft.core;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.apache.commons.numbers.fraction.BigFraction;

/** Exact and high-precision arithmetic on the numbers that weights are written as. */
final class Decimals {
  static final int LARGEST_EXPONENT = 99_999_999;

  private static final int LARGEST_EXACT_EXPONENT = 100_000;
  private static final MathContext AMPLE = new MathContext(40);

  private Decimals() {}

  /** Tells whether the text has only a decimal's characters; Java would also take {@code 1d}. */
  static boolean isDecimal(String text) {
    boolean digits = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean digit = c >= '0' && c <= '9';
      if (!digit && ".eE+-".indexOf(c) < 0) {
        return false;
      }
      digits |= digit;
    }
    return digits;
  }

  /** Returns a power of two within a few units of the value's own. */
  static int binaryExponent(BigDecimal value) {
    return (int) ((value.precision() - (double) value.scale()) * (Math.log(10) / Math.log(2)));
  }

  static BigDecimal timesPowerOfTwo(BigDecimal value, int exponent) {
    return value.multiply(BigDecimal.valueOf(2).pow(exponent, AMPLE), AMPLE);
  }

  static BigDecimal decimal(String literal, MathContext context) {
    int slash = literal.indexOf('/');
    return slash < 0
        ? new BigDecimal(literal, context)
        : new BigDecimal(literal.substring(0, slash))
            .divide(new BigDecimal(literal.substring(slash + 1)), context);
  }

  static BigFraction fraction(String literal) {
    int slash = literal.indexOf('/');
    if (slash >= 0) {
      return fraction(literal.substring(0, slash)).divide(fraction(literal.substring(slash + 1)));
    }
    BigDecimal value = new BigDecimal(literal);
    if (Math.abs(value.scale()) > LARGEST_EXACT_EXPONENT) {
      throw new LimitException(
          "a fraction takes exponents up to ±" + LARGEST_EXACT_EXPONENT + ", not " + literal);
    }
    BigInteger power = BigInteger.TEN.pow(Math.abs(value.scale()));
    return value.scale() >= 0
        ? BigFraction.of(value.unscaledValue(), power)
        : BigFraction.of(value.unscaledValue().multiply(power));
  }

  static String product(String a, String b) {
    if (a.indexOf('/') < 0 && b.indexOf('/') < 0) {
      return new BigDecimal(a).multiply(new BigDecimal(b)).toString();
    }
    BigFraction product = fraction(a).multiply(fraction(b));
    return product.getNumerator() + "/" + product.getDenominator();
  }

  /** Returns e^x by halving x, summing the series and squaring back. */
  static BigDecimal exp(BigDecimal x, MathContext context) {
    MathContext wide = new MathContext(context.getPrecision() + 20);
    int halvings = x.toBigInteger().bitLength() + 8;
    BigDecimal small = x.divide(BigDecimal.valueOf(1L << halvings), wide);
    BigDecimal sum = BigDecimal.ONE;
    BigDecimal term = BigDecimal.ONE;
    for (int n = 1; 2 * n <= wide.getPrecision(); n++) {
      term = term.multiply(small).divide(BigDecimal.valueOf(n), wide);
      sum = sum.add(term, wide);
    }
    for (int i = 0; i < halvings; i++) {
      sum = sum.multiply(sum, wide);
    }
    return sum.round(context);
  }
}
