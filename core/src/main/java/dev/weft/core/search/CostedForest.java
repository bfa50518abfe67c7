package dev.weft.core.search;

import dev.weft.core.forest.Forest;
import dev.weft.core.solve.BestCosts;

/**
 * A forest whose least costs are known, and whose edges are found on demand. No cycle has a
 * negative cost, and the best edges of the nodes form no cycle.
 */
public interface CostedForest {
  /** Returns the root, or {@link Forest#NONE} if there is no derivation. */
  long root();

  /** Returns a node's edges: at least one, and in the same order each time. */
  Edges edges(long node);

  /** Returns the view of a stored forest. */
  static CostedForest of(BestCosts costs) {
    Forest forest = costs.forest();
    return new CostedForest() {
      @Override
      public long root() {
        return forest.root();
      }

      @Override
      public Edges edges(long node) {
        Edges edges = new Edges();
        int first = forest.firstEdge((int) node);
        for (int e = first; e < forest.firstEdge((int) node + 1); e++) {
          int label = forest.label(e);
          edges.add(
              forest.left(e), forest.right(e), label, costs.labelCost(label), costs.through(e));
        }
        edges.prefer(costs.bestEdge((int) node) - first);
        return edges;
      }
    };
  }
}
