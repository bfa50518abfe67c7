package dev.weft.core.forest;

import dev.weft.core.util.Components;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A hypergraph of derivations: a grammar without names or weights, with at most two symbols on the
 * right of a rule. Immutable.
 *
 * <p>Invariants: each node has a derivation and occurs in one of the root, which is the last node.
 * Nodes are ordered by strongly connected component, parts before wholes. An edge has no tail, a
 * left one, or both. Its label stands for a weight that the caller knows; {@link #NONE} is one.
 */
public final class Forest {
  /** No tail, or no label. */
  public static final int NONE = -1;

  /** The edges of node v are {@code first[v]} up to {@code first[v + 1]}. */
  private final int[] first;

  /** The left tail of edge e is at 2e, and the right one at 2e + 1. */
  private final int[] tails;

  private final int[] labels;
  private final Components components;
  private final IntFunction<String> names;

  Forest(int[] first, int[] tails, int[] labels, Components components, IntFunction<String> names) {
    this.first = first;
    this.tails = tails;
    this.labels = labels;
    this.components = components;
    this.names = names;
  }

  public int nodes() {
    return first.length - 1;
  }

  public int edges() {
    return labels.length;
  }

  /** Tells whether there is no derivation, and so no node. */
  public boolean isEmpty() {
    return nodes() == 0;
  }

  public int root() {
    return nodes() - 1;
  }

  /** Returns a node's first edge. Its edges end where the next node's start. */
  public int firstEdge(int node) {
    return first[node];
  }

  public int left(int edge) {
    return tails[2 * edge];
  }

  public int right(int edge) {
    return tails[2 * edge + 1];
  }

  public int label(int edge) {
    return labels[edge];
  }

  /** Returns the number that the builder gave a node. */
  public int builtAs(int node) {
    return components.node(node);
  }

  /** Returns the node that the builder numbered so, or {@link #NONE} if it is in no derivation. */
  public int nodeBuiltAs(int id) {
    return components.rank(id);
  }

  /** Returns what to call a node in a message. */
  public String name(int node) {
    return names.apply(builtAs(node));
  }

  public int componentCount() {
    return components.count();
  }

  /** Returns a component's first node. Its nodes end where the next component's start. */
  public int firstNode(int component) {
    return components.start(component);
  }

  /** Tells whether a derivation can use one of a component's nodes inside another. */
  public boolean isCyclic(int component) {
    int node = firstNode(component);
    if (firstNode(component + 1) - node > 1) {
      return true;
    }
    for (int i = 2 * first[node]; i < 2 * first[node + 1]; i++) {
      if (tails[i] == node) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether there are infinitely many derivations. */
  public boolean isCyclic() {
    return IntStream.range(0, componentCount()).anyMatch(this::isCyclic);
  }

  /** Returns the nodes whose derivations can hold a wanted label. */
  public BitSet nodesAbove(IntPredicate wanted) {
    BitSet above = new BitSet();
    IntPredicate holds = node -> node >= 0 && above.get(node);
    for (int c = 0; c < componentCount(); c++) {
      for (int e = first[firstNode(c)]; e < first[firstNode(c + 1)]; e++) {
        if (holds.test(left(e))
            || holds.test(right(e))
            || (label(e) >= 0 && wanted.test(label(e)))) {
          above.set(firstNode(c), firstNode(c + 1));
          break;
        }
      }
    }
    return above;
  }
}
