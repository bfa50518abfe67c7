package dev.weft.fst.construction;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Refuses a forest that will be too large long before it is. Each triple that waits on the agenda
 * will meet all that its row, or its next symbols' rows, already have; in a dense result those
 * meetings far outnumber the edges so far. Lookahead drops some, so only half are counted.
 *
 * <p>A long observation is gone through from left to right, and its later words cost no less than
 * those in hand. Half of that is counted too.
 */
final class Forecast {
  private static final long FIRST_CHECK = 500_000;

  /** For a triple, a row or an arc, with the room that its tables need to grow. */
  private static final int BYTES_PER_ITEM = 90;

  private final RuleTrie trie;
  private final StoredMachine machine;
  private final Triples triples;
  private final ForestBuilder forest;
  private final Consumer<String> progress;
  private long nextCheck = FIRST_CHECK;

  /** By state: the observation's, which is negative if there is none. */
  private final Lazy<int[]> observed;

  /** At the last check: the states of the observation that were reached, and the bytes. */
  private int reachedBefore;

  private double bytesBefore;

  Forecast(
      RuleTrie trie,
      StoredMachine machine,
      Triples triples,
      ForestBuilder forest,
      Consumer<String> progress) {
    this.trie = trie;
    this.machine = machine;
    observed =
        new Lazy<>(
            () -> IntStream.range(0, machine.states()).map(machine::observedState).toArray());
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
    double bytes =
        (double) ForestBuilder.BYTES_PER_EDGE * least
            + (double) BYTES_PER_ITEM
                * (triples.size() + triples.rowCount() + allWaiters / 2 + (long) machine.arcs());
    Heap.require(bytes + forLaterWords(bytes) / 2, () -> "the result");
    forest.requireRoom(least);
  }

  /** Returns the bytes of the observation's states that are not reached yet, at the latest rate. */
  private double forLaterWords(double bytes) {
    if (machine.observedState(0) < 0) {
      return 0;
    }
    int[] states = observed.get();
    BitSet reached = new BitSet();
    for (int row = 0; row < triples.rowCount(); row++) {
      if (triples.rowState(row) < states.length) {
        reached.set(1 + states[triples.rowState(row)]);
      }
    }
    int count = reached.cardinality();
    double rate =
        reachedBefore == 0 || count == reachedBefore
            ? 0
            : (bytes - bytesBefore) / (count - reachedBefore);
    if (count > reachedBefore) {
      reachedBefore = count;
      bytesBefore = bytes;
    }
    return Math.max(0, rate) * (double) (Arrays.stream(states).distinct().count() - count);
  }
}
