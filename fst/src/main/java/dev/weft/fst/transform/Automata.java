package dev.weft.fst.transform;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.fst.cascade.RegularGrammar;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.PairTerminals;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Turns a grammar into a finite acceptor: exactly unless it embeds itself, after Nederhof (2000).
 */
public final class Automata {
  private static final double BYTES_PER_ARC = 200;

  private final Grammar<Weight> grammar;
  private final IntGrammar shape;
  private final RegularGrammar recursion;

  private Automata(Grammar<Weight> grammar) {
    this.grammar = grammar;
    shape = new IntGrammar(grammar);
    recursion = new RegularGrammar(shape);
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
    return new Automata(Grammars.trim(grammar)).withoutSilentOnes().build(maxArcs);
  }

  /** Tells whether {@link #of} refuses a grammar, because a nonterminal embeds itself. */
  public static boolean embedsItself(Grammar<Weight> grammar) {
    return !prepared(grammar).isRegular();
  }

  /**
   * Returns an acceptor of each sentence of a grammar, and perhaps of more if it {@link
   * #embedsItself}. If the grammar's weights are proper, so are the acceptor's.
   *
   * @throws LimitException if the acceptor needs more arcs than the limit
   */
  public static Transducer<Weight> approximate(Grammar<Weight> grammar, long maxArcs) {
    Automata exact = prepared(grammar);
    return exact.isRegular()
        ? exact.build(maxArcs)
        : of(
            Approximation.of(
                exact.grammar, exact.shape, exact.recursion.sets(), exact.recursion.embedding()),
            maxArcs);
  }

  /** Sums the silent nonterminals out where that may help, unless their sums are infinite. */
  private static Automata prepared(Grammar<Weight> grammar) {
    Automata automata = new Automata(Grammars.trim(grammar));
    try {
      return automata.withoutSilentOnes();
    } catch (DivergenceException endless) {
      return automata;
    }
  }

  private boolean isRegular() {
    return recursion.embedding().isEmpty();
  }

  private Automata withoutSilentOnes() {
    return isRegular() ? this : new Automata(SilentNonterminals.sumOut(grammar));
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
    String word =
        sides.stream().flatMap(List::stream).filter(WordClasses::isSet).findFirst().orElse(null);
    if (word != null) {
      throw new ImpossibleException(
          "OpenFst and Sphinx have no label for "
              + (word.equals(Symbol.GARBAGE)
                  ? "GARBAGE, which is any word"
                  : "the unseen words " + word)
              + "; list the words in its place, or compose with an observation");
    }
    return new Arc<>(from, to, sides.get(0), sides.get(1), weight);
  }

  private Transducer<Weight> build(long maxArcs) {
    BitSet embedding = recursion.embedding();
    for (int n = 0; n < shape.nonterminals().size(); n++) {
      if (embedding.get(recursion.sets().componentOf(n))) {
        throw new ImpossibleException(
            Message.of(
                    "no finite automaton: "
                        + shape.nonterminals().name(n)
                        + " embeds itself, with words on both sides; write a pushdown transducer (",
                    Setting.PUSHDOWN)
                .and(") instead, or an automaton that accepts more (", Setting.APPROXIMATE)
                .and(")"));
      }
    }
    Groups rulesByHead = new Groups(shape.nonterminals().size(), shape.rules(), shape::head);
    requireRoom(AutomatonSize.atLeast(shape, rulesByHead, recursion.sets()), maxArcs);
    StoredMachine machine = recursion.automaton(arcs -> requireRoom((double) arcs, maxArcs));
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).initial(0, Weight.ONE).accepting(1, Weight.ONE);
    IntUnaryOperator startFirst = state -> state < 2 ? 1 - state : state;
    for (int arc = 0; arc < machine.arcs(); arc++) {
      int from = startFirst.applyAsInt(machine.source(arc));
      int to = startFirst.applyAsInt(machine.target(arc));
      int rule = machine.trace().find(Trace.RULES, arc);
      Weight weight = rule < 0 ? Weight.ONE : grammar.rules().get(rule).weight();
      result.arc(
          machine.input(arc) == Machine.EPSILON
              ? new Arc<>(from, to, List.of(), List.of(), weight)
              : copying(
                  from, to, Symbol.terminal(shape.terminals().name(machine.input(arc))), weight));
    }
    return result.build();
  }

  private static void requireRoom(double needed, long maxArcs) {
    if (needed > (double) maxArcs) {
      throw new LimitException(
          Message.of(
                  "the automaton needs more than "
                      + maxArcs
                      + " arcs; write a pushdown transducer (",
                  Setting.PUSHDOWN)
              .and("), or raise the limit (", Setting.MAX_ARCS)
              .and(")"));
    }
    Heap.require(
        BYTES_PER_ARC * needed,
        () -> "the automaton",
        Message.of("Write a pushdown transducer with ", Setting.PUSHDOWN));
  }
}
