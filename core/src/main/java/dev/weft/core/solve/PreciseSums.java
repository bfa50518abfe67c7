package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Interrupts;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Real sums and counts in decimal arithmetic, for forests in which doubles lose too many digits.
 * The precision doubles until two runs agree; what grows with the precision diverges.
 *
 * <p>A weight that was given as a cost, or to 15 digits or more, is taken to be rounded. So each
 * sum is also found with those weights lowered by their rounding, for {@link CriticalPoint}.
 */
final class PreciseSums {
  private static final int FEWEST_DIGITS = 40;
  private static final int MOST_DIGITS = 640;
  private static final int DIGITS_OF_ROUNDED = 15;

  /** A weight that a program worked out in doubles has had a few roundings. */
  private static final double ROUNDING = 0x1p-51;

  /** Near a critical point, rounding moves a sum by far more than this. */
  private static final double NEARLY_CRITICAL = 1e-11;

  private final Forest forest;
  private final DecimalSemiring decimals;
  private final Map<Integer, BigDecimal> weights = new HashMap<>();
  private final Map<Integer, BigDecimal> loweredWeights = new HashMap<>();
  private final SemiringSums<BigDecimal> written;

  /** The nodes that are taken to be at a critical point. */
  private final BitSet critical = new BitSet();

  private PreciseSums(Forest forest, IntFunction<List<Weight>> factors, int digits) {
    this.forest = forest;
    decimals = new DecimalSemiring(digits);
    for (int e = 0; e < forest.edges(); e++) {
      if (forest.label(e) >= 0 && !weights.containsKey(forest.label(e))) {
        weigh(forest.label(e), factors.apply(forest.label(e)));
      }
    }
    written = decimals.sums(forest, label -> Objects.requireNonNull(weights.get(label)));
    boolean mayBeCritical =
        !weights.equals(loweredWeights)
            && IntStream.range(0, forest.componentCount())
                .anyMatch(c -> forest.isCyclic(c) && !new Cycle(forest, c).isLinear());
    if (mayBeCritical) {
      solveWithLowered();
    } else {
      written.solve();
    }
  }

  /**
   * Returns the sum of each node, or nothing if the forest is too large for this method.
   *
   * @param factors gives the weights whose product a label is
   * @throws DivergenceException if a sum has no finite value
   */
  static Optional<List<Weight>> sums(Forest forest, IntFunction<List<Weight>> factors) {
    return settled(forest, digits -> new PreciseSums(forest, factors, digits).written.sums);
  }

  /** Returns how often each of some nodes is used in expectation, on the same terms. */
  static Optional<List<Weight>> uses(
      Forest forest, IntFunction<List<Weight>> factors, BitSet nodes) {
    return settled(forest, digits -> new PreciseSums(forest, factors, digits).uses(nodes));
  }

  /** Returns a value for each node, at a precision that one of half the digits agrees with. */
  private static Optional<List<Weight>> settled(Forest forest, IntFunction<List<BigDecimal>> run) {
    if (forest.edges() > DecimalSemiring.MOST_PRODUCTS / 4) {
      return Optional.empty();
    }
    try {
      List<BigDecimal> before = run.apply(FEWEST_DIGITS);
      for (int digits = 2 * FEWEST_DIGITS; digits <= MOST_DIGITS; digits *= 2) {
        List<BigDecimal> after = run.apply(digits);
        int worst = 0;
        double gap = 0;
        for (int v = 0; v < forest.nodes() && gap < 0.6; v++) {
          double here =
              after.get(v).signum() == 0
                  ? 0
                  : Math.abs(DecimalSemiring.gap(after.get(v), before.get(v)));
          worst = here > gap ? v : worst;
          gap = Math.max(gap, here);
        }
        if (gap < 1e-11) {
          return Optional.of(after.stream().map(PreciseSums::rounded).toList());
        }
        if (digits == MOST_DIGITS && gap >= 0.6) {
          throw new DivergenceException(forest.name(worst));
        }
        before = after;
      }
      return Optional.empty();
    } catch (LimitException | ArithmeticException | NumberFormatException tooLarge) {
      return Optional.empty();
    }
  }

  private static Weight rounded(BigDecimal value) {
    Weight weight = Weight.parse(value.round(new MathContext(20)).toString());
    return Weight.of(weight.significand(), weight.exponent());
  }

  private void weigh(int label, List<Weight> factors) {
    BigDecimal product = BigDecimal.ONE;
    double uncertainty = 0;
    for (Weight factor : factors) {
      decimals.spend(factor.literal().isPresent() ? 1 : decimals.context.getPrecision());
      product = product.multiply(factor.toBigDecimal(decimals.context), decimals.context);
      boolean rounded =
          factor
              .literal()
              .map(
                  text ->
                      !text.contains("/")
                          && new BigDecimal(text).stripTrailingZeros().precision()
                              >= DIGITS_OF_ROUNDED)
              .orElse(true);
      uncertainty += rounded ? ROUNDING + (factor.hasExactCost() ? Math.ulp(factor.cost()) : 0) : 0;
    }
    weights.put(label, product);
    loweredWeights.put(label, lowered(product, uncertainty));
  }

  private BigDecimal lowered(BigDecimal value, double share) {
    return share == 0
        ? value
        : value.multiply(
            BigDecimal.ONE.subtract(new BigDecimal(Math.min(share, 0.5))), decimals.context);
  }

  private void solveWithLowered() {
    SemiringSums<BigDecimal> lowered =
        decimals.sums(forest, label -> Objects.requireNonNull(loweredWeights.get(label)));
    for (int c = 0; c < forest.componentCount(); c++) {
      Interrupts.check();
      Cycle cycle = new Cycle(forest, c);
      List<BigDecimal> low = lowered.component(c).orElseThrow(cycle::divergence);
      Optional<List<BigDecimal>> sums = written.component(c);
      boolean moves =
          sums.map(
                  high ->
                      IntStream.range(0, high.size())
                          .anyMatch(
                              v -> DecimalSemiring.gap(high.get(v), low.get(v)) > NEARLY_CRITICAL))
              .orElse(true);
      if (moves && !cycle.isLinear()) {
        CriticalPoint point =
            new CriticalPoint(
                decimals,
                coefficients -> written.newton(cycle, coefficients),
                written.coefficients(cycle),
                lowered.coefficients(cycle));
        List<BigDecimal> found = point.find().orElse(null);
        if (found != null) {
          critical.set(forest.firstNode(c), forest.firstNode(c + 1));
          written.sums.addAll(found);
          double uncertainty = 8 * point.uncertainty();
          found.forEach(sum -> lowered.sums.add(lowered(sum, uncertainty)));
          continue;
        }
      }
      written.sums.addAll(sums.orElseThrow(cycle::divergence));
      lowered.sums.addAll(low);
    }
  }

  /** Outside weights solve a linear forest, in which each node is derived from those above it. */
  private List<BigDecimal> uses(BitSet nodes) {
    if (critical.intersects(nodes)) {
      BitSet both = (BitSet) critical.clone();
      both.and(nodes);
      throw new DivergenceException(forest.name(both.length() - 1));
    }
    ForestBuilder builder = new ForestBuilder(Long.MAX_VALUE);
    IntStream.range(0, forest.nodes()).forEach(v -> builder.node());
    int top = builder.node();
    List<BigDecimal> coefficients = new ArrayList<>();
    builder.edge(forest.root(), Forest.NONE, Forest.NONE, Forest.NONE);
    for (int v = nodes.nextSetBit(0); v >= 0; v = nodes.nextSetBit(v + 1)) {
      builder.edge(top, v, Forest.NONE, Forest.NONE);
      for (int side = 2 * forest.firstEdge(v); side < 2 * forest.firstEdge(v + 1); side++) {
        int e = side / 2;
        int tail = side % 2 == 0 ? forest.left(e) : forest.right(e);
        if (tail >= 0 && nodes.get(tail)) {
          builder.edge(tail, v, Forest.NONE, coefficients.size());
          coefficients.add(
              written.product(
                  forest.label(e), side % 2 == 0 ? forest.right(e) : forest.left(e), Forest.NONE));
        }
      }
    }
    Forest reversed = builder.build(top, v -> forest.name(Math.min(v, forest.root())));
    List<BigDecimal> outside = decimals.sums(reversed, coefficients::get).solve();
    BigDecimal total = written.sums.get(forest.root());
    return IntStream.range(0, forest.nodes())
        .mapToObj(
            v ->
                nodes.get(v)
                    ? outside
                        .get(reversed.nodeBuiltAs(v))
                        .multiply(written.sums.get(v))
                        .divide(total, decimals.context)
                    : BigDecimal.ZERO)
        .toList();
  }
}
