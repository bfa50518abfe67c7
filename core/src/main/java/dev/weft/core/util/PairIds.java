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
  private final Shelf byFirst;
  private final Shelf bySecond;
  private final LongIntHashMap rest = new LongIntHashMap();
  private int size;

  /** For each index, a few entries: the pair's other int and its id plus one, or 0 if unused. */
  private final class Shelf {
    private final int width;
    private long[] entries = new long[16];

    Shelf(int width) {
      this.width = width;
    }

    /** Returns a pair's id, or -1 if it is not here. */
    int find(int index, int other) {
      for (long at = (long) index * width;
          at < Math.min(entries.length, (index + 1L) * width);
          at++) {
        if (entries[(int) at] != 0 && Pairs.high(entries[(int) at]) == other) {
          return Pairs.low(entries[(int) at]) - 1;
        }
      }
      return -1;
    }

    /** Returns a pair's id, or -1 if other pairs fill the index's entries. */
    int id(int index, int other) {
      long end = (index + 1L) * width;
      if (end > entries.length) {
        entries =
            Arrays.copyOf(
                entries, (int) Math.min(Integer.MAX_VALUE, Math.max(end, 2L * entries.length)));
      }
      for (int at = index * width; at < end; at++) {
        if (entries[at] == 0) {
          entries[at] = Pairs.of(other, ++size);
        }
        if (Pairs.high(entries[at]) == other) {
          return Pairs.low(entries[at]) - 1;
        }
      }
      return -1;
    }
  }

  /** Starts a table that keeps so many pairs beside each first int. */
  public PairIds(int kept) {
    this(kept, 0);
  }

  /** Starts a table for pairs whose second int is a small index too, and keeps some beside it. */
  public PairIds(int keptByFirst, int keptBySecond) {
    byFirst = new Shelf(keptByFirst);
    bySecond = new Shelf(keptBySecond);
  }

  public int size() {
    return size;
  }

  /** Returns a pair's id. That of a new pair is the number of pairs before it. */
  public int id(int first, int second) {
    int id = byFirst.id(first, second);
    id = id >= 0 ? id : bySecond.id(second, first);
    if (id >= 0) {
      return id;
    }
    int slot = rest.indexOf(Pairs.of(first, second));
    if (rest.indexExists(slot)) {
      return rest.indexGet(slot);
    }
    rest.indexInsert(slot, Pairs.of(first, second), size);
    return size++;
  }

  /** Returns a pair's id, or -1 if it has none. */
  public int find(int first, int second) {
    int id = Math.max(byFirst.find(first, second), bySecond.find(second, first));
    return id >= 0 ? id : rest.getOrDefault(Pairs.of(first, second), -1);
  }
}
