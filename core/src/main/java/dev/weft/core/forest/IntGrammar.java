package dev.weft.core.forest;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.util.Components;
import dev.weft.core.util.Names;
import dev.weft.core.util.PackedRules;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A grammar's shape, with ints for symbols. Immutable.
 *
 * <p>In a body, nonterminal n is {@code n} and terminal t is {@code ~t}. The start symbol is 0.
 * Rules keep their numbers; one whose weight is zero has no head, and counts as absent.
 */
public final class IntGrammar {
  private static final int UNSEEN = Integer.MIN_VALUE;

  private final Names nonterminals = new Names();
  private final Names terminals = new Names();
  private final int[] heads;

  /** The body of rule r is {@code bodies[first[r]]} up to {@code bodies[first[r + 1]]}. */
  private final int[] first;

  private final int[] bodies;

  /** Numbers a grammar's symbols, in linear time. */
  public <W> IntGrammar(Grammar<W> grammar) {
    this(grammar, PackedRules.of(grammar));
  }

  /** Does the same, given its rules packed. */
  public <W> IntGrammar(Grammar<W> grammar, PackedRules<W> rules) {
    heads = new int[rules.size()];
    first = new int[heads.length + 1];
    IntArrayList symbols = new IntArrayList(2 * heads.length);
    int[] numbers = new int[rules.symbols().size()];
    Arrays.fill(numbers, UNSEEN);
    W zero = grammar.semiring().zero();
    nonterminals.add(grammar.start());
    for (int r = 0; r < heads.length; r++) {
      heads[r] = rules.weight(r).equals(zero) ? Forest.NONE : number(rules.head(r), rules, numbers);
      for (int i = 0; heads[r] >= 0 && i < rules.length(r); i++) {
        symbols.add(number(rules.body(r, i), rules, numbers));
      }
      first[r + 1] = symbols.size();
    }
    bodies = symbols.toArray();
  }

  private int number(int packed, PackedRules<?> rules, int[] numbers) {
    if (numbers[packed] == UNSEEN) {
      Symbol symbol = rules.symbol(packed);
      numbers[packed] =
          symbol.isTerminal() ? ~terminals.add(symbol.name()) : nonterminals.add(symbol.name());
    }
    return numbers[packed];
  }

  public Names nonterminals() {
    return nonterminals;
  }

  public Names terminals() {
    return terminals;
  }

  public int rules() {
    return heads.length;
  }

  /** Returns a rule's head, or -1 if the rule is absent. */
  public int head(int rule) {
    return heads[rule];
  }

  public int length(int rule) {
    return first[rule + 1] - first[rule];
  }

  public int symbol(int rule, int position) {
    return bodies[first[rule] + position];
  }

  /** Returns the rules that occur in some derivation. */
  public BitSet usefulRules() {
    Forest forest = forest();
    BitSet useful = new BitSet();
    IntStream.range(0, forest.edges())
        .map(forest::label)
        .filter(r -> r >= 0 && r < rules())
        .forEach(useful::set);
    return useful;
  }

  /**
   * Returns the forest of the start symbol's derivations; see {@link #forest(int, IntPredicate)}.
   */
  public Forest forest() {
    return forest(0, terminal -> true);
  }

  /**
   * Returns the forest of the derivations that use only some terminals. Nonterminal n is built as
   * node n. A rule's label is its number, and that of terminal t is {@code rules() + t}.
   *
   * @param start the root, or -1 for a new root above all nonterminals
   */
  public Forest forest(int start, IntPredicate usable) {
    ForestBuilder forest = new ForestBuilder(Long.MAX_VALUE);
    int count = nonterminals.size();
    IntArrayList owners = new IntArrayList();
    for (int n = 0; n < count + terminals.size(); n++) {
      forest.node();
      owners.add(n < count ? n : 0);
      if (n >= count && usable.test(n - count)) {
        forest.edge(n, Forest.NONE, Forest.NONE, rules() + n - count);
      }
    }
    for (int r = 0; r < rules(); r++) {
      int left = Forest.NONE;
      int right = Forest.NONE;
      for (int i = 0; i < length(r); i++) {
        if (i >= 2) {
          int prefix = forest.node();
          owners.add(heads[r]);
          forest.edge(prefix, left, right, Forest.NONE);
          right = prefix;
        }
        left = right;
        right = symbol(r, i) < 0 ? count + ~symbol(r, i) : symbol(r, i);
      }
      if (heads[r] >= 0) {
        forest.edge(heads[r], left, right, r);
      }
    }
    int root = start < 0 ? forest.node() : start;
    for (int n = 0; start < 0 && n < count; n++) {
      forest.edge(root, n, Forest.NONE, Forest.NONE);
    }
    forest.dropUnproductive();
    return forest.build(root, node -> nonterminals.name(owners.get(node)));
  }

  /** Returns the sets of nonterminals that are mutually recursive by some rules. */
  public Components recursiveSets(BitSet rules) {
    IntArrayList parents = new IntArrayList();
    IntArrayList children = new IntArrayList();
    for (int rule : rules.stream().toArray()) {
      for (int i = 0; i < length(rule); i++) {
        if (symbol(rule, i) >= 0) {
          parents.add(head(rule));
          children.add(symbol(rule, i));
        }
      }
    }
    return Components.of(nonterminals().size(), parents.size(), parents::get, children::get);
  }
}
