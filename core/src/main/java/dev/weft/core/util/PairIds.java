package dev.weft.core.util;

import com.carrotsearch.hppc.LongIntHashMap;
import java.util.Arrays;

/**
 * Numbers pairs of ints from 0, in order of first use. The first int of a pair is a small index.
 *
 * <p>Each index keeps its first few pairs beside it, and only the rest go to a hash table. Work
 * that moves along a long sparse input then stays in cache, where one large table would miss each
 * time.
 */
public final class PairIds {
  private final int kept;

  /** For each index, {@code kept} entries: a second int and its id plus one, or 0 if unused. */
  private long[] near = new long[64];

  private final LongIntHashMap far = new LongIntHashMap();
  private int size;

  /** Starts a table that keeps so many pairs beside each index. */
  public PairIds(int kept) {
    this.kept = kept;
  }

  /** Returns a pair's id. That of a new pair is the number of pairs before it. */
  public int id(int index, int second) {
    long end = (index + 1L) * kept;
    if (end > near.length) {
      near =
          Arrays.copyOf(near, (int) Math.min(Integer.MAX_VALUE, Math.max(end, 2L * near.length)));
    }
    for (int at = index * kept; at < end; at++) {
      if (near[at] == 0) {
        near[at] = Pairs.of(second, ++size);
      }
      if (Pairs.high(near[at]) == second) {
        return Pairs.low(near[at]) - 1;
      }
    }
    int slot = far.indexOf(Pairs.of(index, second));
    if (far.indexExists(slot)) {
      return far.indexGet(slot);
    }
    far.indexInsert(slot, Pairs.of(index, second), size);
    return size++;
  }
}
