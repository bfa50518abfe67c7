package dev.weft.fst.chart;

import dev.weft.core.solve.Entries;
import dev.weft.fst.words.WordGraph;
import java.util.BitSet;

/**
 * Finds the slots that the words after a position can complete, in a chart without loops. Sets of
 * slots are bits in longs.
 *
 * <p>A slot is <i>wanted</i> at k if its last symbol starts at k, and it is a hook or is useful
 * where that symbol may end. A prefix is <i>useful</i> at k if a slot that is wanted there waits
 * for it.
 */
final class Lookahead {
  /** By position. */
  final long[][] wanted;

  final long[][] useful;

  /** By position: the last one that a word leads to. */
  final int[] reach;

  private final Plans plans;
  private final Layout layout;
  private final int[] rulePrefixes;
  private final WordGraph graph;

  /** The prefixes that are useful at some position so far. */
  private final long[] usefulLater;

  /** The first position that is worked out. */
  private int first;

  Lookahead(Chart chart) {
    graph = chart.graph;
    plans = chart.plans;
    layout = chart.grammar.layout;
    rulePrefixes = chart.grammar.hooks.sources;
    first = graph.positions();
    reach = new int[graph.positions()];
    wanted = new long[graph.positions()][];
    useful = new long[graph.positions()][];
    usefulLater = noSlots();
  }

  private long[] noSlots() {
    return new long[layout.emptyPrefix / Long.SIZE + 1];
  }

  /** Works out the positions from one on, once the chart has all spans that start there. */
  void goBackTo(int position) {
    while (first > position) {
      first--;
      add(first, plans.starting(first));
    }
  }

  private void add(int position, BitSet starting) {
    long[] afterWord = noSlots();
    Entries words = graph.words(position);
    for (int w = 0; w < words.size(); w++) {
      reach[position] = words.index(w) / layout.symbols;
      addAll(afterWord, useful[reach[position]]);
    }
    wanted[position] = noSlots();
    useful[position] = noSlots();
    for (int y = starting.nextSetBit(0); y >= 0; y = starting.nextSetBit(y + 1)) {
      want(
          y, layout.hookHeads.get(y) ? usefulLater : afterWord, wanted[position], useful[position]);
    }
    addAll(usefulLater, useful[position]);
  }

  private void want(int symbol, long[] usefulAfter, long[] slots, long[] prefixes) {
    int[] parents = layout.parents;
    for (int slot = layout.firstSlot[symbol]; slot < layout.firstHook[symbol]; slot++) {
      long bit = usefulAfter[slot >> 6] >>> slot & 1;
      slots[slot >> 6] |= bit << slot;
      prefixes[parents[slot] >> 6] |= bit << parents[slot];
    }
    for (int hook = layout.firstHook[symbol]; hook < layout.endOfSlots[symbol]; hook++) {
      slots[hook >> 6] |= 1L << hook;
    }
    int end = layout.rulesByHook.start(layout.endOfSlots[symbol]);
    for (int term = layout.rulesByHook.start(layout.firstHook[symbol]); term < end; term++) {
      prefixes[rulePrefixes[term] >> 6] |= 1L << rulePrefixes[term];
    }
  }

  private static void addAll(long[] to, long[] slots) {
    for (int i = 0; i < to.length; i++) {
      to[i] |= slots[i];
    }
  }
}
