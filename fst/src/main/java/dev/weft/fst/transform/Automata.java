package dev.weft.fst.transform;

import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Pairs;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.machine.PairTerminals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Turns a grammar that does not embed itself into a finite acceptor, after Nederhof (2000). Each
 * set of mutually recursive nonterminals is then left-linear or right-linear, and becomes a loop.
 */
public final class Automata {
  private static final double BYTES_PER_ARC = 160;

  private final Grammar<Weight> grammar;
  private final IntGrammar shape;
  private final Groups rulesByHead;
  private final Components sets;

  /** By set: whether a rule has symbols before a member of the set, and whether one has after. */
  private final BitSet writesBefore = new BitSet();

  private final BitSet writesAfter = new BitSet();
  private final Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);

  /**
   * By nonterminal and state: the state from which the nonterminal is read on the way to that one.
   */
  private final LongIntHashMap entries = new LongIntHashMap();

  private final LongArrayList unbuilt = new LongArrayList();
  private final long maxArcs;
  private long arcs;

  private Automata(Grammar<Weight> grammar, long maxArcs) {
    this.grammar = grammar;
    this.maxArcs = maxArcs;
    shape = new IntGrammar(grammar);
    rulesByHead = new Groups(shape.nonterminals().size(), shape.rules(), shape::head);
    LongArrayList uses = new LongArrayList();
    forEachUse((rule, i) -> uses.add(Pairs.of(shape.head(rule), shape.symbol(rule, i))));
    sets =
        Components.of(
            shape.nonterminals().size(),
            uses.size(),
            i -> Pairs.high(uses.get(i)),
            i -> Pairs.low(uses.get(i)));
    forEachUse(
        (rule, i) -> {
          int set = sets.componentOf(shape.head(rule));
          if (sets.componentOf(shape.symbol(rule, i)) == set) {
            writesBefore.set(set, writesBefore.get(set) || i > 0);
            writesAfter.set(set, writesAfter.get(set) || i < shape.length(rule) - 1);
          }
        });
  }

  /**
   * Returns an acceptor that gives each string the grammar's weight. It has one path for each
   * derivation, except that nonterminals that yield only the empty string are summed out where they
   * would otherwise embed. A nonterminal is copied for each context, which can be exponential.
   *
   * @throws ImpossibleException naming a nonterminal that embeds itself
   * @throws LimitException if the acceptor needs more arcs than the limit
   * @throws DivergenceException if a nonterminal that is summed out has no finite sum
   */
  public static Transducer<Weight> of(Grammar<Weight> grammar, long maxArcs) {
    return new Automata(Grammars.trim(grammar), maxArcs).withoutSilentOnes().build();
  }

  /** Tells whether {@link #of} refuses a grammar, because a nonterminal embeds itself. */
  public static boolean embedsItself(Grammar<Weight> grammar) {
    return !prepared(grammar, 0).embedding().isEmpty();
  }

  /**
   * Returns an acceptor of each sentence of a grammar, and perhaps of more if it {@link
   * #embedsItself}. If the grammar's weights are proper, so are the acceptor's.
   *
   * @throws LimitException if the acceptor needs more arcs than the limit
   */
  public static Transducer<Weight> approximate(Grammar<Weight> grammar, long maxArcs) {
    Automata exact = prepared(grammar, maxArcs);
    return exact.embedding().isEmpty()
        ? exact.build()
        : of(Approximation.of(exact.grammar, exact.shape, exact.sets, exact.embedding()), maxArcs);
  }

  /** Sums the silent nonterminals out where that may help, unless their sums are infinite. */
  private static Automata prepared(Grammar<Weight> grammar, long maxArcs) {
    Automata automata = new Automata(Grammars.trim(grammar), maxArcs);
    try {
      return automata.withoutSilentOnes();
    } catch (DivergenceException endless) {
      return automata;
    }
  }

  private Automata withoutSilentOnes() {
    return embedding().isEmpty() ? this : new Automata(SilentNonterminals.sumOut(grammar), maxArcs);
  }

  /** Returns the sets that recurse with symbols on both sides. */
  private BitSet embedding() {
    BitSet both = (BitSet) writesBefore.clone();
    both.and(writesAfter);
    return both;
  }

  /** Returns the arc for a terminal, which copies it unless it is a pair. */
  static <W> Arc<W> copying(int from, int to, Symbol terminal, W weight) {
    List<List<String>> sides = PairTerminals.sides(terminal.name());
    if (sides.stream()
        .anyMatch(
            side -> side.contains(Transducer.IDENTITY) || side.contains(Transducer.UNKNOWN))) {
      throw new ImpossibleException(
          "the terminal " + terminal + " would be a wildcard in an automaton");
    }
    return new Arc<>(from, to, sides.get(0), sides.get(1), weight);
  }

  private void forEachUse(BiConsumer<Integer, Integer> action) {
    for (int rule = 0; rule < shape.rules(); rule++) {
      for (int i = 0; i < shape.length(rule); i++) {
        if (shape.symbol(rule, i) >= 0) {
          action.accept(rule, i);
        }
      }
    }
  }

  private Transducer<Weight> build() {
    for (int n = 0; n < shape.nonterminals().size(); n++) {
      if (writesBefore.get(sets.componentOf(n)) && writesAfter.get(sets.componentOf(n))) {
        throw new ImpossibleException(
            "no finite automaton: "
                + shape.nonterminals().name(n)
                + " embeds itself, with words on both sides;"
                + " write a pushdown transducer (Pushdown.of) instead, or an automaton that accepts more (Automata.approximate)");
      }
    }
    requireRoom(AutomatonSize.atLeast(shape, rulesByHead, sets));
    // The start is to be state 0, and the end state 1.
    result.initial(0, Weight.ONE).accepting(1, Weight.ONE);
    entries.put(Pairs.of(0, 1), 0);
    unbuilt.add(Pairs.of(0, 1));
    for (int i = 0; i < unbuilt.size(); i++) {
      Interrupts.check();
      int nonterminal = Pairs.high(unbuilt.get(i));
      int entry = entries.get(unbuilt.get(i));
      int exit = Pairs.low(unbuilt.get(i));
      if (writesAfter.get(sets.componentOf(nonterminal))) {
        buildLeftLinear(nonterminal, entry, exit);
      } else {
        Arrays.stream(rulesByHead.items(nonterminal))
            .forEach(rule -> addRule(entry, rule, 0, exit));
      }
    }
    return result.build();
  }

  /** Gives each member of the set a state that is reached just after it. */
  private void buildLeftLinear(int nonterminal, int entry, int exit) {
    int set = sets.componentOf(nonterminal);
    int[] after =
        IntStream.range(sets.start(set), sets.start(set + 1))
            .map(rank -> result.newState())
            .toArray();
    IntUnaryOperator stateAfter = member -> after[sets.rank(member) - sets.start(set)];
    for (int i = 0; i < after.length; i++) {
      for (int rule : rulesByHead.items(sets.node(sets.start(set) + i))) {
        int first = shape.length(rule) == 0 ? -1 : shape.symbol(rule, 0);
        boolean recursive = first >= 0 && sets.componentOf(first) == set;
        addRule(
            recursive ? stateAfter.applyAsInt(first) : entry, rule, recursive ? 1 : 0, after[i]);
      }
    }
    add(new Arc<>(stateAfter.applyAsInt(nonterminal), exit, List.of(), List.of(), Weight.ONE));
  }

  /** Joins two states by a rule's symbols from some position on, working backwards. */
  private void addRule(int from, int rule, int firstPosition, int to) {
    Rule<Weight> source = grammar.rules().get(rule);
    int state = to;
    for (int i = shape.length(rule) - 1; i >= firstPosition; i--) {
      if (shape.symbol(rule, i) >= 0) {
        state = entry(shape.symbol(rule, i), state);
      } else if (i == firstPosition) {
        add(copying(from, state, source.body().get(i), source.weight()));
        return;
      } else {
        int before = result.newState();
        add(copying(before, state, source.body().get(i), Weight.ONE));
        state = before;
      }
    }
    add(new Arc<>(from, state, List.of(), List.of(), source.weight()));
  }

  private int entry(int nonterminal, int exit) {
    long key = Pairs.of(nonterminal, exit);
    if (!entries.containsKey(key)) {
      entries.put(key, result.newState());
      unbuilt.add(key);
    }
    return entries.get(key);
  }

  private void add(Arc<Weight> arc) {
    requireRoom((double) ++arcs);
    result.arc(arc);
  }

  private void requireRoom(double needed) {
    if (needed > (double) maxArcs) {
      throw new LimitException(
          "the automaton needs more than "
              + maxArcs
              + " arcs; write a pushdown transducer (Pushdown.of), or raise the limit (its maxArcs)");
    }
    Heap.require(
        BYTES_PER_ARC * needed, () -> "an automaton of " + (long) needed + " arcs or more");
  }
}
