package dev.weft.core.search;

import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the derivations of a forest that is too large to store. Each round builds only the part
 * under a ceiling of cost, and gives the items from the last round's ceiling up to its own. So
 * nothing is pruned: where those run out, the ceiling rises.
 *
 * @param <T> the type of the items
 */
public final class RisingCeiling<T> implements Iterator<T> {
  private static final double GROWTH = 1.5;

  private final DoubleFunction<Round<T>> rounds;
  private final ToDoubleFunction<T> costs;
  private final double leastStep;
  private Iterator<T> ranking = Collections.emptyIterator();
  private double ceiling;
  private double step;
  private long work = -1;

  /**
   * The items below the first of these costs are given already, and the ranking is whole below the
   * second.
   */
  private double given = Double.NEGATIVE_INFINITY;

  private double proved = Double.NEGATIVE_INFINITY;
  private @Nullable T waiting;

  /**
   * What was built under one ceiling.
   *
   * @param <T> the type of the items
   * @param ranking its items in order of cost
   * @param proved it has each item that costs less than this, which is infinite if it has all
   * @param work a count of the steps that it took
   */
  public record Round<T>(Iterator<T> ranking, double proved, long work) {}

  /** Starts a ranking, given the round for each ceiling. */
  public RisingCeiling(
      DoubleFunction<Round<T>> rounds,
      ToDoubleFunction<T> costs,
      double firstCeiling,
      double firstStep) {
    this.rounds = rounds;
    this.costs = costs;
    ceiling = firstCeiling;
    step = firstStep;
    leastStep = firstStep / 2;
  }

  /** Returns what covers the rounding of bounds, and of costs that are summed in another order. */
  public static double margin(double ceiling) {
    return 1e-6 * (Double.isFinite(ceiling) ? Math.max(1, Math.abs(ceiling) / 1000) : 1);
  }

  @Override
  public boolean hasNext() {
    while (waiting == null) {
      T next = ranking.hasNext() ? ranking.next() : null;
      if (next != null && costs.applyAsDouble(next) < proved) {
        waiting = costs.applyAsDouble(next) >= given ? next : null;
      } else if (proved == Double.POSITIVE_INFINITY) {
        return false;
      } else {
        rise();
      }
    }
    return true;
  }

  /** The step adapts so that each round takes two to four times the work of the last. */
  private void rise() {
    Round<T> round = rounds.apply(ceiling);
    boolean isReached = round.proved >= ceiling - 2 * margin(ceiling);
    if (isReached && round.work < 2 * work) {
      step *= GROWTH;
    } else if (work > 0 && round.work > 4 * work) {
      step = Math.max(leastStep, step / GROWTH);
    }
    work = round.work;
    ranking = round.ranking;
    given = proved;
    proved = Math.max(proved, round.proved);
    ceiling = proved + 2 * margin(proved) + step;
  }

  @Override
  public T next() {
    T next = hasNext() ? waiting : null;
    if (next == null) {
      throw new NoSuchElementException();
    }
    waiting = null;
    return next;
  }
}
