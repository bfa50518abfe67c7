package dev.weft.fst.engine;

import dev.weft.core.solve.BestCosts;
import dev.weft.fst.search.BestFirst;
import dev.weft.fst.search.Round;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A ranking by {@link BestFirst} or {@link MatchedRounds}. Each round gives the derivations that it
 * has proved, and that no round before it had.
 */
final class Search implements Iterator<Searches.Found> {

  private final Supplier<Round> rounds;
  private final Searches.Ranker ranker;
  private final Log.Listener listener;
  private Iterator<Searches.Found> ranking = Collections.emptyIterator();
  private double given = Double.NEGATIVE_INFINITY;
  private double proved = Double.NEGATIVE_INFINITY;
  private Searches.@Nullable Found waiting;

  /** Starts, and looks for the first derivation. */
  Search(Supplier<Round> rounds, Searches.Ranker ranker, Log.Listener listener, Log log) {
    this.rounds = rounds;
    this.ranker = ranker;
    this.listener = listener;
    advance(log);
  }

  /** Sets the derivation that is waiting, and tells whether that needs no further round. */
  private boolean poll() {
    while (waiting == null && ranking.hasNext()) {
      Searches.Found next = ranking.next();
      if (next.cost() >= proved) {
        ranking = Collections.emptyIterator();
      } else if (next.cost() >= given) {
        waiting = next;
      }
    }
    return waiting != null || proved == Double.POSITIVE_INFINITY;
  }

  private boolean advance(Log log) {
    log.engine = Engine.SEARCH;
    while (!poll()) {
      Round round = log.timed("searching", rounds);
      BestCosts costs = round.costs();
      given = proved;
      proved = Math.max(proved, round.proved());
      ranking = costs == null ? Collections.emptyIterator() : ranker.rank(costs, round.labels());
      log.sizes.merge("ceilings", 1L, Long::sum);
      log.size("states built", round.states());
      log.size("constituents", round.items());
    }
    return waiting != null;
  }

  @Override
  public boolean hasNext() {
    if (poll()) {
      return waiting != null;
    }
    return listener.logging(
        log -> {
          log.reasons.add("more analyses need a higher ceiling");
          return advance(log);
        });
  }

  @Override
  public Searches.Found next() {
    Searches.Found next = hasNext() ? waiting : null;
    if (next == null) {
      throw new NoSuchElementException();
    }
    waiting = null;
    return next;
  }
}
