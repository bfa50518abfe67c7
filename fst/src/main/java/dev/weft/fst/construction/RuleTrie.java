package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Pairs;
import java.util.Arrays;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Supplier;

/**
 * A grammar's right-hand sides, as one trie for each head. Immutable. Node n is the root for
 * nonterminal n, and symbols are as in {@link IntGrammar}.
 */
public final class RuleTrie {
  private static final int MANY_RULES = 10_000;

  private final IntGrammar grammar;
  private final Lookahead lookahead;
  private final Groups rules;

  /**
   * The links of node u, sorted by symbol and so terminals first, start at {@code firstLink[u]}.
   */
  private final int[] firstLink;

  /** By link: its symbol in the high half, and the node it leads to in the low half. */
  private final long[] links;

  /** Compiles a grammar, in about linear time. */
  public RuleTrie(IntGrammar grammar) {
    this.grammar = grammar;
    Supplier<Lookahead> work = () -> new Lookahead(grammar);
    Supplier<Lookahead> sets = isLarge(grammar) ? ForkJoinTask.adapt(work::get).fork()::join : work;
    int roots = grammar.nonterminals().size();
    Groups byHead = new Groups(roots, grammar.rules(), grammar::head);
    IntArrayList parents = new IntArrayList();
    IntArrayList symbols = new IntArrayList();
    int[] ends = new int[grammar.rules()];
    Arrays.fill(ends, -1);
    for (int head = 0; head < roots; head++) {
      LongIntHashMap children = new LongIntHashMap(2 * (byHead.end(head) - byHead.start(head)));
      for (int rule : byHead.items(head)) {
        int node = head;
        for (int i = 0; i < grammar.length(rule); i++) {
          long key = Pairs.of(node, grammar.symbol(rule, i));
          if (children.putIfAbsent(key, roots + parents.size())) {
            parents.add(node);
            symbols.add(grammar.symbol(rule, i));
          }
          node = children.get(key);
        }
        ends[rule] = node;
      }
    }
    int nodes = roots + parents.size();
    rules = new Groups(nodes, ends.length, r -> ends[r]);
    Groups byParent = new Groups(nodes, parents.size(), parents::get);
    firstLink = new int[nodes + 1];
    links = new long[parents.size()];
    Arrays.setAll(firstLink, byParent::start);
    Arrays.setAll(links, i -> Pairs.of(symbols.get(byParent.item(i)), roots + byParent.item(i)));
    for (int node = 0; node < nodes; node++) {
      if (firstLink[node + 1] - firstLink[node] > 1) {
        Arrays.sort(links, firstLink[node], firstLink[node + 1]);
      }
    }
    lookahead = sets.get();
  }

  /** Tells whether compiling a grammar takes long enough to share with another thread. */
  public static boolean isLarge(IntGrammar grammar) {
    return grammar.rules() > MANY_RULES;
  }

  IntGrammar grammar() {
    return grammar;
  }

  Lookahead lookahead() {
    return lookahead;
  }

  /** Returns the rules by the node at which they end. */
  Groups rules() {
    return rules;
  }

  /** Returns a node's first link. Its links end where the next node's start. */
  int firstLink(int node) {
    return firstLink[node];
  }

  boolean hasLinks(int node) {
    return firstLink[node + 1] > firstLink[node];
  }

  int symbol(int link) {
    return Pairs.high(links[link]);
  }

  int child(int link) {
    return Pairs.low(links[link]);
  }

  /** Returns a node's first link whose symbol is at least this one. */
  int seek(int node, int symbol) {
    return ~Arrays.binarySearch(links, firstLink[node], firstLink[node + 1], Pairs.of(symbol, 0));
  }
}
