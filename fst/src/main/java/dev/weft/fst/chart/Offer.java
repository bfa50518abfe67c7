package dev.weft.fst.chart;

import dev.weft.core.util.Groups;
import java.util.Arrays;

/**
 * How a span's prefixes are set out for the slots of one symbol. A prefix's slot takes the prefix
 * that it extends, and a hook sums its rules. Only prefixes that can be other than zero are
 * visited.
 */
final class Offer {
  /**
   * Slot {@code copyTo[i]} takes prefix {@code copyFrom[i]}. Slots count from the symbol's first.
   */
  private final int[] copyFrom;

  private final int[] copyTo;

  /** Slot {@code hooks[h]} sums the terms from {@code firstTerm[h]} up to the next hook's first. */
  final int[] hooks;

  final int[] firstTerm;

  /** By term: its prefix, and its rule's weight. */
  final int[] prefixes;

  final double[] factors;

  /** Plans for the spans in which only some prefixes are live. */
  Offer(Model model, int symbol, boolean[] live) {
    Layout layout = model.layout;
    int first = layout.firstSlot[symbol];
    int firstHook = layout.firstHook[symbol];
    int end = layout.firstSlot[symbol + 1];
    int[] from = new int[firstHook - first];
    int[] to = new int[from.length];
    int copies = 0;
    for (int slot = first; slot < firstHook; slot++) {
      from[copies] = layout.parents[slot];
      to[copies] = slot - first;
      copies += live[layout.parents[slot]] ? 1 : 0;
    }
    copyFrom = Arrays.copyOf(from, copies);
    copyTo = Arrays.copyOf(to, copies);
    Groups rules = layout.rulesByHook;
    int[] used = new int[end - firstHook];
    firstTerm = new int[used.length + 1];
    prefixes = new int[rules.start(end) - rules.start(firstHook)];
    factors = new double[prefixes.length];
    int count = 0;
    for (int hook = firstHook, terms = 0; hook < end; hook++) {
      for (int i = rules.start(hook); i < rules.end(hook); i++) {
        prefixes[terms] = layout.rulePrefixes[rules.item(i)];
        factors[terms] = model.ruleValues[rules.item(i)];
        terms += live[prefixes[terms]] ? 1 : 0;
      }
      if (terms > firstTerm[count]) {
        used[count++] = hook - first;
        firstTerm[count] = terms;
      }
    }
    hooks = Arrays.copyOf(used, count);
  }

  /** Overwrites the live slots. The others must be zero already. */
  void setOut(Kernel kernel, double[] span, double[] slots) {
    for (int i = 0; i < copyTo.length; i++) {
      slots[copyTo[i]] = span[copyFrom[i]];
    }
    kernel.sumHooks(this, span, slots);
  }
}
