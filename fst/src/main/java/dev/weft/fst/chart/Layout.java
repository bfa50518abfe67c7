package dev.weft.fst.chart;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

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
    terminalSymbols = new int[grammar.terminals().size()];
    Arrays.fill(terminalSymbols, -1);
    IntPredicate isWord = r -> useful.get(r) && grammar.length(r) == 1 && grammar.symbol(r, 0) < 0;
    int symbolCount = grammar.nonterminals().size();
    // Slots are first numbered as they come. A hook's key has its head's complement for a parent.
    LongIntHashMap ids = new LongIntHashMap();
    LongArrayList keys = new LongArrayList();
    int[] hooks = new int[grammar.rules()];
    int[] before = new int[grammar.rules()];
    Arrays.fill(hooks, -1);
    for (int r : useful.stream().filter(isWord.negate()).toArray()) {
      for (int i = 0; i < grammar.length(r); i++) {
        int symbol = grammar.symbol(r, i);
        if (symbol < 0 && terminalSymbols[~symbol] < 0) {
          terminalSymbols[~symbol] = symbolCount++;
        }
        before[r] = hooks[r];
        long key =
            Pairs.of(
                i == grammar.length(r) - 1 ? ~grammar.head(r) : before[r] + 1, symbolOf(symbol));
        if (ids.putIfAbsent(key, keys.size())) {
          keys.add(key);
        }
        hooks[r] = ids.get(key);
        hookHeads.set(grammar.head(r));
      }
    }
    symbols = symbolCount;
    emptyPrefix = keys.size();
    Groups order =
        new Groups(
            2 * symbols, keys.size(), s -> 2 * Pairs.low(keys.get(s)) + (keys.get(s) < 0 ? 1 : 0));
    int[] places = new int[keys.size() + 1];
    places[0] = emptyPrefix;
    IntStream.range(0, keys.size()).forEach(slot -> places[order.item(slot) + 1] = slot);
    firstSlot = IntStream.rangeClosed(0, symbols).map(y -> order.start(2 * y)).toArray();
    firstHook = IntStream.range(0, symbols).map(y -> order.end(2 * y)).toArray();
    lastSymbols =
        IntStream.range(0, emptyPrefix)
            .map(slot -> Pairs.low(keys.get(order.item(slot))))
            .toArray();
    parents =
        IntStream.range(0, emptyPrefix)
            .map(slot -> Pairs.high(keys.get(order.item(slot))))
            .map(p -> p < 0 ? ~p : places[p])
            .toArray();
    prefixes =
        IntStream.range(0, emptyPrefix)
            .filter(s -> keys.get(s) >= 0)
            .map(s -> places[s + 1])
            .toArray();
    rulePrefixes = Arrays.stream(before).map(s -> s < keys.size() ? places[s + 1] : 0).toArray();
    rulesByHook =
        new Groups(emptyPrefix, hooks.length, r -> hooks[r] < 0 ? -1 : places[hooks[r] + 1]);
    hooksByHead =
        new Groups(
            symbols,
            emptyPrefix,
            slot -> slot >= firstHook[lastSymbols[slot]] ? parents[slot] : -1);
    rulesByWord =
        new Groups(
            terminalSymbols.length, hooks.length, r -> isWord.test(r) ? ~grammar.symbol(r, 0) : -1);
    emptyRulesByHead =
        new Groups(
            symbols,
            hooks.length,
            r -> useful.get(r) && grammar.length(r) == 0 ? grammar.head(r) : -1);
  }

  /** Returns the chart's symbol for one in a rule's body. */
  int symbolOf(int bodySymbol) {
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

  /** Visits each rule that is in a hook, after the hook. */
  void forEachHookedRule(Trace.Visitor visitor) {
    for (int hook = 0; hook < emptyPrefix; hook++) {
      for (int i = rulesByHook.start(hook); i < rulesByHook.end(hook); i++) {
        visitor.visit(hook, rulesByHook.item(i));
      }
    }
  }
}
