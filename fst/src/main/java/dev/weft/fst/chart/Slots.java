package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import dev.weft.core.util.PairIds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Finds the slots of a {@link Layout}, and numbers them by last symbol with prefixes before hooks.
 * While they are being found they have ids in order of discovery, and the empty prefix has id -1.
 */
final class Slots {
  private final PairIds ids = new PairIds(2);

  /** By id: the last symbol, and the id of the prefix before it or the head of a hook. */
  private final IntArrayList lastSymbols = new IntArrayList();

  private final IntArrayList parents = new IntArrayList();
  private final BitSet isHook = new BitSet();

  /** By rule: the id of its hook or -1, and that of the prefix before its last symbol. */
  private final int[] hooks;

  private final int[] beforeLast;
  private final Groups order;

  /** By id plus one: the slot's number. */
  private final int[] numbers;

  /**
   * Finds the slots of some rules, none of them empty, given the chart's symbol for each of theirs.
   */
  Slots(IntGrammar grammar, int[] rules, int symbols, IntUnaryOperator symbolOf) {
    hooks = new int[grammar.rules()];
    beforeLast = new int[grammar.rules()];
    Arrays.fill(hooks, -1);
    Arrays.fill(beforeLast, -1);
    for (int rule : rules) {
      int last = grammar.length(rule) - 1;
      for (int i = 0; i < last; i++) {
        beforeLast[rule] =
            find(symbolOf.applyAsInt(grammar.symbol(rule, i)), beforeLast[rule], false);
      }
      hooks[rule] = find(symbolOf.applyAsInt(grammar.symbol(rule, last)), grammar.head(rule), true);
    }
    order =
        new Groups(2 * symbols, count(), id -> 2 * lastSymbols.get(id) + (isHook.get(id) ? 1 : 0));
    numbers = new int[count() + 1];
    numbers[0] = count();
    IntStream.range(0, count()).forEach(slot -> numbers[order.item(slot) + 1] = slot);
  }

  private int find(int symbol, int parent, boolean hook) {
    int id = ids.id(symbol, 2 * parent + (hook ? 1 : 0));
    if (id == count()) {
      lastSymbols.add(symbol);
      parents.add(parent);
      isHook.set(id, hook);
    }
    return id;
  }

  int count() {
    return parents.size();
  }

  int firstSlot(int symbol) {
    return order.start(2 * symbol);
  }

  int firstHook(int symbol) {
    return order.end(2 * symbol);
  }

  int lastSymbol(int slot) {
    return lastSymbols.get(order.item(slot));
  }

  /** Returns the prefix that a prefix extends, or the head of a hook. */
  int parent(int slot) {
    int id = order.item(slot);
    return isHook.get(id) ? parents.get(id) : numbers[parents.get(id) + 1];
  }

  /** Returns the prefixes, each after the one it extends. */
  int[] prefixes() {
    return IntStream.range(0, count())
        .filter(id -> !isHook.get(id))
        .map(id -> numbers[id + 1])
        .toArray();
  }

  /** Returns a rule's hook, or -1. */
  int hookOf(int rule) {
    return hooks[rule] < 0 ? -1 : numbers[hooks[rule] + 1];
  }

  int prefixOf(int rule) {
    return numbers[beforeLast[rule] + 1];
  }
}
