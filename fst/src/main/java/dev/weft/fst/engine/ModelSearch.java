package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import dev.weft.core.util.Memo;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Planner;
import dev.weft.fst.search.BestFirst;
import dev.weft.fst.search.Costs;
import dev.weft.fst.search.Rounds;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Sets up the {@link BestFirst} search for stages with language models. Safe to share.
 *
 * @param <W> the type of the weights
 */
final class ModelSearch<W> {

  private final Front<W> front;

  /** By whether the weights count. */
  private final Memo<Boolean, Costs> costs = new Memo<>();

  ModelSearch(Front<W> front) {
    this.front = front;
  }

  private List<Stage> stages(Query<W> query) {
    List<Stage> all = new ArrayList<>(front.stages);
    all.addAll(Front.needed(query));
    return all;
  }

  /** Returns a query's language models, in the front or after it. */
  List<LanguageModel> models(Query<W> query) {
    return stages(query).stream()
        .flatMap(
            stage ->
                stage instanceof TransducerStage arcs ? arcs.asModel().stream() : Stream.empty())
        .toList();
  }

  /** Tells whether the product from the first model on has more than so many arcs. */
  boolean exceeds(Query<W> query, long arcs) {
    List<LanguageModel> models = models(query);
    List<Stage> all = stages(query);
    List<Stage> later = all.subList(all.indexOf(models.get(0).stage), all.size());
    return !Expansion.isWithin(Front.product(later, query.acceptor(), query.alphabet()), arcs);
  }

  /**
   * Relaxes the models, and finds the bounds.
   *
   * @param weighted whether the order matters. If not, any costs will do.
   */
  Rounds start(Query<W> query, boolean weighted) {
    List<LanguageModel> models = models(query);
    List<Stage> all = stages(query);
    for (int m = 0; m < models.size(); m++) {
      int model = m;
      all.set(
          all.indexOf(models.get(m).stage),
          Stage.of(
              symbols -> BestFirst.relaxed(models, model, symbols), models.get(m).stage.written()));
    }
    Optional<StoredMachine> whole = withSmallGrammar(all, query, models);
    return new BestFirst(
        whole.orElseGet(
            () ->
                front.expanded(
                    all, query, front.terminals, () -> new ArcLookup(front.grammar.network()))),
        whole.isPresent(),
        models,
        costs.get(weighted, () -> new Costs(front.cascade, front.grammar, weighted)),
        query.lattice(),
        query.alphabet(),
        front.grammar.shape().rules(),
        front.maxRules());
  }

  /**
   * Returns the product of a regular grammar and some stages, if a bound for each of its states and
   * each history fits.
   */
  private Optional<StoredMachine> withSmallGrammar(
      List<Stage> all, Query<W> query, List<LanguageModel> models) {
    long histories = models.stream().mapToLong(model -> model.source.machine().states()).sum();
    try {
      return front
          .grammar
          .automaton()
          .filter(automaton -> automaton.states() * histories <= Planner.MOST_BOUNDS)
          .map(
              automaton ->
                  Expansion.of(
                      new Product(
                          new ArcLookup(automaton),
                          Front.product(all, query.acceptor(), query.alphabet())),
                      front.terminals,
                      Planner.MOST_BOUNDS / 10))
          .filter(whole -> whole.states() * histories <= Planner.MOST_BOUNDS);
    } catch (LimitException tooLarge) {
      return Optional.empty();
    }
  }
}
