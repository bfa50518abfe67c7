package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.StoredMachine;
import java.util.BitSet;

/**
 * The nonterminals ⟨from, symbol, to⟩ of a composed grammar, numbered as a forest's builder numbers
 * its nodes. Triples with the same first two parts share a row.
 *
 * <p>A symbol is a node of the {@link RuleTrie}, which for a root is a nonterminal and otherwise
 * the beginning of a rule; the complement of a terminal; or one of the constants here.
 */
public final class Triples {
  /** The composed grammar's start symbol. */
  static final int START = Integer.MIN_VALUE;

  /** S̄: the start symbol, and the ε-arcs after it. */
  static final int START_BAR = START + 1;

  /** One ε-arc. */
  static final int EPSILON = START + 2;

  /** The ε-arcs and the final weight that end a path, where final states share one end. */
  static final int ENDING = START + 3;

  private final IntGrammar grammar;
  private final StoredMachine machine;
  private final Lazy<Boolean> keepsNumbers = new Lazy<>(this::statesDiffer);
  private final IntArrayList rowStates = new IntArrayList();
  private final IntArrayList rowSymbols = new IntArrayList();

  /** For the beginning of a rule, the row of its head; for any other row, the row itself. */
  private final IntArrayList headRows = new IntArrayList();

  private final IntArrayList rows = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();

  Triples(IntGrammar grammar, StoredMachine machine) {
    this.grammar = grammar;
    this.machine = machine;
  }

  /** Adds a row. The head's row is -1 unless the symbol is the beginning of a rule. */
  void addRow(int from, int symbol, int headRow) {
    headRows.add(headRow < 0 ? rowStates.size() : headRow);
    rowStates.add(from);
    rowSymbols.add(symbol);
  }

  void add(int row, int to) {
    rows.add(row);
    ends.add(to);
  }

  int rowCount() {
    return rowStates.size();
  }

  int size() {
    return rows.size();
  }

  int rowState(int row) {
    return rowStates.buffer[row];
  }

  int rowSymbol(int row) {
    return rowSymbols.buffer[row];
  }

  int headRow(int row) {
    return headRows.buffer[row];
  }

  int row(int triple) {
    return rows.buffer[triple];
  }

  int to(int triple) {
    return ends.buffer[triple];
  }

  int symbol(int triple) {
    return rowSymbol(row(triple));
  }

  IntGrammar grammar() {
    return grammar;
  }

  /** Tells whether a triple only packs the beginning of a rule. */
  boolean isPrefix(int triple) {
    return headRow(row(triple)) != row(triple);
  }

  /** Returns a state's number in the transducer if that names it alone, or else in the product. */
  String stateName(int state) {
    if (state == machine.states()) {
      return "end";
    }
    return Integer.toString(keepsNumbers.get() ? machine.trace().states(state).get(0) : state);
  }

  /** Tells whether each state stands for one of the same stage, and no two for the same. */
  private boolean statesDiffer() {
    BitSet seen = new BitSet();
    for (int state = 0; state < machine.states(); state++) {
      IntArrayList parts = machine.trace().states(state);
      if (parts.size() != 1 || seen.get(parts.get(0))) {
        return false;
      }
      seen.set(parts.get(0));
    }
    return true;
  }

  /** Returns a triple as messages show it, with a rule's head in place of its beginning. */
  String describe(int triple) {
    int symbol = rowSymbol(headRow(row(triple)));
    String name =
        switch (symbol) {
          case START, START_BAR -> grammar.nonterminals().name(0);
          case EPSILON, ENDING -> "ε";
          default ->
              symbol < 0
                  ? "'" + grammar.terminals().name(~symbol) + "'"
                  : grammar.nonterminals().name(symbol);
        };
    return symbol == START
        ? name
        : "⟨" + stateName(rowState(row(triple))) + "," + name + "," + stateName(to(triple)) + "⟩";
  }
}
