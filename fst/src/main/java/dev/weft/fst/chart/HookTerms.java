package dev.weft.fst.chart;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The terms of (wait) for hooks and of (heads), each in two parts. Those made of phrases alone can
 * count at any position, so all plans share them; in a latent-variable grammar they are most. The
 * others hold a symbol that only a word can be, and each plan picks those that it needs. Immutable.
 */
final class HookTerms {
  /** In rows this long, a least cost is found sooner by trying the cheapest rules first. */
  private static final int LONG_ROW = 10;

  private final Layout layout;
  private final SparseMap phrasal;
  private final SparseMap lexical;
  private final SparseMap phrasalHeads;
  private final double one;

  /** The hooks that have phrasal terms. */
  private final BitSet shared = new BitSet();

  /** By symbol: the first row of {@link #lexical} whose hook ends in it, or in a later one. */
  private final int[] firstRow;

  /** Divides all terms, whose rows must be in the order of their hooks. */
  HookTerms(Layout layout, Kernel kernel, SparseMap all) {
    this.layout = layout;
    boolean[] ofPhrases = layout.prefixesOf(layout.hookHeads);
    SparseMap.Builder phrases = new SparseMap.Builder();
    SparseMap.Builder others = new SparseMap.Builder();
    for (int row = 0; row < all.targets.length; row++) {
      int hook = all.targets[row];
      boolean endsInPhrase = layout.hookHeads.get(layout.lastSymbols[hook]);
      for (int term = all.firstTerm[row]; term < all.firstTerm[row + 1]; term++) {
        boolean isPhrasal = endsInPhrase && ofPhrases[all.sources[term]];
        (isPhrasal ? phrases : others).add(hook, all.sources[term], all.factors[term]);
      }
    }
    phrasal =
        kernel.picksBest() && phrases.meanLength() >= LONG_ROW
            ? phrases.sorted()
            : phrases.inAnyOrder(false);
    lexical = others.inOrder();
    Arrays.stream(phrasal.targets).forEach(shared::set);
    firstRow = new int[layout.symbols + 1];
    Arrays.setAll(
        firstRow,
        symbol -> {
          int found = Arrays.binarySearch(lexical.targets, layout.firstSlot[symbol]);
          return found < 0 ? ~found : found;
        });
    one = kernel.one;
    SparseMap.Builder heads = new SparseMap.Builder();
    for (int i = 0; i < layout.hooksByHead.size(); i++) {
      int hook = layout.hooksByHead.item(i);
      if (layout.hookHeads.get(layout.lastSymbols[hook])) {
        heads.add(layout.parents[hook], hook, one);
      }
    }
    phrasalHeads = heads.inAnyOrder(false);
  }

  /** Returns the maps of (heads) to apply in turn where the phrases and some other symbols end. */
  SparseMap[] heads(BitSet ending) {
    BitSet words = (BitSet) ending.clone();
    words.andNot(layout.hookHeads);
    SparseMap.Builder added = new SparseMap.Builder();
    for (int y = words.nextSetBit(0); y >= 0; y = words.nextSetBit(y + 1)) {
      for (int hook = layout.firstHook[y]; hook < layout.firstSlot[y + 1]; hook++) {
        added.add(layout.parents[hook], hook, one);
      }
    }
    return new SparseMap[] {phrasalHeads, added.inAnyOrder(true)};
  }

  /** Returns the maps to apply in turn where some symbols start, and some prefixes are live. */
  SparseMap[] select(BitSet starting, boolean[] live) {
    if (starting.isEmpty()) {
      return new SparseMap[0];
    }
    SparseMap.Builder added = new SparseMap.Builder();
    SparseMap.Builder alone = new SparseMap.Builder();
    for (int y = starting.nextSetBit(0);
        y >= 0 && y < layout.symbols;
        y = starting.nextSetBit(y + 1)) {
      for (int row = firstRow[y]; row < firstRow[y + 1]; row++) {
        select(row, live, shared.get(lexical.targets[row]) ? added : alone);
      }
    }
    return new SparseMap[] {phrasal, added.inAnyOrder(true), alone.inAnyOrder(false)};
  }

  private void select(int row, boolean[] live, SparseMap.Builder into) {
    int[] sources = lexical.sources;
    for (int term = lexical.firstTerm[row], end = lexical.firstTerm[row + 1]; term < end; term++) {
      if (live[sources[term]]) {
        into.add(lexical.targets[row], sources[term], lexical.factors[term]);
      }
    }
  }

  /** Returns the number of terms that a plan may copy. */
  int mostSelected() {
    return lexical.sources.length;
  }
}
