package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Declined;
import dev.weft.fst.plan.Refusals;
import dev.weft.fst.plan.Route;
import dev.weft.fst.plan.Step;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * Composes a cascade with one observation after another, and runs each question's plan. Safe to
 * share.
 *
 * @param <W> the type of the weights
 */
public final class Engine<W> {
  final Front<W> front;
  final ChartParts<W> charts;
  final ModelSearch<W> models;
  final ListSearch<W> lists;

  /**
   * Answers for a grammar and some first stages of a cascade.
   *
   * @param alphabet has the symbols of those stages
   */
  public Engine(
      Cascade<W> cascade, CompiledGrammar<W> grammar, List<Stage> stages, Alphabet alphabet) {
    front = new Front<>(cascade, grammar, stages, alphabet);
    charts = new ChartParts<>(front);
    models = new ModelSearch<>(front);
    lists = new ListSearch<>(front);
  }

  /** Returns the product of all stages, and of the acceptor if there is one. */
  public StoredMachine machine(Query<W> query) {
    return front.with(front.back(query), front.maxRules());
  }

  /** Asks a question about sums. */
  public <T> T sum(Query<W> query, Function<Solver, T> question) {
    return answer(query, Task.sums(question));
  }

  /** Plans a question, and tries each route in turn until one answers. */
  public <T> T answer(Query<W> query, Task<W, T> task) {
    return query.listener().logging(log -> run(new Routes<>(this, query, task, log), log));
  }

  private <T> T run(Routes<W, T> routes, Log log) {
    Map<Route, RuntimeException> failures = new EnumMap<>(Route.class);
    LimitException last = null;
    try {
      log.plan = routes.plan();
    } catch (LimitException tooLargeToMeasure) {
      log.reasons.add("the product that each route needs is too large");
      last = tooLargeToMeasure;
    }
    for (Step step : log.plan) {
      if (failures.get(step.route()) instanceof LimitException limit && limit.heapNeeded() > 0) {
        last = limit; // A larger budget is no larger heap.
        continue;
      }
      log.choose(step);
      try {
        return routes.take(step);
      } catch (Declined | LimitException declined) {
        log.declined(declined);
        failures.put(step.route(), declined);
        if (declined instanceof LimitException limit) {
          last = limit;
        } else if (step.route() == Route.FOREST) {
          last = new LimitException(String.valueOf(declined.getMessage()));
        }
      }
    }
    throw Refusals.of(routes.facts, Objects.requireNonNull(last), failures);
  }
}
