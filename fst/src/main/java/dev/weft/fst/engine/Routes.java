package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import dev.weft.core.search.RisingCeiling;
import dev.weft.core.solve.BestCosts;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Declined;
import dev.weft.fst.plan.Facts;
import dev.weft.fst.plan.Planner;
import dev.weft.fst.plan.Step;
import dev.weft.fst.search.Rounds;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * The routes for one question. Each answers, or throws {@link Declined} or {@link LimitException}.
 * It serves one thread.
 *
 * @param <W> the type of the weights
 * @param <T> the type of the answer
 */
final class Routes<W, T> {
  final Facts facts;
  private final Engine<W> engine;
  private final Front<W> front;
  private final Query<W> query;
  private final Task<W, T> task;
  private final Log log;
  private final Products<W> products;

  Routes(Engine<W> engine, Query<W> query, Task<W, T> task, Log log) {
    this.engine = engine;
    this.query = query;
    this.task = task;
    this.log = log;
    front = engine.front;
    products = new Products<>(engine, query, task, log);
    Acceptor heard = query.acceptor();
    facts =
        new Facts(
            task.need,
            task.order,
            front.grammar.facts(),
            new Facts.Stages(
                !front.isEmpty(),
                !Front.needed(query).isEmpty(),
                !engine.models.models(query).isEmpty(),
                front.cascade.hasInnerStates()),
            new Facts.Heard(
                heard == null ? 0 : heard.stored().states(),
                query.lattice() != null && query.lattice().machine().arcs() > 0),
            products);
  }

  List<Step> plan() {
    Stream<Step> first = task.searchesFirst ? Planner.ranking(facts).stream() : Stream.empty();
    return Stream.concat(first, Planner.plan(facts).stream()).toList();
  }

  T take(Step step) {
    return switch (step.route()) {
      case SEARCH ->
          ranked(
              log.timed(
                  "finding bounds",
                  () -> engine.models.start(query, task.order == Facts.Order.BY_COST)),
              step.budget());
      case MATCH -> {
        StoredMachine back = Objects.requireNonNull(products.folded());
        yield ranked(log.timed("searching", () -> engine.lists.start(query, back, step)), Step.ALL);
      }
      case SHORTLIST -> {
        StoredMachine back = Objects.requireNonNull(products.back());
        StoredMachine useful = log.timed("searching", () -> engine.lists.shortlist(back, step));
        yield task.fromForest.apply(forest(step.budget(useful.arcs())).over(useful));
      }
      case AUTOMATON -> task.fromForest.apply(forest(step.budget()).asAutomaton());
      case CHART -> Objects.requireNonNull(task.fromChart).apply(products.chartSolver());
      case FOREST -> task.fromForest.apply(forest(step.budget()));
    };
  }

  private ForestSolver<W> forest(long budget) {
    return new ForestSolver<>(
        front, products.back(), query, Math.min(budget, front.maxRules()), log);
  }

  /**
   * The route has answered once it has the first analysis. Later ones are found as they are asked
   * for.
   */
  private T ranked(Rounds rounds, long budget) {
    long[] spent = {0};
    DoubleFunction<RisingCeiling.Round<Searches.Found>> under =
        ceiling -> {
          if (!log.isOpen()) {
            return query.listener().logging(later -> round(rounds, ceiling, later.after(log)));
          }
          if (spent[0] > budget) {
            throw new Declined("its bounds are too loose");
          }
          RisingCeiling.Round<Searches.Found> round = round(rounds, ceiling, log);
          spent[0] += round.work();
          return round;
        };
    Iterator<Searches.Found> ranking =
        new RisingCeiling<>(under, Searches.Found::cost, rounds.firstCeiling(), rounds.firstStep());
    return Objects.requireNonNull(task.fromRanking)
        .apply(ranking.hasNext() ? ranking : Collections.emptyIterator());
  }

  private RisingCeiling.Round<Searches.Found> round(Rounds rounds, double ceiling, Log into) {
    Rounds.Round round = into.timed("searching", () -> rounds.under(ceiling));
    into.sizes.merge("ceilings", 1L, Long::sum);
    into.size("steps", round.work());
    BestCosts costs = round.costs();
    return new RisingCeiling.Round<>(
        costs == null ? Collections.emptyIterator() : task.ranker.rank(costs, round.labels()),
        round.proved(),
        round.work());
  }
}
