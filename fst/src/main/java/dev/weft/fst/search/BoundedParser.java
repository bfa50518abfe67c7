package dev.weft.fst.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntDoubleHashMap;
import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import dev.weft.core.util.PairIds;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import java.util.BitSet;

/**
 * Builds the forest of the analyses under a ceiling, over a {@link Refinement}. Items come off the
 * agenda in order of their bound, as in Knuth's (1977) search, and for X from s to t that is
 *
 * <pre>  inside(X,s,t) + out A[X](s,t) + so far(s) + rest(t)</pre>
 *
 * <p>No edge has a lower bound than its tails, so an item's inside cost is final when it comes off,
 * and the forest then has each analysis that costs less than the next bound.
 */
final class BoundedParser {
  private static final int BYTES_PER_ITEM = 130;
  private static final int BYTES_PER_EDGE = 60;
  private static final int ROOT = 0;

  final Labels labels;

  /** By label: its cost. */
  final IntDoubleHashMap labelCosts = new IntDoubleHashMap();

  /** The least bound of what was left out. Each cheaper analysis is in the forest. */
  double nearest;

  private final BinaryGrammar grammar;
  private final OutsideCosts bounds;
  private final Refinement paths;
  private final StoredMachine machine;
  private final double ceiling;
  private final ForestBuilder forest;
  private final MinHeap agenda = new MinHeap();

  /**
   * The pairs of states; and by such a pair and a symbol, the item, which is a node of the forest.
   */
  private final PairIds spans = new PairIds(1);

  private final LongIntHashMap items = new LongIntHashMap();

  /** By node: its symbol, its two states, its cost and its bound. */
  private final IntArrayList parts = new IntArrayList();

  private final DoubleArrayList insides = new DoubleArrayList();
  private final DoubleArrayList priorities = new DoubleArrayList();

  /**
   * By state and symbol: the finished items that start there; and those that end there and await
   * it, with their rule's head.
   */
  private final LongObjectHashMap<IntArrayList> starting = new LongObjectHashMap<>();

  private final LongObjectHashMap<IntArrayList> waiting = new LongObjectHashMap<>();
  private double best = Double.POSITIVE_INFINITY;

  /**
   * Parses.
   *
   * @param enough how far above the best analysis the parser goes on, if the ceiling is higher
   */
  BoundedParser(
      BinaryGrammar grammar,
      OutsideCosts bounds,
      Refinement paths,
      int rules,
      double ceiling,
      double enough,
      long limit) {
    this.grammar = grammar;
    this.bounds = bounds;
    this.paths = paths;
    this.ceiling = ceiling;
    machine = paths.machine;
    labels = new Labels(rules, machine);
    forest = new ForestBuilder(limit);
    nearest = paths.nearest;
    node(-1, -1, -1);
    seed();
    for (BitSet done = new BitSet(); !agenda.isEmpty(); ) {
      int item = (int) agenda.pop();
      if (priorities.get(item) > best + enough) {
        nearest = Math.min(nearest, priorities.get(item));
        break;
      }
      if (!done.get(item)) {
        done.set(item);
        finish(item);
      }
    }
  }

  Forest forest() {
    return forest.build(ROOT, Integer::toString);
  }

  int items() {
    return insides.size();
  }

  private int node(int symbol, int from, int to) {
    parts.add(symbol, from, to);
    insides.add(Double.POSITIVE_INFINITY);
    priorities.add(Double.POSITIVE_INFINITY);
    return forest.node();
  }

  /** Returns a node that stands for one arc. */
  private int leaf(int arc) {
    int node = node(-1, -1, -1);
    labelCosts.put(labels.arc(arc), paths.costs.get(arc));
    forest.edge(node, Forest.NONE, Forest.NONE, labels.arc(arc));
    return node;
  }

  private void seed() {
    BinaryGrammar.Unary words = grammar.byTerminal;
    for (int a = 0; a < machine.arcs(); a++) {
      int word = machine.input(a);
      int arc = machine.isFinal(machine.target(a)) ? Forest.NONE : leaf(a);
      if (word == Machine.EPSILON && arc != Forest.NONE) {
        offer(
            grammar.epsilon,
            machine.source(a),
            machine.target(a),
            paths.costs.get(a),
            arc,
            Forest.NONE,
            Forest.NONE);
      }
      for (int r = word < 0 ? 0 : words.first[word]; word >= 0 && r < words.first[word + 1]; r++) {
        offer(words, r, machine.source(a), machine.target(a), paths.costs.get(a), arc);
      }
    }
    for (int r = 0; r < grammar.empty.heads.length; r++) {
      for (int state = 0; state < machine.states(); state++) {
        offer(grammar.empty, r, state, state, 0, Forest.NONE);
      }
    }
  }

  private void offer(BinaryGrammar.Unary rules, int r, int from, int to, double cost, int tail) {
    if (offer(
        rules.heads[r], from, to, cost + rules.costs[r], tail, Forest.NONE, rules.labels[r])) {
      labelCosts.put(rules.labels[r], rules.costs[r]);
    }
  }

  /** Adds an edge if its bound is under the ceiling, and tells whether it is. */
  private boolean offer(
      int symbol, int from, int to, double inside, int left, int right, int label) {
    double outside = bounds.outside(paths.places.get(from), paths.places.get(to), symbol);
    double bound = inside + outside + paths.soFar.get(from) + paths.rest.get(to);
    if (!(bound <= ceiling)) {
      nearest = Math.min(nearest, bound);
      return false;
    }
    long key = Pairs.of(spans.id(from, to), symbol);
    int item = items.getOrDefault(key, -1);
    if (item < 0) {
      item = node(symbol, from, to);
      items.put(key, item);
    }
    forest.edge(item, left, right, label);
    if (GrammarBounds.lower(insides.buffer, item, inside)) {
      priorities.set(item, bound);
      agenda.add(bound, item);
    }
    if ((forest.edges() & 0xFFFF) == 0) {
      Interrupts.check();
      Heap.require(
          (double) BYTES_PER_ITEM * items() + (double) BYTES_PER_EDGE * forest.edges(),
          () -> "the search");
    }
    return true;
  }

  private void finish(int item) {
    int symbol = parts.get(3 * item);
    int from = parts.get(3 * item + 1);
    int to = parts.get(3 * item + 2);
    if (symbol == grammar.sentence && machine.isInitial(from)) {
      stop(item, from, to);
    }
    for (int r = grammar.bySymbol.first[symbol]; r < grammar.bySymbol.first[symbol + 1]; r++) {
      offer(grammar.bySymbol, r, from, to, insides.get(item), item);
    }
    if (grammar.byRight.start(symbol) < grammar.byRight.end(symbol)) {
      list(starting, from, symbol).add(item);
      IntArrayList lefts = waiting.get(Pairs.of(from, symbol));
      for (int i = 0; lefts != null && i < lefts.size(); i += 2) {
        join(lefts.get(i + 1), lefts.get(i), item);
      }
    }
    for (int r : grammar.byLeft.items(symbol)) {
      list(waiting, to, grammar.rights[r]).add(item, grammar.heads[r]);
      IntArrayList rights = starting.get(Pairs.of(to, grammar.rights[r]));
      for (int i = 0; rights != null && i < rights.size(); i++) {
        join(grammar.heads[r], item, rights.get(i));
      }
    }
  }

  private static IntArrayList list(LongObjectHashMap<IntArrayList> lists, int state, int symbol) {
    IntArrayList list = lists.get(Pairs.of(state, symbol));
    if (list == null) {
      list = new IntArrayList(2);
      lists.put(Pairs.of(state, symbol), list);
    }
    return list;
  }

  private void join(int head, int left, int right) {
    offer(
        head,
        parts.get(3 * left + 1),
        parts.get(3 * right + 2),
        insides.get(left) + insides.get(right),
        left,
        right,
        Forest.NONE);
  }

  private void stop(int sentence, int from, int to) {
    ArcIndex arcs = machine.byInput();
    for (int i = arcs.start(to); i < arcs.endOfEpsilons(to); i++) {
      int arc = arcs.arc(i);
      if (machine.isFinal(machine.target(arc))) {
        int ends = labels.ends(from, machine.target(arc));
        labelCosts.put(ends, paths.starts.get(from));
        forest.edge(ROOT, sentence, leaf(arc), ends);
        best =
            Math.min(best, paths.starts.get(from) + insides.get(sentence) + paths.costs.get(arc));
      }
    }
  }
}
