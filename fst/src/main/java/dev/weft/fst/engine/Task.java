package dev.weft.fst.engine;

import dev.weft.fst.plan.Facts;
import java.util.Iterator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a question reads off whichever route answers it.
 *
 * @param <W> the type of the weights
 * @param <T> the type of the answer
 */
public final class Task<W, T> {
  final Facts.Need need;
  final ChartParts.Mode mode;
  final Function<ForestSolver<W>, T> fromForest;
  @Nullable Function<Solver, T> fromChart;
  Facts.Order order = Facts.Order.NONE;
  Searches.Ranker ranker = Searches.Ranker.ALL;
  @Nullable Function<Iterator<Searches.Found>, T> fromRanking;
  boolean searchesFirst;

  private Task(Facts.Need need, ChartParts.Mode mode, Function<ForestSolver<W>, T> fromForest) {
    this.need = need;
    this.mode = mode;
    this.fromForest = fromForest;
  }

  private static <W, T> Task<W, T> of(ChartParts.Mode mode, Function<Solver, T> read) {
    Task<W, T> task = new Task<>(Facts.Need.WEIGHTS, mode, read::apply);
    task.fromChart = read;
    return task;
  }

  /** Returns the task of reading sums. */
  public static <W, T> Task<W, T> sums(Function<Solver, T> read) {
    return of(ChartParts.Mode.SUMS, read);
  }

  /** Returns the task of reading least costs. */
  public static <W, T> Task<W, T> leastCosts(Function<Solver, T> read) {
    return of(ChartParts.Mode.LEAST, read);
  }

  /** Returns the task of telling whether there is no analysis. A search may go by the weights. */
  public static <W> Task<W, Boolean> emptiness(boolean weightsAreCosts) {
    Task<W, Boolean> task = of(ChartParts.Mode.STRUCTURE, Solver::isEmpty);
    task.orRanked(Searches.Ranker.ALL, found -> !found.hasNext());
    task.order = weightsAreCosts ? Facts.Order.BY_COST : Facts.Order.ANY;
    return task;
  }

  /** Returns the task of reading the edges of a forest. */
  public static <W, T> Task<W, T> edges(Function<ForestSolver<W>, T> read) {
    return new Task<>(Facts.Need.EDGES, ChartParts.Mode.LEAST, read);
  }

  /** Returns the task of reading the construction's own rules. */
  public static <W, T> Task<W, T> rules(Function<ForestSolver<W>, T> read) {
    return new Task<>(Facts.Need.RULES, ChartParts.Mode.LEAST, read);
  }

  /** Lets a search answer too, from its analyses in a ranker's order, and returns this task. */
  public Task<W, T> orRanked(Searches.Ranker by, Function<Iterator<Searches.Found>, T> read) {
    order = Facts.Order.BY_COST;
    ranker = by;
    fromRanking = read;
    return this;
  }

  /** Has any search go before the plan, however small the question is, and returns this task. */
  public Task<W, T> searchingFirst(boolean always) {
    searchesFirst = always;
    return this;
  }
}
