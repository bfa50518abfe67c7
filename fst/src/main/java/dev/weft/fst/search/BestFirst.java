package dev.weft.fst.search;

import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.BestCosts;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The forests of one question under ever higher ceilings. It serves one thread. Each step may throw
 * {@link Unbounded}, or {@link LimitException} if it outgrows the heap.
 */
public final class BestFirst {
  private static final double FIRST_STEP = 1;

  private final Refinement.Shared shared;
  private final int rules;
  private final long limit;
  private double ceiling = Double.NEGATIVE_INFINITY;
  private double step = FIRST_STEP;
  private double nearest;
  private long work;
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
    nearest = round().proved();
  }

  /** Returns the machine that stands for one of the models in the product. */
  public static Machine relaxed(List<LanguageModel> models, int model, Alphabet alphabet) {
    return Outline.relaxed(models, model, alphabet);
  }

  /** Raises the ceiling, by more while that adds little work. */
  public Round next() {
    ceiling = Math.max(ceiling, nearest) + step;
    long before = work;
    Round round = round();
    step =
        work < 2 * before
            ? 1.5 * step
            : work > 4 * before ? Math.max(FIRST_STEP / 2, step / 1.5) : step;
    return round;
  }

  private Round round() {
    double top = Math.min(ceiling, Double.MAX_VALUE);
    Refinement paths = new Refinement(shared, top);
    BoundedParser parser =
        new BoundedParser(
            shared.rules,
            shared.grammar,
            paths,
            rules,
            top,
            hasFound ? Double.POSITIVE_INFINITY : 3 * Round.margin(ceiling),
            limit);
    Forest forest = parser.forest();
    work = (long) parser.items() + paths.machine.arcs();
    nearest = parser.nearest;
    hasFound |= !forest.isEmpty() && nearest < ceiling;
    BestCosts least =
        forest.isEmpty()
            ? null
            : new BestCosts(forest, label -> Weight.ofCost(parser.labelCosts.get(label)));
    return new Round(
        least,
        parser.labels,
        nearest == Double.POSITIVE_INFINITY ? nearest : nearest - Round.margin(ceiling),
        paths.machine.states(),
        parser.items());
  }
}
