package dev.weft.core.search;

/**
 * Stands for a string of ints: its value as a polynomial modulo 2^61 − 1, at two points. Joining
 * two takes constant time. Two strings of length n share one with odds of about (n / 2^61)².
 */
record Fingerprint(long first, long second, long firstPower, long secondPower) {
  static final Fingerprint EMPTY = new Fingerprint(0, 0, 1, 1);

  private static final long PRIME = (1L << 61) - 1;

  static Fingerprint of(int symbol) {
    return new Fingerprint(
        symbol + 1L, symbol + 1L, 0x12D6_87B3_5A9C_4E71L, 0x0B5F_19C7_E283_6DA3L);
  }

  Fingerprint then(Fingerprint next) {
    return new Fingerprint(
        reduce(times(first, next.firstPower) + next.first),
        reduce(times(second, next.secondPower) + next.second),
        times(firstPower, next.firstPower),
        times(secondPower, next.secondPower));
  }

  private static long times(long a, long b) {
    long low = a * b;
    return reduce((low & PRIME) + ((low >>> 61) | (Math.multiplyHigh(a, b) << 3)));
  }

  private static long reduce(long x) {
    return x >= PRIME ? x - PRIME : x;
  }
}
