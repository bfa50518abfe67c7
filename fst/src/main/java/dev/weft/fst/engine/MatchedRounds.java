package dev.weft.fst.engine;

import dev.weft.core.solve.BestCosts;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.search.FastMatch;
import dev.weft.fst.search.OutputNetwork;
import dev.weft.fst.search.Round;
import java.util.function.Supplier;

/**
 * The forests of what a {@link FastMatch} finds under ever higher ceilings. It serves one thread.
 *
 * @param <W> the type of the weights
 */
final class MatchedRounds<W> implements Supplier<Round> {
  private static final double FIRST_STEP = 2;
  private static final int FEW_WORDS = 8;

  private final Front<W> front;
  private final Query<W> query;
  private final FastMatch match;
  private double ceiling;
  private double step;
  private int words;
  private boolean hasFound;

  MatchedRounds(Front<W> front, OutputNetwork network, StoredMachine back, Query<W> query) {
    this.front = front;
    this.query = query;
    LabelWeights<W> weights = front.weights(query.lattice(), new Labels(0, back));
    match = new FastMatch(network, back, weights::multipliedOut);
    ceiling = match.leastCost();
  }

  /** Raises the ceiling, but by no more than doubles the words, which is what a forest costs. */
  @Override
  public Round get() {
    double margin = Round.margin(ceiling);
    double floor = ceiling + 2 * margin;
    long before = match.steps();
    match.advance(floor + step, Long.MAX_VALUE);
    FastMatch.Shortlist found = match.within(floor + step, 2 * words + FEW_WORDS, floor);
    step =
        step == 0
            ? FIRST_STEP
            : match.steps() < 2 * before && found.ceiling() == floor + step ? 1.5 * step : step;
    ceiling = found.ceiling();
    words = found.words();
    StoredMachine product = front.lists.expanded(found.product());
    Construction.Result result =
        Construction.compose(
            front.grammar.trie(),
            product,
            Construction.Ends.SHARED_IF_MANY,
            hasFound ? front.maxRules() : front.lists.trialLimit(product),
            progress -> {});
    LabelWeights<W> weights = front.weights(query.lattice(), result.labels());
    BestCosts costs =
        result.forest().isEmpty() ? null : new BestCosts(result.forest(), weights::asWeight);
    double proved = ceiling == Double.POSITIVE_INFINITY ? ceiling : ceiling - margin;
    hasFound |= costs != null && costs.cost(result.forest().root()) < proved;
    return new Round(costs, result.labels(), proved, (int) match.steps(), result.forest().nodes());
  }
}
