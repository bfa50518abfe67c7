package dev.weft.fst.search;

import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import dev.weft.core.util.PairIds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A grammar with at most two symbols in each rule, in which a machine's ε-arcs are words too.
 * Immutable.
 *
 * <p>Its symbols are the nonterminals, the beginnings of rules, and the <i>leaves</i>: one for each
 * nonterminal that can be a word, and for each terminal in a longer rule. An ε-arc belongs to the
 * leaf after it, or else to the sentence, so each analysis has one tree:
 *
 * <pre>  leaf → ε-arc leaf        sentence → start | sentence ε-arc</pre>
 */
final class BinaryGrammar {
  final int symbols;
  final int epsilon;
  final int sentence;
  final BitSet leaves = new BitSet();

  /** The rules of two symbols, which cost nothing. Each comes after those for its parts. */
  final int[] lefts;

  final int[] rights;
  final int[] heads;
  final Groups byLeft;
  final Groups byRight;
  final RuleVectors vectors;

  /**
   * By symbol, by terminal, and under the key 0 for the empty string: the rules with just that
   * body.
   */
  final Unary bySymbol;

  final Unary byTerminal;
  final Unary empty;

  /**
   * By rule of {@link #bySymbol}: its body. The first few have a nonterminal there, and may form
   * chains.
   */
  final int[] bodies;

  final int chainRules;

  /**
   * The symbols after the nonterminals, by their two parts. One that has no second has −1 or less.
   */
  private final PairIds added = new PairIds(1);

  private final List<int[]> binary = new ArrayList<>();
  private final List<int[]> unary = new ArrayList<>();
  private final int nonterminals;

  /**
   * Rules by their body. Those of the key k start at {@code first[k]}. A label is a source rule, or
   * -1.
   */
  static final class Unary {
    final int[] first;
    final int[] heads;
    final int[] labels;
    final double[] costs;

    Unary(int keys, List<int[]> rules, IntToDoubleFunction cost) {
      Groups byKey = new Groups(keys, rules.size(), r -> rules.get(r)[0]);
      first = IntStream.rangeClosed(0, keys).map(byKey::start).toArray();
      heads = IntStream.range(0, rules.size()).map(i -> rules.get(byKey.item(i))[1]).toArray();
      labels = IntStream.range(0, rules.size()).map(i -> rules.get(byKey.item(i))[2]).toArray();
      costs =
          Arrays.stream(labels)
              .mapToDouble(label -> label < 0 ? 0 : cost.applyAsDouble(label))
              .toArray();
    }
  }

  /**
   * Takes a grammar.
   *
   * @param anyString whether to take only its terminals, and derive each string of them once
   */
  BinaryGrammar(IntGrammar source, IntToDoubleFunction cost, boolean anyString) {
    nonterminals = anyString ? 1 : source.nonterminals().size();
    epsilon = nonterminals + added.id(0, -1);
    sentence = nonterminals + added.id(0, -2);
    unary.add(new int[] {0, sentence, -1});
    binary.add(new int[] {sentence, epsilon, sentence});
    List<int[]> lexical = new ArrayList<>();
    List<int[]> empties = new ArrayList<>();
    if (anyString) {
      empties.add(new int[] {0, 0, -1});
      IntStream.range(0, source.terminals().size())
          .forEach(word -> lexical.add(new int[] {word, epsilon, -1}));
    }
    for (int rule : anyString ? new int[0] : source.usefulRules().stream().toArray()) {
      int head = source.head(rule);
      if (source.length(rule) == 0) {
        empties.add(new int[] {0, head, rule});
      } else if (source.length(rule) == 1 && source.symbol(rule, 0) < 0) {
        lexical.add(new int[] {~source.symbol(rule, 0), leaf(head, lexical), rule});
      } else {
        int body = -1;
        for (int i = 0; i < source.length(rule); i++) {
          int next =
              source.symbol(rule, i) < 0
                  ? leaf(source.symbol(rule, i), lexical)
                  : source.symbol(rule, i);
          body = i == 0 ? next : pair(body, next);
        }
        unary.add(new int[] {body, head, rule});
      }
    }
    symbols = nonterminals + added.size();
    lefts = binary.stream().mapToInt(rule -> rule[0]).toArray();
    rights = binary.stream().mapToInt(rule -> rule[1]).toArray();
    heads = binary.stream().mapToInt(rule -> rule[2]).toArray();
    byLeft = new Groups(symbols, lefts.length, r -> lefts[r]);
    byRight = new Groups(symbols, lefts.length, r -> rights[r]);
    vectors = new RuleVectors(heads, lefts, byRight, symbols);
    bySymbol = new Unary(symbols, unary, cost);
    bodies = unary.stream().mapToInt(rule -> rule[0]).sorted().toArray();
    chainRules = bySymbol.first[nonterminals];
    byTerminal = new Unary(source.terminals().size(), lexical, cost);
    empty = new Unary(1, empties, cost);
  }

  /** Returns the least cost of making a terminal a leaf, or 0 for ε. */
  double leastCost(int word) {
    return word < 0
        ? 0
        : Arrays.stream(byTerminal.costs, byTerminal.first[word], byTerminal.first[word + 1])
            .min()
            .orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns the leaf of a nonterminal, or of a terminal's complement. */
  private int leaf(int owner, List<int[]> lexical) {
    int known = added.size();
    int leaf = nonterminals + added.id(Math.max(owner, ~owner), owner < 0 ? -3 : -4);
    if (added.size() > known) {
      leaves.set(leaf);
      binary.add(new int[] {epsilon, leaf, leaf});
      (owner < 0 ? lexical : unary)
          .add(owner < 0 ? new int[] {~owner, leaf, -1} : new int[] {leaf, owner, -1});
    }
    return leaf;
  }

  private int pair(int left, int right) {
    int known = added.size();
    int both = nonterminals + added.id(left, right);
    if (added.size() > known) {
      binary.add(new int[] {left, right, both});
    }
    return both;
  }
}
