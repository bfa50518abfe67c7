package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.forest.Forest;

/**
 * One cyclic component of a forest, numbered from 0. A tail outside the component is {@link
 * Forest#NONE} here: its value is known, and belongs to the edge's coefficient.
 */
final class Cycle {
  final int size;
  final int edges;
  private final Forest forest;
  private final int firstNode;
  private final int firstEdge;

  Cycle(Forest forest, int component) {
    this.forest = forest;
    firstNode = forest.firstNode(component);
    size = forest.firstNode(component + 1) - firstNode;
    firstEdge = forest.firstEdge(firstNode);
    edges = forest.firstEdge(firstNode + size) - firstEdge;
  }

  int forestNode(int node) {
    return firstNode + node;
  }

  int forestEdge(int edge) {
    return firstEdge + edge;
  }

  /** Returns a node's first edge. Its edges end where the next node's start. */
  int first(int node) {
    return forest.firstEdge(firstNode + node) - firstEdge;
  }

  int left(int edge) {
    return Math.max(Forest.NONE, forest.left(firstEdge + edge) - firstNode);
  }

  int right(int edge) {
    return Math.max(Forest.NONE, forest.right(firstEdge + edge) - firstNode);
  }

  /** Returns the forest's node for a left tail outside the component, or else NONE. */
  int knownLeft(int edge) {
    return left(edge) < 0 ? forest.left(firstEdge + edge) : Forest.NONE;
  }

  /** Returns the forest's node for a right tail outside the component, or else NONE. */
  int knownRight(int edge) {
    return right(edge) < 0 ? forest.right(firstEdge + edge) : Forest.NONE;
  }

  int label(int edge) {
    return forest.label(firstEdge + edge);
  }

  /** Tells whether no edge has both tails in the component. */
  boolean isLinear() {
    for (int e = 0; e < edges; e++) {
      if (left(e) >= 0 && right(e) >= 0) {
        return false;
      }
    }
    return true;
  }

  /** Returns the name of the node by which the component was first reached. */
  String name() {
    return forest.name(firstNode + size - 1);
  }

  DivergenceException divergence() {
    return new DivergenceException(name());
  }
}
