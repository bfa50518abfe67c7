package dev.weft.core.search;

import com.carrotsearch.hppc.IntDoubleHashMap;
import com.carrotsearch.hppc.LongDoubleHashMap;
import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link UniqueRanking} of a forest that is too large to store. It stores only the edges of the
 * derivations that cost at most δ above the best. Those hold each answer up to that cost, so
 * nothing is lost: where they run out, δ grows and the ranking starts again.
 */
public final class BeamRanking implements Iterator<Derivation> {
  private static final double FIRST_WIDTH = 2;
  private static final double GROWTH = 1.25;

  /** Covers the rounding of costs at the edge of the beam. */
  private static final double MARGIN = 1e-6;

  private final CostedForest source;
  private final IntFunction<int[]> outputs;
  private Iterator<Derivation> ranking = Collections.emptyIterator();
  private double width;

  /** The least excess of an edge that was left out. All that costs less than it is in the beam. */
  private double nearest = FIRST_WIDTH;

  private double best;
  private @Nullable Derivation waiting;

  /** Starts a ranking that may give an output again, but never before a cheaper one. */
  public BeamRanking(CostedForest source, IntFunction<int[]> outputs) {
    this.source = source;
    this.outputs = outputs;
  }

  @Override
  public boolean hasNext() {
    while (waiting == null && source.root() >= 0) {
      Derivation next = ranking.hasNext() ? ranking.next() : null;
      if (next != null && next.cost() - best < nearest - MARGIN) {
        waiting = next;
      } else if (nearest == Double.POSITIVE_INFINITY) {
        return false;
      } else {
        width = Math.max(nearest, GROWTH * width);
        widen();
      }
    }
    return waiting != null;
  }

  @Override
  public Derivation next() {
    Derivation next = hasNext() ? waiting : null;
    if (next == null) {
      throw new NoSuchElementException();
    }
    waiting = null;
    return next;
  }

  /** Dijkstra's search from the root, by detour(tail) = detour(head) + cost(edge) − cost(head). */
  private void widen() {
    ForestBuilder kept = new ForestBuilder(UniqueRanking.MOST_CANDIDATES / 2);
    LongIntHashMap ids = new LongIntHashMap();
    LongDoubleHashMap detours = new LongDoubleHashMap();
    LongHashSet done = new LongHashSet();
    IntDoubleHashMap labelCosts = new IntDoubleHashMap();
    MinHeap open = new MinHeap();
    ids.put(source.root(), kept.node());
    open.add(0, source.root());
    nearest = Double.POSITIVE_INFINITY;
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
        () -> "the list is incomplete: searching " + kept.edges() + " edges for distinct strings");
    BestCosts costs =
        new BestCosts(
            kept.build(0, Integer::toString), label -> Weight.ofCost(labelCosts.get(label)));
    best = costs.cost(costs.forest().root());
    ranking = new UniqueRanking(costs, outputs);
  }
}
