package dev.weft.fst.chart;

import dev.weft.fst.words.ChartFailure;

/**
 * Chooses the unit of one span of scaled sums, and bounds what underflow has lost there.
 *
 * <p>The unit puts the span's largest term at 2^900, which leaves 1,900 bits below it. Each span
 * knows its least and its largest value, so it can usually show that no product underflowed. If it
 * cannot, as after a rule that weighs 1e-300, it carries <i>noise</i>: a bound on the absolute
 * error of each value. Noise starts 1,000 bits below the largest term, and passes to larger spans
 * as
 *
 * <pre>  noise = gain × (own + Σ noise(I,K) top(K,J) + top(I,K) noise(K,J))</pre>
 *
 * <p>So a tiny weight slows nothing down, unless the answer depends on it. All sizes are log₂.
 */
final class Scaling {
  static final double NONE = Double.NEGATIVE_INFINITY;

  /** Larger loops would leave no room above the largest term. */
  static final double LARGEST_LOOP = 80;

  /** The least share of a prefix's noise that a hook is taken to have: its rules may underflow. */
  static final double LEAST_HOOK = 0x1p-40;

  private static final double HEADROOM = 900;
  private static final double LEAST_SAFE = -950;
  private static final double OWN_NOISE = -1000;

  /** What lossy loops are off by, before their own gain, once a rule has used several. */
  private static final double LOOP_NOISE = -940;

  private double largestTerm = NONE;
  private double leastTerm = Double.POSITIVE_INFINITY;

  /** The least of unit(I,K) + bottom(K,J), which bounds the scalars of (multiply). */
  private double leastScalar = Double.POSITIVE_INFINITY;

  private double noise = NONE;

  /**
   * What is known of the sizes in a span.
   *
   * @param unit that of its cell
   * @param top above each prefix and symbol
   * @param bottom below each waiting value that is not zero
   * @param symbolTop above each symbol
   * @param symbolBottom below each symbol that is not zero
   * @param noise above the absolute error of each prefix and symbol, or {@link #NONE}
   * @param leastShare below each factor by which the outside pass leaves the span, or moves in it
   */
  record Sizes(
      double unit,
      double top,
      double bottom,
      double symbolTop,
      double symbolBottom,
      double noise,
      double leastShare) {
    /** Those of any span of costs. */
    static final Sizes UNSCALED = new Sizes(0, 0, 0, 0, 0, NONE, 0);
  }

  /** Finds the least and the largest of some values, zeros apart. */
  static final class Extremes {
    /** Positive doubles are ordered as their bits are. */
    private long largest;

    /** The bits less one, which sends zero to the far end. */
    private long least = Long.MAX_VALUE;

    void see(double[] values, int from, int end) {
      long high = largest;
      long low = least;
      for (int i = from; i < end; i++) {
        long bits = Double.doubleToRawLongBits(values[i]);
        // A record is rare, so these branches are cheaper than a chain of minima.
        if (bits + Long.MIN_VALUE > high + Long.MIN_VALUE) {
          high = bits & Long.MAX_VALUE;
        }
        if (((bits - 1) & Long.MAX_VALUE) < low) {
          low = (bits - 1) & Long.MAX_VALUE;
        }
      }
      largest = high;
      least = low;
    }

    void seePrefixes(Cell cell, Plan plan) {
      int[] ranges = plan.livePrefixes;
      for (double[] column : cell.sums) {
        for (int r = 0; r < ranges.length; r += 2) {
          see(column, ranges[r] * cell.width, ranges[r + 1] * cell.width);
        }
      }
    }

    double largest() {
      return Double.longBitsToDouble(largest);
    }

    double top() {
      return largest == 0 ? NONE : (double) ((largest >>> 52) - 1022);
    }

    double bottom() {
      return largest == 0 ? Double.POSITIVE_INFINITY : (double) ((least >>> 52) - 1023);
    }
  }

  /** Tells whether a weight of this size is precise in the unit 1. */
  static boolean isSafe(double exponent) {
    return exponent >= LEAST_SAFE;
  }

  /** Tells whether no product within some loops can have underflowed. */
  static boolean multipliesSafely(Loops loops, ChartGrammar grammar) {
    Extremes symbols = new Extremes();
    symbols.see(loops.span.values, 0, loops.span.values.length);
    Extremes prefixes = new Extremes();
    prefixes.seePrefixes(loops.cell, grammar.fullPlan());
    return isSafe(loops.leastExponent + Math.min(0, symbols.bottom()))
        && isSafe(grammar.leastExponent + Math.min(0, prefixes.bottom()));
  }

  /** Returns the noise of some loops. */
  static double noiseOf(Loops loops) {
    return loops.lossy ? LOOP_NOISE + loops.closureTo(loops).gain() : NONE;
  }

  /** Returns log₂(2^a + 2^b). */
  static double sum(double a, double b) {
    return a == NONE || b == NONE
        ? Math.max(a, b)
        : Math.max(a, b) + Math.log1p(Math.pow(2, -Math.abs(a - b))) / Math.log(2);
  }

  /** Notes a split, whose middle block has so many positions. */
  void addSplit(Sizes left, Sizes right, int middle) {
    largestTerm = Math.max(largestTerm, left.top + right.symbolTop);
    leastTerm = Math.min(leastTerm, left.bottom + right.symbolBottom);
    leastScalar = Math.min(leastScalar, left.unit + right.symbolBottom);
    if (left.noise != NONE || right.noise != NONE) {
      double inherited = sum(left.noise + right.symbolTop, left.top + right.noise);
      noise = sum(noise, inherited + Math.log(middle) / Math.log(2));
    }
  }

  void addWord(double exponent) {
    largestTerm = Math.max(largestTerm, exponent + 1);
    leastTerm = Math.min(leastTerm, exponent);
  }

  /** Returns the span's unit, once all its terms are noted. */
  double unit() {
    return Math.ceil(largestTerm) - HEADROOM;
  }

  /** Returns the sizes in the completed span, given those of its symbols and its prefixes. */
  Sizes finish(
      ChartGrammar grammar,
      Closure closure,
      double leastFactor,
      Extremes symbols,
      Extremes prefixes) {
    double unit = unit();
    double top = Math.max(symbols.top(), prefixes.top());
    double bottom = Math.min(symbols.bottom(), prefixes.bottom());
    if (top > 1010) {
      throw ChartFailure.outOfRange();
    }
    double constants =
        Math.min(
            Math.min(grammar.leastExponent, leastFactor),
            Math.min(closure.first.leastExponent, closure.last.leastExponent));
    double loops = sum(noiseOf(closure.first), noiseOf(closure.last));
    boolean exact =
        isSafe(Math.min(leastTerm, leastScalar) - unit)
            && isSafe(constants)
            && isSafe(bottom + constants)
            && isSafe(symbols.bottom() - symbols.top());
    double lost = NONE;
    if (!exact || noise != NONE || loops != NONE) {
      double own = largestTerm + closure.gain() + sum(OWN_NOISE, loops);
      lost = closure.gain() + sum(own, noise);
    }
    return new Sizes(
        unit,
        Math.max(unit + top, lost),
        unit + bottom + grammar.leastExponent,
        Math.max(unit + symbols.top(), lost),
        unit + symbols.bottom(),
        lost,
        Math.min(constants, Math.min(leastTerm, unit + bottom) - unit - Math.max(HEADROOM, top)));
  }
}
