package dev.weft.fst.chart;

import dev.weft.core.util.Groups;
import java.util.Arrays;

/**
 * The terms of (wait) by the prefix that they read: the longer prefixes, and the rules. Immutable.
 */
final class Continuations {
  /** By prefix: its first term. */
  final int[] first;

  /** By term: the slot that it adds to, and with what factor. */
  final int[] slots;

  final double[] factors;

  Continuations(ChartGrammar grammar) {
    Layout layout = grammar.layout;
    SparseMap rules = grammar.hooks;
    int count = layout.emptyPrefix;
    int[] hooks = new int[rules.sources.length];
    for (int row = 0; row < rules.targets.length; row++) {
      Arrays.fill(hooks, rules.firstTerm[row], rules.firstTerm[row + 1], rules.targets[row]);
    }
    Groups byPrefix =
        new Groups(
            count + 1,
            count + hooks.length,
            i -> i >= count ? rules.sources[i - count] : layout.isHook(i) ? -1 : layout.parents[i]);
    first = new int[count + 1];
    Arrays.setAll(first, byPrefix::start);
    slots = new int[byPrefix.size()];
    factors = new double[slots.length];
    for (int term = 0; term < slots.length; term++) {
      int i = byPrefix.item(term);
      slots[term] = i < count ? i : hooks[i - count];
      factors[term] = i < count ? grammar.kernel.one : rules.factors[i - count];
    }
  }
}
