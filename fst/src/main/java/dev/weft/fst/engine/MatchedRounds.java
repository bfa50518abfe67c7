package dev.weft.fst.engine;

import dev.weft.core.search.RisingCeiling;
import dev.weft.core.solve.BestCosts;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Step;
import dev.weft.fst.search.FastMatch;
import dev.weft.fst.search.OutputNetwork;
import dev.weft.fst.search.Rounds;

/**
 * The forests of the words that a {@link FastMatch} finds under ever higher ceilings.
 *
 * @param <W> the type of the weights
 */
final class MatchedRounds<W> implements Rounds {
  private static final double FIRST_STEP = 2;
  private static final int FEW_WORDS = 8;

  private final Front<W> front;
  private final Query<W> query;
  private final Step step;
  private final FastMatch match;

  /** The last round's ceiling, and the words that passed it. */
  private double reached;

  private int words;
  private boolean hasFound;

  MatchedRounds(
      Front<W> front, OutputNetwork network, StoredMachine back, Query<W> query, Step step) {
    this.front = front;
    this.query = query;
    this.step = step;
    LabelWeights<W> weights = front.weights(query.lattice(), new Labels(0, back));
    match = new FastMatch(network, back, weights::multipliedOut);
    reached = match.leastCost();
  }

  @Override
  public double firstCeiling() {
    return reached;
  }

  @Override
  public double firstStep() {
    return FIRST_STEP;
  }

  /**
   * Stops short of the ceiling where more than twice as many words would pass as last time. The
   * forest's time grows with their number.
   */
  @Override
  public Round under(double ceiling) {
    double margin = RisingCeiling.margin(reached);
    double floor = reached + 2 * margin;
    match.advance(Math.max(floor, ceiling), Long.MAX_VALUE);
    FastMatch.Shortlist found =
        match.within(Math.max(floor, ceiling), 2 * words + FEW_WORDS, floor);
    reached = found.ceiling();
    words = found.words();
    StoredMachine product = front.stored(found.product());
    Construction.Result result =
        Construction.compose(
            front.grammar.trie(),
            product,
            Construction.Ends.SHARED_IF_MANY,
            Math.min(front.maxRules(), hasFound ? Step.ALL : step.budget(product.arcs())),
            progress -> {});
    LabelWeights<W> weights = front.weights(query.lattice(), result.labels());
    BestCosts costs =
        result.forest().isEmpty() ? null : new BestCosts(result.forest(), weights::asWeight);
    double proved = reached - margin;
    hasFound |= costs != null && costs.cost(result.forest().root()) < proved;
    return new Round(costs, result.labels(), proved, match.steps());
  }
}
