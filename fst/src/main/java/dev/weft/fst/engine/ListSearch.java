package dev.weft.fst.engine;

import dev.weft.core.util.Once;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Declined;
import dev.weft.fst.plan.Step;
import dev.weft.fst.search.FastMatch;
import dev.weft.fst.search.OutputNetwork;
import dev.weft.fst.search.Rounds;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;

/**
 * Sets up the {@link FastMatch} for a grammar that is mostly lists of words. Safe to share.
 *
 * @param <W> the type of the weights
 */
final class ListSearch<W> {
  private final Front<W> front;
  private final Once<Optional<OutputNetwork>> network = new Once<>();

  ListSearch(Front<W> front) {
    this.front = front;
  }

  private OutputNetwork network(Step step) {
    return network
        .get(
            () -> {
              // The forest needs the rules' trie next, and that needs nothing from the network.
              ForkJoinPool.commonPool().execute(front.grammar::trie);
              return OutputNetwork.of(front.cascade, front.grammar, front.machine(), step);
            })
        .orElseThrow(() -> new Declined("the network of the lists is too large"));
  }

  /** Starts the search for the best analyses. */
  Rounds start(Query<W> query, StoredMachine back, Step step) {
    return new MatchedRounds<>(front, network(step), back, query, step);
  }

  /** Returns all of the front's product with a back that analyses can use. */
  StoredMachine shortlist(StoredMachine back, Step step) {
    FastMatch match = new FastMatch(network(step), back, null);
    if (!match.advance(Double.POSITIVE_INFINITY, step.budget(back.arcs()))) {
      throw new Declined("too many words match");
    }
    return front.stored(match.within(Double.POSITIVE_INFINITY, Integer.MAX_VALUE, 0).product());
  }
}
