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
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The search under language models. Finding its bounds may throw {@link Declined}, and each round
 * {@link LimitException} if it outgrows the heap.
 */
public final class BestFirst implements Rounds {
  private static final double FIRST_STEP = 1;

  /** How far above the least bound a lattice is first narrowed, and above a bound that is found. */
  private static final double FIRST_BEAM = 24;

  private static final double HEADROOM = 6;

  private final Outline outline;
  private final BinaryGrammar grammar;
  private final Histories histories;
  private final Optional<Narrowing> narrowing;
  private Bounds bounds;
  private final int rules;
  private final long limit;
  private final double leastBound;
  private boolean hasFound;

  /** The bounds on A, which hold for each analysis below a ceiling. */
  private record Bounds(OutsideCosts around, Refinement.Shared shared, double ceiling) {}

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
    outline = new Outline(product, hasGrammar, models, costs, lattice);
    grammar = (hasGrammar ? costs.anyString : costs.grammar).get();
    histories = new Histories(models, costs, alphabet);
    narrowing = hasGrammar ? Optional.empty() : Narrowing.of(outline, grammar, histories);
    double least = narrowing.map(Narrowing::leastBound).orElse(0.0);
    bounds = boundsUnder(least + FIRST_BEAM);
    double found = round(Double.NEGATIVE_INFINITY).proved();
    while (found + HEADROOM / 2 > bounds.ceiling && bounds.ceiling < Double.POSITIVE_INFINITY) {
      widen(Double.isFinite(found) ? found + HEADROOM : 2 * bounds.ceiling - least + HEADROOM);
      found = round(Double.NEGATIVE_INFINITY).proved();
    }
    leastBound = found;
  }

  private void widen(double ceiling) {
    bounds = boundsUnder(Math.max(ceiling, bounds.ceiling + HEADROOM));
  }

  private Bounds boundsUnder(double ceiling) {
    Narrowing.Kept kept =
        narrowing
            .map(lattice -> lattice.under(ceiling))
            .orElse(new Narrowing.Kept(outline.inA, Double.POSITIVE_INFINITY));
    OutsideCosts around =
        outline.hasGrammar
            ? OutsideCosts.ofEnds(grammar, outline)
            : new Positions(grammar, outline, kept.costs());
    return new Bounds(
        around, new Refinement.Shared(outline, around.through(), histories), kept.ceiling());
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
    if (ceiling > bounds.ceiling) {
      widen(ceiling + HEADROOM);
    }
    Round found = round(ceiling);
    double proved = Math.min(found.proved(), bounds.ceiling - RisingCeiling.margin(ceiling));
    return new Round(found.costs(), found.labels(), proved, found.work());
  }

  /** Searches the arcs that the bounds are for. */
  private Round round(double ceiling) {
    double margin = RisingCeiling.margin(ceiling);
    double top = Math.min(ceiling, Double.MAX_VALUE);
    Refinement paths = new Refinement(bounds.shared, top);
    BoundedParser parser =
        new BoundedParser(
            grammar,
            bounds.around,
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
