package dev.weft.fst.search;

import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.search.RisingCeiling;
import dev.weft.core.solve.BestCosts;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.plan.Declined;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The search under language models. Finding its bounds may throw {@link Declined}, and each round
 * {@link LimitException} if it outgrows the heap.
 */
public final class BestFirst implements Rounds {
  private static final double FIRST_STEP = 1;

  private final Refinement.Shared shared;
  private final int rules;
  private final long limit;
  private final double leastBound;
  private boolean hasFound;

  /**
   * Finds the bounds.
   *
   * @param product the cascade and the observation, with each model {@link #relaxed}
   * @param hasGrammar whether the product starts with the grammar, as an automaton
   * @param rules the number of the grammar's rules
   */
  public BestFirst(
      StoredMachine product,
      boolean hasGrammar,
      List<LanguageModel> models,
      Costs costs,
      @Nullable WeightedMachine<?> lattice,
      Alphabet alphabet,
      int rules,
      long limit) {
    this.rules = rules;
    this.limit = limit;
    Outline outline = new Outline(product, hasGrammar, models, costs, lattice);
    shared = new Refinement.Shared(outline, costs, alphabet);
    leastBound = under(Double.NEGATIVE_INFINITY).proved();
  }

  /** Returns the machine that stands for one of the models in the product. */
  public static Machine relaxed(List<LanguageModel> models, int model, Alphabet alphabet) {
    return Outline.relaxed(models, model, alphabet);
  }

  @Override
  public double firstCeiling() {
    return leastBound + FIRST_STEP;
  }

  @Override
  public double firstStep() {
    return FIRST_STEP;
  }

  @Override
  public Round under(double ceiling) {
    double margin = RisingCeiling.margin(ceiling);
    double top = Math.min(ceiling, Double.MAX_VALUE);
    Refinement paths = new Refinement(shared, top);
    BoundedParser parser =
        new BoundedParser(
            shared.rules,
            shared.grammar,
            paths,
            rules,
            top,
            hasFound ? Double.POSITIVE_INFINITY : 3 * margin,
            limit);
    Forest forest = parser.forest();
    hasFound |= !forest.isEmpty() && parser.nearest < ceiling;
    BestCosts least =
        forest.isEmpty()
            ? null
            : new BestCosts(forest, label -> Weight.ofCost(parser.labelCosts.get(label)));
    return new Round(
        least,
        parser.labels,
        parser.nearest - margin,
        (long) parser.items() + paths.machine.arcs());
  }
}
