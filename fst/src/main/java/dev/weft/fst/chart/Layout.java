package dev.weft.fst.chart;

import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * Where each part of a grammar lies in the array that holds one span. Immutable.
 *
 * <p>The chart's symbols are the nonterminals, then the terminals that stand in rules longer than
 * one. A slot is something that a symbol completes: a proper prefix of right-hand sides, shared by
 * all heads, or a hook, which is all the rules of one head that end in that symbol. The slots of
 * one symbol are consecutive, prefixes first, so joining two spans is a dense loop for each symbol.
 *
 * <p>A span's array holds the slots, then the empty prefix, then each symbol's weight from smaller
 * spans, then each symbol's whole weight.
 */
public final class Layout {
  final IntGrammar grammar;
  final int symbols;

  /** The number of slots, which is also the place of the empty prefix. */
  final int emptyPrefix;

  /** By terminal: its symbol, or -1. */
  final int[] terminalSymbols;

  /** By symbol: its first slot, and its first hook. */
  final int[] firstSlot;

  final int[] firstHook;

  /** By slot: its last symbol. */
  final int[] lastSymbols;

  /** By slot: the prefix that a prefix extends, or the head of a hook. */
  final int[] parents;

  /** The prefixes, each after the one it extends. */
  final int[] prefixes;

  /** By rule in a hook: the prefix before its last symbol. */
  final int[] rulePrefixes;

  /** The heads of the hooks: the symbols that can cover more than a word. */
  final BitSet hookHeads = new BitSet();

  final Groups rulesByHook;
  final Groups hooksByHead;

  /** The rules whose whole body is one terminal. */
  final Groups rulesByWord;

  final Groups emptyRulesByHead;

  /** Lays out a grammar's useful rules, in linear time. */
  public Layout(IntGrammar grammar) {
    this.grammar = grammar;
    BitSet useful = grammar.usefulRules();
    IntPredicate isWord = r -> useful.get(r) && grammar.length(r) == 1 && grammar.symbol(r, 0) < 0;
    int[] hooked = useful.stream().filter(r -> grammar.length(r) > 0 && !isWord.test(r)).toArray();
    terminalSymbols = new int[grammar.terminals().size()];
    Arrays.fill(terminalSymbols, -1);
    int symbolCount = grammar.nonterminals().size();
    for (int rule : hooked) {
      hookHeads.set(grammar.head(rule));
      for (int i = 0; i < grammar.length(rule); i++) {
        if (symbolOf(grammar.symbol(rule, i)) < 0) {
          terminalSymbols[~grammar.symbol(rule, i)] = symbolCount++;
        }
      }
    }
    symbols = symbolCount;
    Slots slots = new Slots(grammar, hooked, symbols, this::symbolOf);
    emptyPrefix = slots.count();
    firstSlot = table(symbols + 1, slots::firstSlot);
    firstHook = table(symbols, slots::firstHook);
    lastSymbols = table(emptyPrefix, slots::lastSymbol);
    parents = table(emptyPrefix, slots::parent);
    prefixes = slots.prefixes();
    rulePrefixes = table(grammar.rules(), slots::prefixOf);
    rulesByHook = new Groups(emptyPrefix, grammar.rules(), slots::hookOf);
    hooksByHead =
        new Groups(
            symbols,
            emptyPrefix,
            slot -> slot >= firstHook[lastSymbols[slot]] ? parents[slot] : -1);
    rulesByWord =
        new Groups(
            terminalSymbols.length,
            grammar.rules(),
            r -> isWord.test(r) ? ~grammar.symbol(r, 0) : -1);
    emptyRulesByHead =
        new Groups(
            symbols,
            grammar.rules(),
            r -> useful.get(r) && grammar.length(r) == 0 ? grammar.head(r) : -1);
  }

  private static int[] table(int size, IntUnaryOperator entry) {
    int[] table = new int[size];
    Arrays.setAll(table, entry);
    return table;
  }

  /** Returns the chart's symbol for one in a rule's body. */
  private int symbolOf(int bodySymbol) {
    return bodySymbol < 0 ? terminalSymbols[~bodySymbol] : bodySymbol;
  }

  /** Returns the place of a symbol's weight from smaller spans and from words. */
  int seed(int symbol) {
    return emptyPrefix + 1 + symbol;
  }

  /** Returns the place of a symbol's whole weight. */
  int whole(int symbol) {
    return seed(symbols) + symbol;
  }

  /** Returns the length of a span's array. */
  int size() {
    return whole(symbols);
  }

  int slotCount(int symbol) {
    return firstSlot[symbol + 1] - firstSlot[symbol];
  }

  /** Visits each hook with each of its rules. */
  void forEachHookedRule(BiConsumer<Integer, Integer> visitor) {
    for (int hook = 0; hook < emptyPrefix; hook++) {
      for (int i = rulesByHook.start(hook); i < rulesByHook.end(hook); i++) {
        visitor.accept(hook, rulesByHook.item(i));
      }
    }
  }
}
