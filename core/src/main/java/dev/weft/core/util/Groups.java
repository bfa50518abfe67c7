package dev.weft.core.util;

import com.carrotsearch.hppc.IntStack;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** The numbers 0…n−1 sorted into numbered groups, in their own order within a group. */
public final class Groups {
  /** Group g is {@code items[first[g]]} up to {@code items[first[g + 1]]}. */
  private final int[] first;

  private final int[] items;

  /** Sorts in linear time. An item whose group is negative is left out. */
  public Groups(int groups, int count, IntUnaryOperator groupOf) {
    first = new int[groups + 2];
    int[] keys = new int[count];
    for (int i = 0; i < count; i++) {
      keys[i] = groupOf.applyAsInt(i);
      if (keys[i] >= 0) {
        first[keys[i] + 2]++;
      }
    }
    for (int g = 2; g < first.length; g++) {
      first[g] += first[g - 1];
    }
    items = new int[first[groups + 1]];
    for (int i = 0; i < count; i++) {
      if (keys[i] >= 0) {
        items[first[keys[i] + 1]++] = i;
      }
    }
  }

  /** Returns the position of a group's first item. */
  public int start(int group) {
    return first[group];
  }

  /** Returns the position after a group's last item. */
  public int end(int group) {
    return first[group + 1];
  }

  public int item(int position) {
    return items[position];
  }

  /** Returns the number of items in all groups. */
  public int size() {
    return items.length;
  }

  /** Returns a copy of one group. */
  public int[] items(int group) {
    return Arrays.copyOfRange(items, start(group), end(group));
  }

  /**
   * Returns the nodes that some nodes reach, in a graph whose links are these items by their
   * source.
   */
  public BitSet reach(BitSet seeds, IntUnaryOperator targetOf) {
    BitSet seen = (BitSet) seeds.clone();
    IntStack open = IntStack.from(seeds.stream().toArray());
    while (!open.isEmpty()) {
      int node = open.pop();
      for (int i = start(node); i < end(node); i++) {
        int next = targetOf.applyAsInt(items[i]);
        if (!seen.get(next)) {
          seen.set(next);
          open.push(next);
        }
      }
    }
    return seen;
  }
}
