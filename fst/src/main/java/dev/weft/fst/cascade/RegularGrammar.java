package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Numbering;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/**
 * A grammar that does not embed itself, as an automaton with one path for each derivation (Nederhof
 * 2000). Its trace has the {@link Trace#RULES}. Immutable.
 *
 * <p>A state is a place in a rule, with the state to go on at when the rule is complete. A rule's
 * last symbol takes that over, so recursion on the right needs no stack. A set of nonterminals that
 * recurse on the left is gone through from the innermost rule outwards. The trace then writes the
 * set's number after that first rule, and its complement after each one that is put around it.
 */
public final class RegularGrammar {
  /**
   * The kinds of state: within a rule, before a nonterminal, and after one that recurses on the
   * left.
   */
  private static final int WITHIN = 0;

  private static final int BEFORE = 1;
  private static final int AFTER = 2;
  private static final State END = new State(-1, 0, 0, -1);

  private final IntGrammar grammar;
  private final Components sets;
  private final BitSet onLeft = new BitSet();
  private final BitSet notOnRight = new BitSet();

  /**
   * The useful rules by head, or in a set that recurses on the left by its first head; and those
   * that do, by their first symbol.
   */
  private final Groups starting;

  private final Groups surrounding;

  /**
   * A state of some kind.
   *
   * @param subject a rule, or else a nonterminal
   * @param detail the place in the rule, or the nonterminal that is wanted in the end
   */
  private record State(int kind, int subject, int detail, int then) {}

  /** Finds how a grammar recurses, in linear time. */
  public RegularGrammar(IntGrammar grammar) {
    this.grammar = grammar;
    BitSet useful = grammar.usefulRules();
    int nonterminals = grammar.nonterminals().size();
    sets = grammar.recursiveSets(useful);
    onLeft.set(0, sets.count());
    for (int rule : useful.stream().toArray()) {
      int set = sets.componentOf(grammar.head(rule));
      for (int i = 0; i < grammar.length(rule); i++) {
        onLeft.set(set, onLeft.get(set) && (i == 0 || !recurses(rule, i)));
        notOnRight.set(
            set, notOnRight.get(set) || (i < grammar.length(rule) - 1 && recurses(rule, i)));
      }
    }
    onLeft.and(notOnRight);
    IntPredicate surrounds =
        rule -> isOnLeft(grammar.head(rule)) && grammar.length(rule) > 0 && recurses(rule, 0);
    starting =
        new Groups(
            nonterminals,
            grammar.rules(),
            rule -> useful.get(rule) && !surrounds.test(rule) ? leader(grammar.head(rule)) : -1);
    surrounding =
        new Groups(
            nonterminals,
            grammar.rules(),
            rule -> useful.get(rule) && surrounds.test(rule) ? grammar.symbol(rule, 0) : -1);
  }

  static Optional<RegularGrammar> of(IntGrammar grammar) {
    return Optional.of(new RegularGrammar(grammar))
        .filter(regular -> regular.embedding().isEmpty());
  }

  /** Returns the sets of mutually recursive nonterminals. */
  public Components sets() {
    return sets;
  }

  /** Returns those that recurse with symbols on both sides, and so have no automaton. */
  public BitSet embedding() {
    BitSet both = (BitSet) notOnRight.clone();
    both.andNot(onLeft);
    return both;
  }

  private boolean recurses(int rule, int place) {
    int symbol = grammar.symbol(rule, place);
    return symbol >= 0 && sets.componentOf(symbol) == sets.componentOf(grammar.head(rule));
  }

  private boolean isOnLeft(int nonterminal) {
    return onLeft.get(sets.componentOf(nonterminal));
  }

  private int leader(int nonterminal) {
    return isOnLeft(nonterminal)
        ? sets.node(sets.start(sets.componentOf(nonterminal)))
        : nonterminal;
  }

  /**
   * Returns the acceptor, which starts at the state 1 and ends at 0. No set may be {@link
   * #embedding}.
   *
   * @param sizes is told the number of arcs so far, and may stop the work by throwing
   */
  public StoredMachine automaton(IntConsumer sizes) {
    Numbering<State> states = new Numbering<>();
    StoredMachine.Builder result = new StoredMachine.Builder();
    IntArrayList rules = new IntArrayList();
    result.setFinal(states.id(END), true);
    result.setInitial(states.id(new State(BEFORE, 0, 0, 0)), true);
    for (int from = 1; from < states.size(); from++) {
      Interrupts.check();
      sizes.accept(rules.size());
      State state = states.get(from);
      if (state.kind == WITHIN) {
        int word = ~grammar.symbol(state.subject, state.detail);
        result.copy(from, within(state.subject, state.detail + 1, state.then, states), word);
        rules.add(-1);
        continue;
      }
      if (state.kind == AFTER && state.subject == state.detail) {
        result.arc(from, state.then, Machine.EPSILON);
        rules.add(-1);
      }
      for (int rule :
          state.kind == AFTER
              ? surrounding.items(state.subject)
              : starting.items(leader(state.subject))) {
        int head = grammar.head(rule);
        int then =
            isOnLeft(head)
                ? states.id(new State(AFTER, head, state.detail, state.then))
                : state.then;
        int place = state.kind == AFTER ? 1 : 0;
        int word =
            place < grammar.length(rule)
                ? Math.max(Machine.EPSILON, ~grammar.symbol(rule, place))
                : Machine.EPSILON;
        result
            .arc(from, within(rule, word < 0 ? place : place + 1, then, states), word)
            .write(word);
        rules.add(rule);
      }
    }
    sizes.accept(rules.size());
    Trace ofRules = this::trace;
    return result.build(ofRules.through(rules::get, state -> -1));
  }

  /** Returns the state for a place in a rule. */
  private int within(int rule, int place, int then, Numbering<State> states) {
    int end = place;
    while (end < grammar.length(rule) && grammar.symbol(rule, end) >= 0) {
      end++;
    }
    int state = end == grammar.length(rule) ? then : states.id(new State(WITHIN, rule, end, then));
    for (int i = end - 1; i >= place; i--) {
      state = states.id(new State(BEFORE, grammar.symbol(rule, i), grammar.symbol(rule, i), state));
    }
    return state;
  }

  private void trace(int rule, Trace.Visitor visitor) {
    visitor.visit(Trace.RULES, rule);
    if (isOnLeft(grammar.head(rule))) {
      int set = sets.componentOf(grammar.head(rule));
      visitor.wrote(Trace.RULES, grammar.length(rule) > 0 && recurses(rule, 0) ? ~set : set);
    }
  }
}
