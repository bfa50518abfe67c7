package dev.weft.fst.words;

import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import java.util.Arrays;
import java.util.BitSet;

/**
 * What a terminal can be to the chart. The chart's symbols are the nonterminals, and then the
 * terminals that stand beside other symbols in some rule. Immutable.
 */
public final class WordRules {
  final IntGrammar grammar;

  /** By terminal: the useful rules whose whole body it is. */
  final Groups byTerminal;

  private final int[] terminalSymbols;
  private final int symbols;

  /** Sorts out some rules of a grammar, in linear time. */
  public WordRules(IntGrammar grammar, BitSet useful) {
    this.grammar = grammar;
    terminalSymbols = new int[grammar.terminals().size()];
    Arrays.fill(terminalSymbols, -1);
    int count = grammar.nonterminals().size();
    for (int rule = useful.nextSetBit(0); rule >= 0; rule = useful.nextSetBit(rule + 1)) {
      for (int i = 0; i < grammar.length(rule) && !isWord(rule); i++) {
        if (symbolOf(grammar.symbol(rule, i)) < 0) {
          terminalSymbols[~grammar.symbol(rule, i)] = count++;
        }
      }
    }
    symbols = count;
    byTerminal =
        new Groups(
            terminalSymbols.length,
            grammar.rules(),
            rule -> useful.get(rule) && isWord(rule) ? ~grammar.symbol(rule, 0) : -1);
  }

  /** Tells whether a rule's whole body is one terminal. */
  public boolean isWord(int rule) {
    return grammar.length(rule) == 1 && grammar.symbol(rule, 0) < 0;
  }

  /** Returns the number of the chart's symbols. */
  public int symbols() {
    return symbols;
  }

  /** Returns the chart's symbol for one in a rule's body, or -1. */
  public int symbolOf(int bodySymbol) {
    return bodySymbol < 0 ? terminalSymbols[~bodySymbol] : bodySymbol;
  }
}
