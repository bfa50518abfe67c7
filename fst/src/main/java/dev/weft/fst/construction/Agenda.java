package dev.weft.fst.construction;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.PairIds;

/**
 * Earley's bookkeeping: the rows that were predicted, the triples found in each, and what waits for
 * them. Each waiter meets each triple of its row exactly once, whichever came first.
 */
final class Agenda {
  private static final int WAITER_SIZE = 4;

  /** What a construction does with the agenda's events. */
  interface Listener {
    /** A row was predicted for the first time. */
    void predicted(int row);

    /** The beginning of a rule was found for the first time. */
    void extended(int triple);

    /** A triple that was waited for was found. The first three arguments are the waiter's. */
    void met(int row, int trieNode, int left, int triple);
  }

  private final Triples triples;
  private final ForestBuilder forest;
  private final Listener listener;
  private final Forecast forecast;
  private final PairIds rowIds = new PairIds(4);
  private final PairIds tripleIds = new PairIds(1, 2);

  /** By row: its last waiter and its last triple, each the start of a linked list. */
  private final IntArrayList lasts = new IntArrayList();

  /** By waiter: its three numbers, then the waiter before it. */
  private final IntArrayList waiters = new IntArrayList();

  /** By triple: the one found before it in its row. */
  private final IntArrayList earlier = new IntArrayList();

  Agenda(Triples triples, ForestBuilder forest, Listener listener, Forecast forecast) {
    this.forecast = forecast;
    this.triples = triples;
    this.forest = forest;
    this.listener = listener;
  }

  /** Returns the row of a state and a symbol; see {@link Triples#addRow}. */
  int row(int from, int symbol, int headRow) {
    int row = rowIds.id(from, symbol);
    if (row == triples.rowCount()) {
      triples.addRow(from, symbol, headRow);
      lasts.add(-1, -1);
    }
    return row;
  }

  /** Returns the triple of a row and an end state, which is a node of the forest. */
  int triple(int row, int to) {
    int triple = tripleIds.id(row, to);
    if (triple == triples.size()) {
      triples.add(row, to);
      earlier.add(-1);
      forest.node();
    }
    return triple;
  }

  /** Predicts a symbol at a state, and has each of its triples met with three numbers. */
  void await(int state, int symbol, int row, int trieNode, int left) {
    int awaited = row(state, symbol, -1);
    waiters.add(row, trieNode);
    waiters.add(left, lasts.buffer[2 * awaited]);
    lasts.buffer[2 * awaited] = waiters.size() - WAITER_SIZE;
    for (int found = lasts.buffer[2 * awaited + 1]; found >= 0; found = earlier.buffer[found]) {
      listener.met(row, trieNode, left, found);
    }
  }

  /** Returns the triples found in a row, once the agenda has run. */
  IntArrayList found(int row) {
    IntArrayList found = new IntArrayList();
    for (int triple = lasts.get(2 * row + 1); triple >= 0; triple = earlier.get(triple)) {
      found.add(triple);
    }
    return found;
  }

  /** Handles new rows and triples until there are no more. */
  void run() {
    for (int row = 0, triple = 0; row < triples.rowCount() || triple < triples.size(); ) {
      Interrupts.check();
      if (forecast.isDue(waiters.size() / WAITER_SIZE)) {
        forecast.check(triple, waiters.size() / WAITER_SIZE, this::waiterCount);
      }
      if (row < triples.rowCount()) {
        if (triples.headRow(row) == row && triples.rowSymbol(row) > Triples.ENDING) {
          listener.predicted(row);
        }
        row++;
      } else if (triples.isPrefix(triple)) {
        listener.extended(triple++);
      } else {
        announce(triple++);
      }
    }
  }

  private int waiterCount(int row) {
    int count = 0;
    for (int w = lasts.buffer[2 * row]; w >= 0; w = waiters.buffer[w + 3]) {
      count++;
    }
    return count;
  }

  private void announce(int triple) {
    int row = triples.row(triple);
    earlier.buffer[triple] = lasts.buffer[2 * row + 1];
    lasts.buffer[2 * row + 1] = triple;
    for (int w = lasts.buffer[2 * row]; w >= 0; w = waiters.buffer[w + 3]) {
      listener.met(waiters.buffer[w], waiters.buffer[w + 1], waiters.buffer[w + 2], triple);
    }
  }
}
