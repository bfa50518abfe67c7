package dev.weft.core.search;

import dev.weft.core.forest.Forest;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.solve.RealSums;
import java.util.function.IntFunction;

/**
 * A forest whose nodes have known costs, and whose edges are found on demand. The costs are either
 * those of sums, or least costs. If they are least, no cycle has a negative cost, and the best
 * edges of the nodes form no cycle.
 */
public interface CostedForest {
  /** Returns the root, or {@link Forest#NONE} if there is no derivation. */
  long root();

  /** Returns a node's edges: at least one, and in the same order each time. */
  Edges edges(long node);

  /** Returns the view of a stored forest's least costs. */
  static CostedForest of(BestCosts costs) {
    Forest forest = costs.forest();
    return of(
        forest,
        node -> {
          Edges edges = new Edges();
          for (int e = forest.firstEdge(node); e < forest.firstEdge(node + 1); e++) {
            edges.add(
                forest.left(e),
                forest.right(e),
                forest.label(e),
                costs.labelCost(forest.label(e)),
                costs.through(e));
          }
          edges.prefer(costs.bestEdge(node) - forest.firstEdge(node));
          return edges;
        });
  }

  /**
   * Returns the view of a stored forest's sums, for sampling: an edge's cost is that of its share.
   */
  static CostedForest of(RealSums sums) {
    Forest forest = sums.forest();
    return of(
        forest,
        node -> {
          Edges edges = new Edges();
          int e = forest.firstEdge(node);
          for (double share : sums.shares(node)) {
            edges.add(forest.left(e), forest.right(e), forest.label(e++), 0, -Math.log(share));
          }
          return edges;
        });
  }

  private static CostedForest of(Forest forest, IntFunction<Edges> edgesOf) {
    return new CostedForest() {
      @Override
      public long root() {
        return forest.root();
      }

      @Override
      public Edges edges(long node) {
        return edgesOf.apply((int) node);
      }
    };
  }
}
