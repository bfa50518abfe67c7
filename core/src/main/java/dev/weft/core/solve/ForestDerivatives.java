package dev.weft.core.solve;

import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.ForestBuilder;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The derivative of each sum of a forest, given that of each label. It is the sum of a forest with
 * one marked label in each derivation: an edge v → w l r gives v′ → w′ l r | w l′ r | w l r′.
 */
public final class ForestDerivatives {
  private ForestDerivatives() {}

  /** Returns the derivatives by node. The forest must not be critical. */
  public static IntFunction<Weight> of(
      RealSums sums, IntFunction<Weight> weights, IntFunction<Weight> derivatives) {
    Forest forest = sums.forest();
    if (IntStream.range(0, forest.edges())
        .map(forest::label)
        .allMatch(label -> label < 0 || derivatives.apply(label).isZero())) {
      return node -> Weight.ZERO;
    }
    int nodes = forest.nodes();
    ForestBuilder marked = new ForestBuilder(Long.MAX_VALUE);
    IntStream.range(0, 2 * nodes).forEach(node -> marked.node());
    for (int v = 0; v < nodes; v++) {
      for (int e = forest.firstEdge(v); e < forest.firstEdge(v + 1); e++) {
        int left = forest.left(e);
        int right = forest.right(e);
        int label = forest.label(e) < 0 ? Forest.NONE : 2 * forest.label(e);
        marked.edge(v, left, right, label);
        if (label >= 0 && !derivatives.apply(label / 2).isZero()) {
          marked.edge(nodes + v, left, right, label + 1);
        }
        if (left >= 0) {
          marked.edge(nodes + v, nodes + left, right, label);
        }
        if (right >= 0) {
          marked.edge(nodes + v, left, nodes + right, label);
        }
      }
    }
    marked.dropUnproductive();
    Forest built = marked.build(nodes + forest.root(), node -> forest.name(node % nodes));
    RealSums solved =
        new RealSums(built, label -> (label % 2 == 0 ? weights : derivatives).apply(label / 2));
    return node ->
        built.nodeBuiltAs(nodes + node) < 0
            ? Weight.ZERO
            : solved.sum(built.nodeBuiltAs(nodes + node));
  }
}
