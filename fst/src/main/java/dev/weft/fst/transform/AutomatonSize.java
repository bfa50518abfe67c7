package dev.weft.fst.transform;

import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;

/**
 * A lower bound on the arcs that {@link Automata} makes, found in linear time, so that an
 * exponential automaton is refused before it is begun.
 *
 * <p>A nonterminal is copied for each state that it leads to. Within one rule those states differ,
 * and before a terminal the state is new, so such copies are never shared.
 */
final class AutomatonSize {
  private AutomatonSize() {}

  /** Takes a trim grammar, its rules by head, and its sets of mutually recursive nonterminals. */
  static double atLeast(IntGrammar grammar, Groups rulesByHead, Components sets) {
    double[] arcs = new double[grammar.nonterminals().size()];
    for (int rank = 0; rank < arcs.length; rank++) {
      int head = sets.node(rank);
      double mostShared = 0;
      for (int rule : rulesByHead.items(head)) {
        double shared = 0;
        boolean beforeTerminal = false;
        for (int i = grammar.length(rule) - 1; i >= 0; i--) {
          int symbol = grammar.symbol(rule, i);
          double copy =
              symbol < 0 || sets.componentOf(symbol) == sets.componentOf(head) ? 0 : arcs[symbol];
          arcs[head] += beforeTerminal ? copy : 0;
          shared += beforeTerminal ? 0 : copy;
          beforeTerminal |= symbol < 0;
        }
        arcs[head]++;
        mostShared = Math.max(mostShared, shared);
      }
      arcs[head] += mostShared;
    }
    return arcs[0];
  }
}
