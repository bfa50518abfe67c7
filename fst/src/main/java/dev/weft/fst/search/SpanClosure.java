package dev.weft.fst.search;

import dev.weft.fst.plan.Declined;
import org.jspecify.annotations.Nullable;

/**
 * The rules of {@link GrammarBounds} that stay within one span: those of one symbol, and those
 * whose other symbol lies in a loop at the span's first or last state. Immutable.
 */
final class SpanClosure {
  private static final int MOST_ROUNDS = 300;

  private final BinaryGrammar grammar;
  private final double[] nothing;

  SpanClosure(BinaryGrammar grammar, double[] nothing) {
    this.grammar = grammar;
    this.nothing = nothing;
  }

  static void requireFew(int rounds) {
    if (rounds > MOST_ROUNDS) {
      throw new Declined("a cycle of the grammar alone may gain");
    }
  }

  /**
   * With one state at each end, a pass over the longer rules is complete unless one of the others
   * then gains.
   */
  void settle(double[] here, double @Nullable [] first, double @Nullable [] last, boolean inwards) {
    applyUnary(here, inwards);
    if (first == null && last == null) {
      return;
    }
    for (int round = 0; ; round++) {
      requireFew(round);
      if (inwards) {
        joinLoops(here, first != null ? first : nothing, last != null ? last : nothing);
      } else {
        partLoops(here, first != null ? first : nothing, last != null ? last : nothing);
      }
      if (!applyUnary(here, inwards)) {
        return;
      }
    }
  }

  private void joinLoops(double[] here, double[] first, double[] last) {
    int[] lefts = grammar.lefts;
    int[] rights = grammar.rights;
    int[] heads = grammar.heads;
    for (int r = 0; r < heads.length; r++) {
      here[heads[r]] =
          GrammarBounds.least(
              here[heads[r]],
              GrammarBounds.least(
                  first[lefts[r]] + here[rights[r]], here[lefts[r]] + last[rights[r]]));
    }
  }

  private void partLoops(double[] here, double[] first, double[] last) {
    int[] lefts = grammar.lefts;
    int[] rights = grammar.rights;
    int[] heads = grammar.heads;
    for (int r = heads.length - 1; r >= 0; r--) {
      double around = here[heads[r]];
      here[lefts[r]] = GrammarBounds.least(here[lefts[r]], around + last[rights[r]]);
      GrammarBounds.lower(here, rights[r], around + first[lefts[r]]);
    }
  }

  /** Applies the rules of one symbol until none gains, and tells whether any did. */
  boolean applyUnary(double[] here, boolean inwards) {
    int[] from = inwards ? grammar.bodies : grammar.bySymbol.heads;
    int[] to = inwards ? grammar.bySymbol.heads : grammar.bodies;
    boolean changed = inwards && apply(here, from, to, grammar.chainRules, from.length);
    for (int round = 0; apply(here, from, to, 0, grammar.chainRules); round++) {
      requireFew(round);
      changed = true;
    }
    return (!inwards && apply(here, from, to, grammar.chainRules, from.length)) || changed;
  }

  private boolean apply(double[] here, int[] from, int[] to, int first, int end) {
    double[] costs = grammar.bySymbol.costs;
    boolean changed = false;
    for (int r = first; r < end; r++) {
      changed |= GrammarBounds.lower(here, to[r], here[from[r]] + costs[r]);
    }
    return changed;
  }
}
