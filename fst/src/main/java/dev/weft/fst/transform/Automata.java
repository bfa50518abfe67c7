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
import dev.weft.core.util.Components;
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
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;

/**
 * Turns a grammar into a finite acceptor: exactly unless it embeds itself, after Nederhof (2000).
 */
public final class Automata {
  private static final double BYTES_PER_ARC = 200;

  /** An approximation copies each nonterminal for each context only up to so many arcs. */
  private static final long MOST_COPIED = 2_000_000;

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

  /**
   * Returns an acceptor of each sentence of a grammar, and perhaps of more if it embeds itself, or
   * if an exact one has over two million arcs. If the grammar's weights are proper, so are the
   * acceptor's.
   *
   * @throws LimitException if the acceptor needs more arcs than the limit
   */
  public static Transducer<Weight> approximate(Grammar<Weight> grammar, long maxArcs) {
    return approximate(grammar, maxArcs, cause -> {});
  }

  /** Does the same, and tells someone why, if the acceptor is not exact. */
  public static Transducer<Weight> approximate(
      Grammar<Weight> grammar, long maxArcs, Consumer<String> told) {
    Automata exact = prepared(grammar);
    Components sets = exact.recursion.sets();
    BitSet embedding = exact.recursion.embedding();
    long most =
        Math.min(maxArcs, Math.max(MOST_COPIED, Copies.MOST_GROWTH * Copies.size(exact.shape)));
    try {
      if (embedding.isEmpty()) {
        return exact.build(most);
      }
      Transducer<Weight> loose =
          exact.approximated(
              n -> embedding.get(sets.componentOf(n)) ? sets.componentOf(n) : -1, most);
      told.accept("the grammar embeds itself");
      return loose;
    } catch (LimitException tooLarge) {
      BitSet copied = Copies.cheap(exact.shape, sets);
      Transducer<Weight> loose = exact.approximated(n -> copied.get(n) ? -1 : 0, maxArcs);
      told.accept("a copy of each rule for each context is too large");
      return loose;
    }
  }

  private Transducer<Weight> approximated(IntUnaryOperator setOf, long maxArcs) {
    return of(Approximation.of(grammar, shape, setOf), maxArcs);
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
              .and("), or an automaton that accepts more (", Setting.APPROXIMATE)
              .and("), or raise the limit (", Setting.MAX_ARCS)
              .and(")"));
    }
    Heap.require(
        BYTES_PER_ARC * needed,
        () -> "the automaton",
        Message.of("Write a pushdown transducer with ", Setting.PUSHDOWN)
            .and(", or an automaton that accepts more with ", Setting.APPROXIMATE));
  }
}
