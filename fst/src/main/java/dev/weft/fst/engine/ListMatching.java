package dev.weft.fst.engine;

import dev.weft.core.util.Once;
import dev.weft.fst.machine.Expansion;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.search.FastMatch;
import dev.weft.fst.search.OutputNetwork;
import java.util.Optional;

/**
 * Sets up the {@link FastMatch} for a grammar that is mostly lists of words. Safe to share.
 *
 * @param <W> the type of the weights
 */
final class ListMatching<W> {
  private static final long MANY_PHRASES = 1000;

  /** A match without weights, or its forest, may have so many entries, and more for each arc. */
  private static final long LEAST_TRIAL = 50_000;

  private static final long TRIAL_FOR_EACH_ARC = 20;

  private final Front<W> front;
  private final Once<Optional<OutputNetwork>> network = new Once<>();

  ListMatching(Front<W> front) {
    this.front = front;
  }

  /**
   * Tells whether a fast match pays for its network. The chart sums a list of single words quickly,
   * and ranks it quickly too unless the words are spelled out for a channel.
   */
  boolean suits(Query<W> query, boolean ranks) {
    return query.acceptor() != null
        && !front.isEmpty()
        && front.grammar.isList()
        && (front.grammar.estimatedSlots() > MANY_PHRASES
            || (ranks && !query.back().isEmpty() && front.machine().writesStrings()));
  }

  Optional<OutputNetwork> outputNetwork() {
    return network.get(() -> OutputNetwork.of(front.cascade, front.grammar, front.machine()));
  }

  /**
   * Returns all of the product with a back that analyses can use, if a fast match soon finds it.
   */
  Optional<StoredMachine> matched(StoredMachine back) {
    return outputNetwork()
        .map(words -> new FastMatch(words, back, null))
        .filter(match -> match.advance(Double.POSITIVE_INFINITY, trialLimit(back)))
        .map(
            match ->
                expanded(match.within(Double.POSITIVE_INFINITY, Integer.MAX_VALUE, 0).product()));
  }

  long trialLimit(StoredMachine machine) {
    return Math.min(front.maxRules(), LEAST_TRIAL + TRIAL_FOR_EACH_ARC * machine.arcs());
  }

  StoredMachine expanded(Machine product) {
    return Stretches.join(Expansion.of(product, front.terminals, front.maxRules()));
  }
}
