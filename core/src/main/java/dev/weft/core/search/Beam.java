package dev.weft.core.search;

import com.carrotsearch.hppc.IntDoubleHashMap;
import com.carrotsearch.hppc.LongDoubleHashMap;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.Message;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import java.util.Collections;
import java.util.Iterator;
import java.util.function.IntFunction;

/**
 * The part of a forest that holds each derivation which costs at most δ above the best. It lets a
 * {@link UniqueRanking} work on a forest that is too large to store.
 */
public final class Beam {
  private static final double FIRST_WIDTH = 2;
  private static final double FIRST_STEP = 0.5;

  private final CostedForest source;
  private final IntFunction<int[]> outputs;

  private Beam(CostedForest source, IntFunction<int[]> outputs) {
    this.source = source;
    this.outputs = outputs;
  }

  /** Returns the best derivation of each output in order of cost, some of them again. */
  public static Iterator<Derivation> ranking(CostedForest source, IntFunction<int[]> outputs) {
    if (source.root() < 0) {
      return Collections.emptyIterator();
    }
    Edges top = source.edges(source.root());
    double best = top.cost(top.best());
    Beam beam = new Beam(source, outputs);
    return new RisingCeiling<>(
        ceiling -> beam.within(ceiling - best), Derivation::cost, best + FIRST_WIDTH, FIRST_STEP);
  }

  /** Dijkstra's search from the root, by detour(tail) = detour(head) + cost(edge) − cost(head). */
  private RisingCeiling.Round<Derivation> within(double width) {
    ForestBuilder kept = new ForestBuilder(UniqueRanking.MOST_CANDIDATES / 2);
    LongIntHashMap ids = new LongIntHashMap();
    LongDoubleHashMap detours = new LongDoubleHashMap();
    LongHashSet done = new LongHashSet();
    IntDoubleHashMap labelCosts = new IntDoubleHashMap();
    MinHeap open = new MinHeap();
    ids.put(source.root(), kept.node());
    open.add(0, source.root());
    double nearest = Double.POSITIVE_INFINITY; // The least detour that is left out.
    while (!open.isEmpty()) {
      Interrupts.check();
      long node = open.pop();
      Edges edges = done.add(node) ? source.edges(node) : new Edges();
      for (int e = 0; e < edges.size(); e++) {
        double detour =
            detours.getOrDefault(node, 0) + Math.max(0, edges.cost(e) - edges.cost(edges.best()));
        if (detour > width) {
          nearest = Math.min(nearest, detour);
          continue;
        }
        for (long tail : new long[] {edges.left(e), edges.right(e)}) {
          if (tail >= 0
              && !done.contains(tail)
              && detour < detours.getOrDefault(tail, Double.POSITIVE_INFINITY)) {
            ids.put(tail, ids.containsKey(tail) ? ids.get(tail) : kept.node());
            detours.put(tail, detour);
            open.add(detour, tail);
          }
        }
        labelCosts.put(edges.label(e), edges.labelCost(e));
        kept.edge(
            ids.get(node),
            ids.getOrDefault(edges.left(e), Forest.NONE),
            ids.getOrDefault(edges.right(e), Forest.NONE),
            edges.label(e));
      }
    }
    Heap.require(
        200.0 * kept.edges(),
        () -> "the list is incomplete: finding one more distinct string",
        Message.of("Ask for fewer"));
    BestCosts costs =
        new BestCosts(
            kept.build(0, Integer::toString), label -> Weight.ofCost(labelCosts.get(label)));
    double proved = costs.cost(costs.forest().root()) + nearest;
    return new RisingCeiling.Round<>(
        new UniqueRanking(costs, outputs),
        proved - RisingCeiling.margin(proved),
        costs.forest().edges());
  }
}
