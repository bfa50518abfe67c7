package dev.weft.fst.answers;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.LabelCounts;
import dev.weft.fst.engine.Moment;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.machine.Channel;
import java.util.ArrayList;
import java.util.List;

/**
 * The entropy of the analyses that agree with some words. With their total Z,
 *
 * <pre>  H = −Σ (w/Z) ln (w/Z) = ln Z + the expected cost of an analysis.</pre>
 *
 * <p>That cost can be infinite only where there are ever more choices, and so then is H.
 */
public final class Entropies {
  /** A result this small, beside the terms of its sum, is rounding. */
  private static final double ROUNDING = 1e-13;

  /** Terms that are so many times their sum are too large for it to be right. */
  private static final double MOST_CANCELLING = 1e6;

  private Entropies() {}

  /** The surprisals of some words and their end, and the entropies before and after each. */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
  public record Measures(double[] bits, List<Double> entropies) {}

  /**
   * Takes all prefixes from one chart, or else one by one: after a channel, or if one is infinite.
   */
  public static <W> Measures wordByWord(Questions<W> questions, List<String> words) {
    Model<W> open = questions.about(Observation.of(words, false, true)).model();
    Prefixes.requireDistribution(open.cascade);
    Questions<W> all = questions.about(null);
    List<Double> entropies = new ArrayList<>(List.of(all.model().entropy.get(() -> byCounts(all))));
    if (open.lastChannel() == null && Double.isFinite(entropies.get(0))) {
      Prefixes<W> prefixes = open.prefixes(words);
      List<Moment> sums =
          prefixes.sums(
              words, questions.listener, Solver::momentsByState, Moment.ZERO, Moment::plus);
      sums.forEach(some -> entropies.add(of(some)));
      return new Measures(
          Prefixes.bits(
              prefixes.total(questions.listener), sums.stream().map(Moment::total).toList()),
          entropies);
    }
    for (int k = 1; k <= words.size() + 1; k++) {
      boolean isPrefix = k <= words.size();
      Observation<W> said = Observation.of(isPrefix ? words.subList(0, k) : words, false, isPrefix);
      entropies.add(entropies.get(k - 1).isNaN() ? Double.NaN : byCounts(questions.about(said)));
    }
    return new Measures(questions.surprisals(words), entropies);
  }

  private static double of(Moment sums) {
    return sums.total().isZero()
        ? Double.NaN
        : bits(
            sums.total(),
            sums.costs().dividedBy(sums.total()).probability(),
            sums.gains().dividedBy(sums.total()).probability());
  }

  private static <W> double byCounts(Questions<W> questions) {
    Model<W> model = questions.model();
    Observation<W> heard =
        questions.heard == null ? Observation.of(List.of(), false, true) : questions.heard;
    Channel channel = heard.isOpen() ? model.lastChannel() : null;
    Query<W> query =
        channel == null
            ? questions.query()
            : new ChannelAnswers<>(model, channel, questions.listener)
                .before(heard, channel.unheard());
    LabelCounts found;
    try {
      found = model.engine().sum(query, solver -> solver.counts((labels, label) -> true));
    } catch (DivergenceException endless) {
      questions.summed(Solver::total); // It throws if there is no distribution at all.
      return Double.POSITIVE_INFINITY;
    }
    Cascade<W> cascade = questions.cascade();
    LabelWeights<W> weights = new LabelWeights<>(cascade, cascade.grammar(), null, found.labels());
    double costs =
        channel == null
            ? 0
            : found.outcomes(Weight.ONE).entrySet().stream()
                .mapToDouble(
                    outcome -> outcome.getValue().probability() * channel.entropy(outcome.getKey()))
                .sum();
    double gains = 0;
    for (int label = 0; label < found.counts().size(); label++) {
      double count = found.counts().inUnitsOf(label, 0);
      double term = count > 0 ? count * weights.multipliedOut(label).cost() : 0;
      costs += Math.max(0, term);
      gains -= Math.min(0, term);
    }
    return found.total().isZero() ? Double.NaN : bits(found.total(), costs, gains);
  }

  private static double bits(Weight total, double costs, double gains) {
    double nats = costs - gains - total.cost();
    double size = costs + gains + Math.abs(total.cost());
    if (size > MOST_CANCELLING * Math.max(1, nats)) {
      throw new LimitException("the costs are so large that the entropy is lost in their rounding");
    }
    return nats < ROUNDING * Math.max(1, size) ? 0 : nats / Math.log(2);
  }
}
