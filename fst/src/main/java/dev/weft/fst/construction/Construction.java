package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import dev.weft.core.LimitException;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Groups;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Composes a grammar with a machine, by the construction of Pasti et al. (2023). Each {@link
 * Schema} is the method of its name here.
 *
 * <p>Each run of ε-arcs belongs to the terminal after it, or to the end of the string, and nowhere
 * else. So the forest has exactly one derivation for each pair of a derivation of the grammar and a
 * path that reads its yield.
 *
 * <p>Triples are predicted from the top and completed from the bottom, with one symbol of
 * lookahead, and long rules are packed by their prefixes. The worst case is cubic in the states,
 * but nothing is built for a pair of states that no derivation connects.
 */
public final class Construction implements Agenda.Listener {
  private static final int NONE = Forest.NONE;

  /** In place of a trie node: the waiter is an ε-arc, before the terminal it waits for. */
  private static final int AFTER_EPSILON = -1;

  /**
   * With more states to end in than this, each constituent at the right edge has too many copies.
   */
  private static final int MOST_SEPARATE_ENDS = 4;

  private final RuleTrie trie;
  private final StoredMachine machine;
  private final ArcIndex arcs;
  private final NextSymbols next;
  private final Labels labels;
  private final Triples triples;
  private final ForestBuilder forest;
  private final Agenda agenda;

  /** By state: its triples ⟨state,ε,q⟩, once asked for. */
  private final int[][] epsilons;

  /** The states from which ε-arcs alone lead to a final state. */
  private final BitSet canEnd;

  /** A state that the last terminal leads to in place of any final one, or NONE if not in use. */
  private final int sharedEnd;

  /** How paths end. */
  public enum Ends {
    /**
     * By the schemata alone: the root has an edge for each pair of an initial and a final state.
     */
    SEPARATE,
    /**
     * Where that is smaller, the trailing ε-arcs and the final weight go with the last terminal,
     * which leads to one shared state.
     */
    SHARED_IF_MANY
  }

  /**
   * A composed forest.
   *
   * @param forest its useful rules
   * @param labels what its labels stand for
   * @param triples what its nodes stand for
   */
  public record Result(Forest forest, Labels labels, Triples triples) {}

  private Construction(
      RuleTrie trie, StoredMachine machine, Ends ends, long limit, Consumer<String> progress) {
    this.trie = trie;
    this.machine = machine;
    arcs = machine.byInput();
    next = new NextSymbols(machine);
    labels = new Labels(trie.grammar().rules(), machine);
    triples = new Triples(trie.grammar(), machine);
    forest = new ForestBuilder(limit);
    agenda =
        new Agenda(triples, forest, this, new Forecast(trie, machine, triples, forest, progress));
    epsilons = new int[machine.states()][];
    canEnd = machine.reachingFinal(a -> machine.input(a) == Machine.EPSILON);
    boolean share = ends == Ends.SHARED_IF_MANY && canEnd.cardinality() > MOST_SEPARATE_ENDS;
    sharedEnd = share ? machine.states() : NONE;
  }

  /**
   * Composes a grammar with a machine that reads its terminals.
   *
   * @throws LimitException if that takes more rules than the limit, or than fit in memory
   */
  public static Result compose(
      RuleTrie trie, StoredMachine machine, Ends ends, long limit, Consumer<String> progress) {
    return new Construction(trie, machine, ends, limit, progress).run();
  }

  private Result run() {
    int root = triple(0, Triples.START, 0);
    for (int initial : machine.initials()) {
      agenda.row(initial, 0, -1);
    }
    if (sharedEnd != NONE) {
      agenda.row(sharedEnd, 0, -1);
    }
    agenda.run();
    if (sharedEnd != NONE) {
      end(root);
    } else {
      for (int initial : machine.initials()) {
        start(root, initial, trailingEpsilon(initial, enter(initial)));
      }
    }
    return new Result(forest.build(root, triples::describe), labels, triples);
  }

  // The seven schemata.

  /** S → ⟨i,S̄,f⟩. */
  private void start(int root, int initial, IntArrayList bars) {
    for (int bar : bars.toArray()) {
      if (machine.isFinal(triples.to(bar))) {
        forest.edge(root, bar, NONE, labels.ends(initial, triples.to(bar)));
      }
    }
  }

  /** ⟨i,S̄,r⟩ → ⟨i,S̄,q⟩ ⟨q,ε,r⟩. Adds the new triples to the list, and returns it. */
  private IntArrayList trailingEpsilon(int initial, IntArrayList bars) {
    IntHashSet seen = new IntHashSet(bars);
    for (int i = 0; i < bars.size(); i++) {
      for (int epsilon : epsilons(triples.to(bars.get(i)))) {
        if (canEnd.get(triples.to(epsilon))) {
          int longer = triple(initial, Triples.START_BAR, triples.to(epsilon));
          forest.edge(longer, bars.get(i), epsilon, NONE);
          if (seen.add(longer)) {
            bars.add(longer);
          }
        }
      }
    }
    return bars;
  }

  /** ⟨i,S̄,q⟩ → ⟨i,S,q⟩. Returns the new triples. */
  private IntArrayList enter(int initial) {
    IntArrayList bars = new IntArrayList();
    for (int sentence : agenda.found(agenda.row(initial, 0, -1)).toArray()) {
      int bar = triple(initial, Triples.START_BAR, triples.to(sentence));
      forest.edge(bar, sentence, NONE, NONE);
      bars.add(bar);
    }
    return bars;
  }

  /** ⟨q₀,X,qₘ⟩ → ⟨q₀,X₁,q₁⟩ … ⟨qₘ₋₁,Xₘ,qₘ⟩, for the rules that end at a node of the trie. */
  private void rule(int headRow, int trieNode, int to, int left, int right) {
    Groups rules = trie.rules();
    if (rules.start(trieNode) < rules.end(trieNode)
        && trie.lookahead()
            .canEnd(
                triples.rowSymbol(headRow),
                next.at(to),
                sharedEnd == NONE ? canEnd.get(to) : to == sharedEnd)) {
      int head = agenda.triple(headRow, to);
      for (int i = rules.start(trieNode); i < rules.end(trieNode); i++) {
        forest.edge(head, left, right, rules.item(i));
      }
    }
  }

  /** ⟨q,X,q⟩ → ε. */
  private void emptyRule(int row) {
    rule(row, triples.rowSymbol(row), triples.rowState(row), NONE, NONE);
  }

  /** ⟨p,a,r⟩ → ⟨p,ε,q⟩ ⟨q,a,r⟩. */
  private void leadingEpsilon(int row, int epsilon, int terminal) {
    forest.edge(agenda.triple(row, triples.to(terminal)), epsilon, terminal, NONE);
  }

  /** ⟨p,a,q⟩ → y, where a may be ε. */
  private int arc(int row, int arc) {
    int triple = agenda.triple(row, machine.target(arc));
    forest.edge(triple, NONE, NONE, labels.arc(arc));
    return triple;
  }

  // The two ways of packing.

  /** Packs the symbols of a rule so far into one triple. */
  private void prefix(int row, int left, int last) {
    forest.edge(agenda.triple(row, triples.to(last)), left, last, NONE);
  }

  /** Builds the ways to end a path from each state, and the root above the shared end. */
  private void end(int root) {
    for (int state : canEnd.stream().toArray()) {
      if (machine.isFinal(state)) {
        forest.edge(ending(state), NONE, NONE, labels.ends(NONE, state));
      }
      for (int i = arcs.start(state); i < arcs.endOfEpsilons(state); i++) {
        endAfter(ending(state), arcs.arc(i));
      }
    }
    for (int initial : machine.initials()) {
      for (int sentence : agenda.found(agenda.row(initial, 0, -1)).toArray()) {
        if (triples.to(sentence) == sharedEnd) {
          forest.edge(root, sentence, NONE, labels.ends(initial, NONE));
        }
      }
      for (int empty : agenda.found(agenda.row(sharedEnd, 0, -1)).toArray()) {
        if (canEnd.get(initial)) {
          forest.edge(root, empty, ending(initial), labels.ends(initial, NONE));
        }
      }
    }
  }

  private void endAfter(int head, int arc) {
    if (canEnd.get(machine.target(arc))) {
      forest.edge(head, ending(machine.target(arc)), NONE, labels.arc(arc));
    }
  }

  private int ending(int state) {
    return triple(state, Triples.ENDING, sharedEnd);
  }

  // The search for useful triples.

  @Override
  public void predicted(int row) {
    int state = triples.rowState(row);
    int symbol = triples.rowSymbol(row);
    if (symbol >= 0) {
      emptyRule(row);
      awaitNext(row, symbol, state, NONE);
      return;
    }
    for (int i = arcs.seek(state, ~symbol); i < arcs.end(state) && arcs.label(i) == ~symbol; i++) {
      arc(row, arcs.arc(i));
      if (sharedEnd != NONE && canEnd.get(machine.target(arcs.arc(i)))) {
        endAfter(agenda.triple(row, sharedEnd), arcs.arc(i));
      }
    }
    for (int epsilon : epsilons(state)) {
      if (mayRead(triples.to(epsilon), ~symbol)) {
        agenda.await(triples.to(epsilon), symbol, row, AFTER_EPSILON, epsilon);
      }
    }
  }

  @Override
  public void extended(int triple) {
    int headRow = triples.headRow(triples.row(triple));
    rule(headRow, triples.symbol(triple), triples.to(triple), triple, NONE);
    awaitNext(headRow, triples.symbol(triple), triples.to(triple), triple);
  }

  @Override
  public void met(int row, int trieNode, int left, int triple) {
    if (trieNode == AFTER_EPSILON) {
      leadingEpsilon(row, left, triple);
    } else if (triples.headRow(row) != row) {
      prefix(row, left, triple);
    } else {
      rule(row, trieNode, triples.to(triple), left, triple);
      if (trie.hasLinks(trieNode)) {
        awaitNext(row, trieNode, triples.to(triple), triple);
      }
    }
  }

  /** Waits at a state for each symbol that can follow the beginning of a rule. */
  private void awaitNext(int headRow, int trieNode, int state, int left) {
    int[] readable = next.at(state);
    int firstLink = trie.firstLink(trieNode);
    int endOfTerminals = trie.seek(trieNode, 0);
    if (readable != null && readable.length < endOfTerminals - firstLink) {
      for (int terminal : readable) {
        int link = trie.seek(trieNode, ~terminal);
        if (link < endOfTerminals && trie.symbol(link) == ~terminal) {
          await(headRow, link, state, left);
        }
      }
      firstLink = endOfTerminals;
    }
    for (int link = firstLink; link < trie.firstLink(trieNode + 1); link++) {
      int symbol = trie.symbol(link);
      if (symbol < 0 ? mayRead(state, ~symbol) : trie.lookahead().canStart(symbol, readable)) {
        await(headRow, link, state, left);
      }
    }
  }

  /** A rule's first symbol is its own prefix, and its last needs none. */
  private void await(int headRow, int link, int state, int left) {
    int child = trie.child(link);
    boolean packs = left != NONE && trie.hasLinks(child);
    int row = packs ? agenda.row(triples.rowState(headRow), child, headRow) : headRow;
    agenda.await(state, trie.symbol(link), row, child, left);
  }

  private boolean mayRead(int state, int terminal) {
    int[] readable = next.at(state);
    if (readable != null) {
      return Arrays.binarySearch(readable, terminal) >= 0;
    }
    int at = arcs.seek(state, terminal);
    return arcs.endOfEpsilons(state) > arcs.start(state)
        || (at < arcs.end(state) && arcs.label(at) == terminal);
  }

  /** Returns the triples ⟨state,ε,q⟩, which get their rules when first asked for. */
  private int[] epsilons(int state) {
    if (epsilons[state] == null) {
      IntArrayList found = new IntArrayList(0);
      for (int i = arcs.start(state); i < arcs.endOfEpsilons(state); i++) {
        int fresh = triples.size();
        if (arc(agenda.row(state, Triples.EPSILON, -1), arcs.arc(i)) == fresh) {
          found.add(fresh);
        }
      }
      epsilons[state] = found.toArray();
    }
    return epsilons[state];
  }

  private int triple(int from, int symbol, int to) {
    return agenda.triple(agenda.row(from, symbol, -1), to);
  }
}
