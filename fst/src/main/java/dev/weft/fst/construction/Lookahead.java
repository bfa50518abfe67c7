package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Pairs;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Which terminals can start each nonterminal, and which can follow it. Immutable.
 *
 * <p>A set is a row of bits, where bit 0 is the end of the string. In a large grammar terminals
 * share bits, which only makes the sets larger: they serve to skip items that cannot be useful.
 */
final class Lookahead {
  private static final int MOST_WORDS_PER_SET = 32;
  private static final int MOST_WORDS = 1 << 20;

  private final int width;
  private final boolean[] nullable;
  private final long[] first;
  private final long[] follow;

  Lookahead(IntGrammar grammar) {
    int size = grammar.nonterminals().size();
    width =
        Math.max(
            1,
            Math.min(
                grammar.terminals().size() / 64 + 1,
                Math.min(MOST_WORDS_PER_SET, MOST_WORDS / size)));
    nullable = nullable(grammar);
    first = new long[size * width];
    follow = new long[size * width];
    findFirst(grammar);
    findFollow(grammar);
  }

  /** Tells whether a nonterminal may start where one of some terminals is next; null means any. */
  boolean canStart(int nonterminal, int @Nullable [] next) {
    return nullable[nonterminal] || meets(first, nonterminal, next);
  }

  /**
   * Tells whether a nonterminal may end where one of some terminals is next, or perhaps the end.
   */
  boolean canEnd(int nonterminal, int @Nullable [] next, boolean orEnd) {
    return (orEnd && (follow[nonterminal * width] & 1) != 0) || meets(follow, nonterminal, next);
  }

  private boolean meets(long[] sets, int row, int @Nullable [] terminals) {
    for (int i = 0; i < (terminals == null ? width : terminals.length); i++) {
      long found =
          terminals == null
              ? sets[row * width + i] >>> (i == 0 ? 1 : 0)
              : sets[row * width + bit(terminals[i]) / 64] & (1L << bit(terminals[i]));
      if (found != 0) {
        return true;
      }
    }
    return false;
  }

  private int bit(int terminal) {
    return 1 + terminal % (64 * width - 1);
  }

  private void add(long[] sets, int row, int terminal) {
    sets[row * width + bit(terminal) / 64] |= 1L << bit(terminal);
  }

  private void addAll(long[] to, int toRow, long[] from, int fromRow) {
    for (int i = 0; i < width; i++) {
      to[toRow * width + i] |= from[fromRow * width + i];
    }
  }

  private static boolean[] nullable(IntGrammar grammar) {
    boolean[] nullable = new boolean[grammar.nonterminals().size()];
    int[] missing = new int[grammar.rules()];
    IntArrayList symbols = new IntArrayList();
    IntArrayList users = new IntArrayList();
    IntStack ready = new IntStack();
    for (int r = 0; r < missing.length; r++) {
      missing[r] = grammar.length(r);
      for (int i = 0; i < missing[r] && grammar.symbol(r, i) >= 0; i++) {
        symbols.add(grammar.symbol(r, i));
        users.add(r);
      }
      if (missing[r] == 0 && grammar.head(r) >= 0) {
        ready.push(r);
      }
    }
    Groups uses = new Groups(nullable.length, symbols.size(), symbols::get);
    while (!ready.isEmpty()) {
      int head = grammar.head(ready.pop());
      for (int i = uses.start(head); !nullable[head] && i < uses.end(head); i++) {
        if (--missing[users.get(uses.item(i))] == 0) {
          ready.push(users.get(uses.item(i)));
        }
      }
      nullable[head] = true;
    }
    return nullable;
  }

  private void findFirst(IntGrammar grammar) {
    LongArrayList includes = new LongArrayList();
    for (int r = 0; r < grammar.rules(); r++) {
      boolean open = true;
      for (int i = 0; open && i < grammar.length(r); i++) {
        int symbol = grammar.symbol(r, i);
        if (symbol < 0) {
          add(first, grammar.head(r), ~symbol);
        } else {
          includes.add(Pairs.of(grammar.head(r), symbol));
        }
        open = symbol >= 0 && nullable[symbol];
      }
    }
    close(first, includes);
  }

  private void findFollow(IntGrammar grammar) {
    LongArrayList includes = new LongArrayList();
    long[] after = new long[width];
    follow[0] = 1;
    for (int r = 0; r < grammar.rules(); r++) {
      Arrays.fill(after, 0);
      boolean last = true;
      for (int i = grammar.length(r) - 1; i >= 0; i--) {
        int symbol = grammar.symbol(r, i);
        if (symbol >= 0) {
          addAll(follow, symbol, after, 0);
          if (last) {
            includes.add(Pairs.of(symbol, grammar.head(r)));
          }
        }
        if (symbol < 0 || !nullable[symbol]) {
          Arrays.fill(after, 0);
          last = false;
        }
        if (symbol < 0) {
          add(after, 0, ~symbol);
        } else {
          addAll(after, 0, first, symbol);
        }
      }
    }
    close(follow, includes);
  }

  /** Makes the first set of each pair include the second. */
  private void close(long[] sets, LongArrayList includes) {
    IntUnaryOperator including = i -> Pairs.high(includes.get(i));
    Components order =
        Components.of(nullable.length, includes.size(), including, i -> Pairs.low(includes.get(i)));
    Groups byComponent =
        new Groups(order.count(), includes.size(), i -> order.componentOf(including.applyAsInt(i)));
    for (int c = 0; c < order.count(); c++) {
      int leader = order.node(order.start(c));
      for (int i = byComponent.start(c); i < byComponent.end(c); i++) {
        addAll(sets, leader, sets, Pairs.low(includes.get(byComponent.item(i))));
      }
      for (int rank = order.start(c); rank < order.start(c + 1); rank++) {
        addAll(sets, order.node(rank), sets, leader);
      }
    }
  }
}
