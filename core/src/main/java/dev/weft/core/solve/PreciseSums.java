package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Real sums in decimal arithmetic, for forests so close to diverging that doubles lose too many
 * digits. The precision doubles until two runs agree; sums that grow with the precision diverge.
 */
final class PreciseSums extends SemiringSums<BigDecimal> {
  private static final int FEWEST_DIGITS = 40;
  private static final int MOST_DIGITS = 640;

  /** Products allowed in one run at the least precision: a few seconds' work. */
  private static final long MOST_PRODUCTS = 12_000_000;

  /**
   * Weights rounded to 16 digits can tip a critical system over. Newton's steps then shrink to
   * about the square root of that error before they diverge.
   */
  private static final double CRITICAL_STEP = 1e-7;

  private static final int ROUNDED_LITERAL = 16;

  private final BigDecimal tolerance;
  private final boolean rounded;
  private double smallestStep;
  private List<BigDecimal> afterSmallestStep = List.of();

  private PreciseSums(
      Forest forest, Decimal semiring, IntFunction<BigDecimal> weights, boolean rounded) {
    super(forest, semiring, weights);
    this.rounded = rounded;
    tolerance = BigDecimal.ONE.scaleByPowerOfTen(3 - semiring.context.getPrecision() / 2);
  }

  /**
   * Returns the sum of each node, or nothing if the forest is too large for this method.
   *
   * @throws DivergenceException if a sum has no finite value
   */
  static Optional<List<Weight>> of(Forest forest, IntFunction<Weight> weights) {
    if (forest.edges() > MOST_PRODUCTS / 4) {
      return Optional.empty();
    }
    try {
      List<Weight> before = run(forest, weights, FEWEST_DIGITS);
      for (int digits = 2 * FEWEST_DIGITS; ; digits *= 2) {
        List<Weight> after = run(forest, weights, digits);
        int worst = 0;
        double gap = 0;
        for (int v = 0; v < forest.nodes() && gap < 1; v++) {
          double here = Math.abs(after.get(v).dividedBy(before.get(v)).cost());
          worst = here > gap ? v : worst;
          gap = Math.max(gap, here);
        }
        if (gap < 1e-11) {
          return Optional.of(after);
        }
        if (digits == MOST_DIGITS && gap >= 1) {
          throw new DivergenceException(forest.name(worst));
        }
        if (digits == MOST_DIGITS) {
          return Optional.empty();
        }
        before = after;
      }
    } catch (LimitException | ArithmeticException tooLarge) {
      return Optional.empty();
    }
  }

  private static List<Weight> run(Forest forest, IntFunction<Weight> weights, int digits) {
    Decimal semiring = new Decimal(digits);
    Map<Integer, BigDecimal> decimals = new HashMap<>();
    boolean rounded = false;
    for (int e = 0; e < forest.edges(); e++) {
      if (forest.label(e) >= 0 && !decimals.containsKey(forest.label(e))) {
        Weight weight = weights.apply(forest.label(e));
        semiring.spend(weight.literal().isPresent() ? 1 : digits);
        decimals.put(forest.label(e), weight.toBigDecimal(semiring.context));
        rounded |= weight.literal().map(text -> text.length() >= ROUNDED_LITERAL).orElse(true);
      }
    }
    List<BigDecimal> sums = new PreciseSums(forest, semiring, decimals::get, rounded).solve();
    return sums.stream()
        .map(sum -> Weight.parse(sum.round(new MathContext(20)).toString()))
        .map(sum -> Weight.of(sum.significand(), sum.exponent()))
        .toList();
  }

  @Override
  boolean isSettled(BigDecimal before, BigDecimal after) {
    return after.subtract(before, MathContext.DECIMAL64).compareTo(after.multiply(tolerance)) <= 0;
  }

  @Override
  void step(int number, List<BigDecimal> change, List<BigDecimal> after) {
    double size = 0;
    for (int v = 0; v < after.size(); v++) {
      BigDecimal value = after.get(v);
      size =
          Math.max(
              size,
              value.signum() == 0
                  ? 1
                  : change.get(v).divide(value, MathContext.DECIMAL64).doubleValue());
    }
    if (number == 0 || size < smallestStep) {
      smallestStep = size;
      afterSmallestStep = after;
    }
  }

  @Override
  List<BigDecimal> afterDivergence(Cycle cycle) {
    return rounded && smallestStep < CRITICAL_STEP
        ? afterSmallestStep
        : super.afterDivergence(cycle);
  }

  /** Decimals rounded down, so that rounding does not push a convergent sum over the edge. */
  private static final class Decimal implements Semiring<BigDecimal> {
    private final MathContext context;
    private long work;

    Decimal(int digits) {
      context = new MathContext(digits, RoundingMode.DOWN);
    }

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
  }
}
