package dev.weft.fst.words;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.solve.Entries;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.PairIds;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The nodes that the cascade can reach, and the steps between them. A step's terms, one for each
 * bundle, are not kept: {@link #forEachTerm} finds them again.
 */
final class StepGraph {
  private static final int BYTES_PER_STEP = 100;

  final Lexicon lexicon;
  final Back back;

  /** The nodes that paths start at are those below this. */
  final int initialNodes;

  /** By step: its target, and its weight. */
  final Entries steps;

  private final IntArrayList symbols = new IntArrayList();
  private final IntArrayList sources = new IntArrayList();

  /** By node: its first step. Its steps end where the next node's start. */
  private final IntArrayList firstSteps = IntArrayList.from(0);

  private final PairIds nodeIds = new PairIds(2);
  private final IntArrayList frontStates = new IntArrayList();
  private final IntArrayList backStates = new IntArrayList();

  /** Receives one term of a step: a symbol of a bundle, times an entry of its string's row. */
  interface Terms {
    void visit(int step, int bundle, int symbolEntry, int rowEntry);
  }

  StepGraph(Lexicon lexicon, Back back, Consumer<String> progress) {
    this.lexicon = lexicon;
    this.back = back;
    steps = new Entries(lexicon.weighing.best());
    for (int frontState : lexicon.bundles.front.initials()) {
      for (int backState : back.machine.initials()) {
        node(frontState, backState);
      }
    }
    initialNodes = nodes();
    Walk walk = new Walk(lexicon.bundles, back);
    for (int node = 0; node < nodes(); node++) {
      LongIntHashMap found = new LongIntHashMap();
      int source = node;
      walk.from(frontState(node), backState(node), visit -> addTerms(source, visit, found));
      firstSteps.add(steps.size());
      if ((node & 0xF) == 0xF) {
        progress.accept("summing words from state " + node + " of " + nodes() + " so far");
      }
      // The nodes that are waiting will have about as many steps as those that are done.
      double expected = steps.size() * (node < 100 ? 1 : Math.min(10, nodes() / (node + 1.0)));
      Heap.require(BYTES_PER_STEP * expected, () -> "summing the words");
    }
  }

  private int node(int frontState, int backState) {
    int node = nodeIds.id(backState, frontState);
    if (node == nodes()) {
      frontStates.add(frontState);
      backStates.add(backState);
    }
    return node;
  }

  /** Tells apart the steps from one node, once the back's state is added. */
  private long key(int frontState, int symbol) {
    return Math.multiplyExact((long) frontState * (lexicon.end + 1) + symbol, back.states);
  }

  private void addTerms(int source, Walk.Visit visit, LongIntHashMap found) {
    Groups writing = lexicon.bundles.writing;
    Entries row = visit.row;
    for (int i = writing.start(visit.string); i < writing.end(visit.string); i++) {
      int target = lexicon.bundles.target(writing.item(i));
      Entries readings = lexicon.symbols(writing.item(i));
      for (int s = 0; s < readings.size(); s++) {
        long key = key(target, readings.index(s));
        for (int entry = 0; entry < row.size(); entry++) {
          int step = found.getOrDefault(key + row.index(entry), -1);
          if (step < 0) {
            step = steps.add(node(target, row.index(entry)));
            symbols.add(readings.index(s));
            sources.add(source);
            found.put(key + row.index(entry), step);
          }
          steps.weights.addProduct(step, readings.weights, s, row.weights, entry);
        }
      }
    }
  }

  /** Returns the table that {@link #forEachTerm} needs for a walk from a node. */
  LongIntHashMap index(int node) {
    LongIntHashMap index = new LongIntHashMap(firstStep(node + 1) - firstStep(node));
    for (int step = firstStep(node); step < firstStep(node + 1); step++) {
      index.put(key(frontState(target(step)), symbol(step)) + backState(target(step)), step);
    }
    return index;
  }

  /** Visits the terms that one string adds to the steps from a node. */
  void forEachTerm(Walk.Visit visit, LongIntHashMap index, Terms terms) {
    Groups writing = lexicon.bundles.writing;
    for (int i = writing.start(visit.string); i < writing.end(visit.string); i++) {
      int bundle = writing.item(i);
      Entries readings = lexicon.symbols(bundle);
      for (int s = 0; s < readings.size(); s++) {
        long key = key(lexicon.bundles.target(bundle), readings.index(s));
        for (int entry = 0; entry < visit.row.size(); entry++) {
          terms.visit(index.get(key + visit.row.index(entry)), bundle, s, entry);
        }
      }
    }
  }

  int nodes() {
    return frontStates.size();
  }

  int frontState(int node) {
    return frontStates.buffer[node];
  }

  int backState(int node) {
    return backStates.buffer[node];
  }

  int firstStep(int node) {
    return firstSteps.buffer[node];
  }

  int source(int step) {
    return sources.buffer[step];
  }

  int target(int step) {
    return steps.index(step);
  }

  int symbol(int step) {
    return symbols.buffer[step];
  }

  /** Returns the nodes from which some steps lead to a stop. */
  BitSet reachingEnd() {
    BitSet stops = new BitSet();
    IntStream.range(0, nodes())
        .filter(node -> frontState(node) == lexicon.bundles.front.states())
        .forEach(stops::set);
    return new Groups(nodes(), steps.size(), this::target).reach(stops, this::source);
  }
}
