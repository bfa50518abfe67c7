package dev.weft.fst.chart;

import dev.weft.core.LimitException;
import dev.weft.core.solve.Entries;
import dev.weft.core.util.Heap;
import dev.weft.fst.words.WordGraph;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Which spans a chart can have, and about how much memory it takes, known before it is filled. */
public final class ChartSize {
  /** By block: those that it can reach, itself too. */
  final BitSet[] reachable;

  /** The number of pairs of positions in the spans. */
  public final double pairs;

  public final WordGraph graph;

  /**
   * Sizes a chart.
   *
   * @throws LimitException if it does not fit in memory
   */
  public ChartSize(Layout layout, WordGraph graph) {
    this.graph = graph;
    int blocks = graph.blocks();
    int widest = IntStream.range(0, blocks).map(graph::size).max().orElse(0);
    Supplier<String> what = () -> "the chart";
    // A row has two cells for each span, and so has its outside pass; the solver keeps vectors.
    double rows =
        8.0
            * widest
            * (4.0 * graph.positions() * layout.emptyPrefix + 40.0 * widest * layout.symbols);
    double table = 2.2 * blocks * blocks;
    Heap.require(rows + table, what);
    reachable = new BitSet[blocks];
    int[] wide = IntStream.range(0, blocks).filter(block -> graph.size(block) > 1).toArray();
    double count = 0;
    for (int block = blocks - 1; block >= 0; block--) {
      BitSet reached = new BitSet();
      reached.set(block);
      for (int p = graph.first(block); p < graph.first(block + 1); p++) {
        Entries words = graph.words(p);
        for (int w = 0; w < words.size(); w++) {
          int next = graph.blockOf(words.index(w) / layout.symbols);
          if (!reached.get(next)) {
            reached.or(reachable[next]);
          }
        }
      }
      reachable[block] = reached;
      long ends = reached.cardinality();
      for (int other : wide) {
        ends += reached.get(other) ? graph.size(other) - 1 : 0;
      }
      count += (double) (graph.size(block) * ends);
    }
    pairs = count;
    Heap.require(rows + table + pairs * (200 + 12.0 * layout.hookHeads.cardinality()), what);
  }
}
