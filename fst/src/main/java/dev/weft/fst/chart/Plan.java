package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Lazy;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The terms of (wait) and (heads) that can count for the spans that end in one block. Most of a
 * treebank's prefixes end in a part of speech, and few of those can end or start at any one word.
 * Immutable.
 */
final class Plan {
  /** (wait) for prefixes: slot {@code copyTo[i]} takes prefix {@code copyFrom[i]}. */
  final int[] copyFrom;

  final int[] copyTo;

  /** By level: its first copy. */
  final int[] firstCopy;

  /** (wait) for hooks, in maps to apply in turn. */
  final SparseMap[] hookMaps;

  /** (heads), in maps to apply in turn. */
  final SparseMap[] heads;

  /** Where sums can be other than zero, as pairs of a first slot and an end. */
  final int[] liveSlots;

  /** The same for prefixes alone. */
  final int[] livePrefixes;

  /** By prefix: whether its sum can be other than zero. */
  final boolean[] live;

  private final Lazy<int[]> hooks = new Lazy<>(this::listHooks);

  /**
   * Makes a plan.
   *
   * @param ending the symbols that may end in the block
   * @param starting the symbols that may start there
   * @param possible by prefix, whether each of its symbols may occur somewhere
   */
  Plan(ChartGrammar grammar, BitSet ending, BitSet starting, boolean[] possible) {
    Layout layout = grammar.layout;
    live = new boolean[layout.emptyPrefix + 1];
    live[layout.emptyPrefix] = true;
    IntArrayList slots = new IntArrayList();
    IntArrayList prefixes = new IntArrayList();
    for (int y = ending.nextSetBit(0); y >= 0; y = ending.nextSetBit(y + 1)) {
      int first = layout.firstSlot[y];
      System.arraycopy(possible, first, live, first, layout.firstHook[y] - first);
      addRange(slots, first, layout.firstSlot[y + 1]);
      addRange(prefixes, first, layout.firstHook[y]);
    }
    liveSlots = slots.toArray();
    livePrefixes = prefixes.toArray();

    firstCopy = new int[layout.hookLevel + 1];
    IntArrayList copies = new IntArrayList(layout.emptyPrefix);
    for (int level = 0; level < layout.hookLevel; level++) {
      for (int i = layout.runsByLevel.start(level); i < layout.runsByLevel.end(level); i++) {
        addCopies(layout, layout.runsByLevel.item(i), starting, copies);
      }
      firstCopy[level + 1] = copies.size();
    }
    copyTo = copies.toArray();
    copyFrom = new int[copyTo.length];
    Arrays.setAll(copyFrom, i -> layout.parents[copyTo[i]]);
    hookMaps = grammar.hookTerms.select(starting, live);

    heads = grammar.hookTerms.heads(ending);
  }

  /** Returns the hooks that {@link #hookMaps} set, in order. */
  int[] hooks() {
    return hooks.get();
  }

  private int[] listHooks() {
    BitSet targets = new BitSet(live.length);
    for (SparseMap map : hookMaps) {
      for (int hook : map.targets) {
        targets.set(hook);
      }
    }
    int[] listed = new int[targets.cardinality()];
    for (int i = 0, hook = targets.nextSetBit(0); hook >= 0; hook = targets.nextSetBit(hook + 1)) {
      listed[i++] = hook;
    }
    return listed;
  }

  private static void addRange(IntArrayList ranges, int first, int end) {
    if (!ranges.isEmpty() && ranges.get(ranges.size() - 1) == first) {
      ranges.set(ranges.size() - 1, end);
    } else if (first < end) {
      ranges.add(first, end);
    }
  }

  private void addCopies(Layout layout, int run, BitSet starting, IntArrayList copies) {
    if (starting.get(layout.lastSymbols[layout.runStarts[run]])) {
      int[] buffer = copies.buffer;
      int size = copies.size();
      for (int slot = layout.runStarts[run]; slot < layout.runStarts[run + 1]; slot++) {
        buffer[size] = slot;
        size += live[layout.parents[slot]] ? 1 : 0;
      }
      copies.elementsCount = size;
    }
  }
}
