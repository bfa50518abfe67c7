package dev.weft.core.solve;

import dev.weft.core.Weight;

/** A {@link Weight} that is changed in place, for loops that must not allocate. */
final class Scaled {
  double significand;
  double exponent;

  /** Returns 2^exponent, or 0 where that underflows. */
  static double powerOfTwo(double exponent) {
    return exponent < -1022
        ? 0
        : Double.longBitsToDouble((long) (Math.min(exponent, 1024) + 1023) << 52);
  }

  void set(double newSignificand, double newExponent) {
    significand = newSignificand;
    exponent = newExponent;
  }

  void add(Scaled term) {
    if (significand == 0 || term.exponent > exponent) {
      set(
          term.significand
              + (significand == 0 ? 0 : significand * powerOfTwo(exponent - term.exponent)),
          term.exponent);
    } else {
      significand += term.significand * powerOfTwo(term.exponent - exponent);
    }
  }

  /** Returns this as a plain double, in units of 2^unit. */
  double inUnitsOf(double unit) {
    return significand * powerOfTwo(exponent - unit);
  }
}
