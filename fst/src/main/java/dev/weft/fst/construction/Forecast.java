package dev.weft.fst.construction;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Pairs;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/**
 * Refuses a forest that will be too large long before it is. Each triple that waits on the agenda
 * will meet all that its row, or its next symbols' rows, already have; in a dense result those
 * meetings far outnumber the edges so far. Lookahead drops some, so only half are counted.
 */
final class Forecast {
  private static final long FIRST_CHECK = 500_000;

  /** For a triple, a row or an arc, with the room that its tables need to grow. */
  private static final int BYTES_PER_ITEM = 90;

  private final RuleTrie trie;
  private final int arcs;
  private final Triples triples;
  private final ForestBuilder forest;
  private final Consumer<String> progress;
  private long nextCheck = FIRST_CHECK;

  Forecast(
      RuleTrie trie, int arcs, Triples triples, ForestBuilder forest, Consumer<String> progress) {
    this.trie = trie;
    this.arcs = arcs;
    this.triples = triples;
    this.forest = forest;
    this.progress = progress;
  }

  /** A check takes linear time, so one is due each time that the work has grown by half. */
  boolean isDue(int allWaiters) {
    return work(allWaiters) >= nextCheck;
  }

  private long work(int allWaiters) {
    return (long) forest.edges() + triples.rowCount() + allWaiters;
  }

  /**
   * Checks the size to come.
   *
   * @param firstWaiting the first triple that the agenda has yet to handle
   * @param waiters gives the number of a row's waiters
   * @throws LimitException if the forest will be over its limit, or will not fit in memory
   */
  void check(int firstWaiting, int allWaiters, IntUnaryOperator waiters) {
    nextCheck = work(allWaiters) * 3 / 2;
    progress.accept("building the forest, " + forest.edges() + " rules so far");
    int[] found = new int[triples.rowCount()];
    int[] waiting = new int[found.length];
    for (int triple = 0; triple < triples.size(); triple++) {
      found[triples.row(triple)]++;
      waiting[triples.row(triple)] += triple >= firstWaiting ? 1 : 0;
    }
    long meetings = 0;
    LongIntHashMap branching = new LongIntHashMap();
    for (int row = 0; row < found.length; row++) {
      meetings += waiting[row] == 0 ? 0 : (long) waiting[row] * waiters.applyAsInt(row);
      if (found[row] > 1 && triples.headRow(row) == row) {
        branching.put(Pairs.of(triples.rowState(row), triples.rowSymbol(row)), found[row]);
      }
    }
    for (int triple = firstWaiting; triple < triples.size(); triple++) {
      if (triples.isPrefix(triple)) {
        int node = triples.symbol(triple);
        for (int link = trie.seek(node, 0); link < trie.firstLink(node + 1); link++) {
          meetings += branching.get(Pairs.of(triples.to(triple), trie.symbol(link)));
        }
      }
    }
    long least = forest.edges() + meetings / 2;
    double ends = Arrays.stream(branching.values().toArray()).max().orElse(1);
    long likely = (long) Math.max((double) least, trie.nonterminalLinks() * ends * ends * ends);
    Heap.require(
        (double) ForestBuilder.BYTES_PER_EDGE * least
            + (double) BYTES_PER_ITEM
                * (triples.size() + triples.rowCount() + allWaiters / 2 + (long) arcs),
        () ->
            "a result with at least "
                + least
                + " rules"
                + (likely > 2 * least ? " (perhaps up to " + likely + ")" : "")
                + " over "
                + arcs
                + " arcs");
    forest.requireRoom(least);
  }
}
