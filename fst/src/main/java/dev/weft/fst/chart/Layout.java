package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import dev.weft.core.util.PairIds;
import dev.weft.fst.words.WordRules;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Numbers a grammar's slots. Immutable.
 *
 * <p>Those that end in one symbol are consecutive, so (multiply) is a dense loop for each symbol.
 * Among them prefixes come first, by length. A slot's <i>level</i> is its length less one, or for a
 * hook the last level; (wait) reads only lower levels. A <i>run</i> is the slots that share both a
 * last symbol and a level.
 */
public final class Layout {
  final IntGrammar grammar;
  final WordRules words;
  final int symbols;

  /** The number of slots, which is also the number of the empty prefix. */
  final int emptyPrefix;

  /** The level of the hooks. */
  final int hookLevel;

  /** By symbol: its first slot, and its first hook. */
  final int[] firstSlot;

  final int[] firstHook;

  /** By symbol: the end of its slots, and of its first prefix if it has one. */
  final int[] endOfSlots;

  final int[] endOfFirstPrefix;

  /** By slot: its last symbol. */
  final int[] lastSymbols;

  /** By slot: the prefix that a prefix extends, or the head of a hook. */
  final int[] parents;

  /** The slots of each level, in order. */
  final Groups slotsByLevel;

  /** Run i starts at the slot {@code runStarts[i]}, and ends where the next starts. */
  final int[] runStarts;

  final Groups runsByLevel;

  /** By rule in a hook: the prefix before its last symbol. */
  final int[] rulePrefixes;

  /** The heads of the hooks: the symbols that can cover more than a word. */
  final BitSet hookHeads = new BitSet();

  final Groups rulesByHook;
  final Groups hooksByHead;
  final Groups emptyRulesByHead;

  /** The slots in order of discovery. A hook's length is -1, and so is the empty prefix's id. */
  private static final class Found {
    final PairIds ids = new PairIds(2);
    final IntArrayList lastSymbols = new IntArrayList();
    final IntArrayList parents = new IntArrayList();
    final IntArrayList lengths = new IntArrayList();

    int slot(int symbol, int parent, int length) {
      int id = ids.id(symbol, 2 * parent + (length < 0 ? 1 : 0));
      if (id == lengths.size()) {
        lastSymbols.add(symbol);
        parents.add(parent);
        lengths.add(length);
      }
      return id;
    }
  }

  /** Lays out a grammar's useful rules, in linear time. */
  public Layout(IntGrammar grammar) {
    this.grammar = grammar;
    BitSet useful = grammar.usefulRules();
    words = new WordRules(grammar, useful);
    symbols = words.symbols();
    Found found = new Found();
    int[] hooks = table(grammar.rules(), rule -> -1);
    int[] beforeLast = hooks.clone();
    int longest = 0;
    for (int rule = useful.nextSetBit(0); rule >= 0; rule = useful.nextSetBit(rule + 1)) {
      int last = grammar.length(rule) - 1;
      if (last >= 0 && !words.isWord(rule)) {
        for (int i = 0; i < last; i++) {
          beforeLast[rule] = found.slot(symbol(rule, i), beforeLast[rule], i + 1);
        }
        hooks[rule] = found.slot(symbol(rule, last), grammar.head(rule), -1);
        hookHeads.set(grammar.head(rule));
        longest = Math.max(longest, last);
      }
    }
    hookLevel = longest;
    emptyPrefix = found.lengths.size();

    IntUnaryOperator level =
        id -> found.lengths.get(id) < 0 ? hookLevel : found.lengths.get(id) - 1;
    Groups byLevel = new Groups(hookLevel + 1, emptyPrefix, level);
    Groups bySymbol = new Groups(symbols, emptyPrefix, i -> found.lastSymbols.get(byLevel.item(i)));
    int[] ids = table(emptyPrefix, slot -> byLevel.item(bySymbol.item(slot)));
    int[] slots = new int[emptyPrefix + 1]; // By id plus one.
    slots[0] = emptyPrefix;
    IntStream.range(0, emptyPrefix).forEach(slot -> slots[ids[slot] + 1] = slot);
    int[] levels = table(emptyPrefix, slot -> level.applyAsInt(ids[slot]));

    firstSlot = table(symbols + 1, bySymbol::start);
    firstHook = table(symbols, y -> firstAt(levels, y));
    endOfSlots = table(symbols, bySymbol::end);
    endOfFirstPrefix = table(symbols, y -> Math.min(firstSlot[y] + 1, firstHook[y]));
    lastSymbols = table(emptyPrefix, slot -> found.lastSymbols.get(ids[slot]));
    parents = table(emptyPrefix, slot -> found.parents.get(ids[slot]));
    Arrays.setAll(parents, slot -> isHook(slot) ? parents[slot] : slots[parents[slot] + 1]);
    slotsByLevel = new Groups(hookLevel + 1, emptyPrefix, slot -> levels[slot]);
    runStarts =
        IntStream.rangeClosed(0, emptyPrefix)
            .filter(
                s ->
                    s == emptyPrefix
                        || s == firstSlot[lastSymbols[s]]
                        || levels[s] != levels[s - 1])
            .toArray();
    runsByLevel = new Groups(hookLevel + 1, runStarts.length - 1, run -> levels[runStarts[run]]);

    rulePrefixes = table(grammar.rules(), rule -> slots[beforeLast[rule] + 1]);
    rulesByHook =
        new Groups(emptyPrefix, grammar.rules(), r -> hooks[r] < 0 ? -1 : slots[hooks[r] + 1]);
    hooksByHead = new Groups(symbols, emptyPrefix, slot -> isHook(slot) ? parents[slot] : -1);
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

  private int firstAt(int[] levels, int symbol) {
    int slot = firstSlot[symbol];
    while (slot < firstSlot[symbol + 1] && levels[slot] < hookLevel) {
      slot++;
    }
    return slot;
  }

  /** Returns the chart's symbol at a place in a rule's body. */
  int symbol(int rule, int place) {
    return words.symbolOf(grammar.symbol(rule, place));
  }

  /** Tells by prefix, the empty one too, whether it is made of some symbols alone. */
  boolean[] prefixesOf(BitSet allowed) {
    boolean[] within = new boolean[emptyPrefix + 1];
    within[emptyPrefix] = true;
    for (int i = 0; i < slotsByLevel.start(hookLevel); i++) {
      int prefix = slotsByLevel.item(i);
      within[prefix] = within[parents[prefix]] && allowed.get(lastSymbols[prefix]);
    }
    return within;
  }

  boolean isHook(int slot) {
    return slot >= firstHook[lastSymbols[slot]];
  }

  boolean endsInPhrase(int slot) {
    return hookHeads.get(lastSymbols[slot]);
  }

  public WordRules words() {
    return words;
  }

  public int slots() {
    return emptyPrefix;
  }
}
