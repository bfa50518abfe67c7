package dev.weft.fst.channel;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.WrittenRules;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Trains a feature grammar, whose trees are only those that agree. Their total Z depends on the
 * weights θ, so n sentences have the likelihood Π w(sentence) / Zⁿ, and a round of expectation
 * maximisation must raise
 *
 * <pre>  Q(θ) = Σ c(r) ln θ(r) − n ln Z(θ)</pre>
 *
 * <p>where c are the smoothed counts. With e(r) the count of r in n trees drawn from the grammar,
 * and C and E the sums of c and e over r's category, each step multiplies θ(r) by a power of
 *
 * <pre>  (c(r) + E θ(r)) / (e(r) + C θ(r))</pre>
 *
 * <p>and rescales the category. That ratio is above 1 just where Q grows with θ(r), so a small
 * enough power raises Q.
 */
final class AgreeingTrees {
  /** A round that takes so many steps has still raised Q, and the next round goes on from there. */
  private static final int MOST_STEPS = 200;

  private static final double LEAST_POWER = 1e-6;
  private static final double LARGEST_POWER = 16;

  /** A gain in Q below this, for each sentence, is rounding. */
  private static final double NO_GAIN = 1e-11;

  private final WrittenRules<Weight> written;

  /** Some weights, with ln Z and the count of each written rule in one tree. */
  private record Point(Distributions weights, double logTotal, List<Weight> uses) {}

  AgreeingTrees(WrittenRules<Weight> written) {
    this.written = written;
  }

  /** Returns nothing where the total or a tree's mean size is infinite, or there is no tree. */
  private Optional<Point> at(Distributions weights) {
    Grammar<Weight> grammar = written.weighted(weights.current());
    try {
      ExpectedCounts counts = Composition.of(grammar).expectedCounts();
      return counts.observations() == 0
          ? Optional.empty()
          : Optional.of(
              new Point(weights, counts.logLikelihood(), grammar.written().sum(counts::ofRule)));
    } catch (DivergenceException | LimitException endless) {
      return Optional.empty();
    }
  }

  /**
   * Returns weights under which the trees are a distribution. Where these are not, each daughter
   * halves its rule's share until they are.
   */
  Distributions finite(Distributions weights) {
    Distributions shrunk = weights;
    for (int step = 0; step < MOST_STEPS; step++) {
      if (at(shrunk).isPresent()) {
        return shrunk;
      }
      Distributions before = shrunk;
      shrunk =
          before.inProportionTo(
              rule -> before.probability(rule).times(Weight.of(1, (double) -daughters(rule))));
    }
    throw new ImpossibleException(
        "the feature grammar has no tree, or no weights that make its trees a distribution");
  }

  private long daughters(int rule) {
    return written.rules().get(rule).body().stream().filter(symbol -> !symbol.isTerminal()).count();
  }

  /** Returns the weights that Q leads to from some {@link #finite} ones. */
  Distributions reestimate(
      Distributions weights, List<Weight> counts, long sentences, double smoothing) {
    List<Weight> seen =
        IntStream.range(0, counts.size())
            .mapToObj(rule -> weights.smoothed(counts, smoothing, rule))
            .toList();
    Point point = at(weights).orElseThrow();
    // Relative frequencies are the answer where agreement rules nothing out, and else often near
    // it.
    Optional<Point> frequencies = at(weights.inProportionTo(seen::get));
    if (frequencies.isPresent() && gain(point, frequencies.get(), seen, sentences) > 0) {
      point = frequencies.get();
    }
    double power = 1;
    for (int step = 0; step < MOST_STEPS && power > LEAST_POWER; step++) {
      Optional<Point> next = at(stepped(point, seen, sentences, power));
      double gain =
          next.isPresent() ? gain(point, next.get(), seen, sentences) : Double.NEGATIVE_INFINITY;
      point = gain > 0 ? next.orElseThrow() : point;
      if (Math.abs(gain) <= NO_GAIN * (double) sentences && power <= 1) {
        break;
      }
      power =
          gain > NO_GAIN * (double) sentences ? Math.min(LARGEST_POWER, 1.5 * power) : power / 3;
    }
    return point.weights;
  }

  private static Distributions stepped(
      Point point, List<Weight> seen, long sentences, double power) {
    Distributions weights = point.weights;
    IntFunction<Weight> drawn = rule -> point.uses.get(rule).times(Weight.of((double) sentences));
    IntFunction<Weight> allSeen = weights.groupSums(seen::get);
    IntFunction<Weight> allDrawn = weights.groupSums(drawn);
    return weights.inProportionTo(
        rule -> {
          Weight now = weights.probability(rule);
          Weight above = seen.get(rule).plus(allDrawn.apply(rule).times(now));
          Weight below = drawn.apply(rule).plus(allSeen.apply(rule).times(now));
          return now.isZero() || below.isZero()
              ? now
              : now.times(Weight.ofCost(power * above.dividedBy(below).cost()));
        });
  }

  /** Returns how much greater Q is at one point than at another. */
  private static double gain(Point from, Point to, List<Weight> seen, long sentences) {
    return IntStream.range(0, seen.size())
            .filter(rule -> !seen.get(rule).isZero())
            .mapToDouble(
                rule ->
                    seen.get(rule).probability()
                        * (from.weights.probability(rule).cost()
                            - to.weights.probability(rule).cost()))
            .sum()
        - (double) sentences * (to.logTotal - from.logTotal);
  }
}
