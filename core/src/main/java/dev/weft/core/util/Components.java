package dev.weft.core.util;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The strongly connected components of the part of a graph that some roots reach, by Tarjan's
 * algorithm without recursion, in linear time.
 *
 * <p>Each reached node has a rank. A component's ranks are consecutive, and follow those of the
 * components it points to. Within a component, nodes are ranked as the search finished them, so few
 * links point to a higher rank.
 */
public final class Components {
  private final int[] component;
  private final int[] ranks;
  private final int[] nodes;
  private final IntArrayList starts = IntArrayList.from(0);

  /** A graph whose links are numbered consecutively by node. */
  public interface Graph {
    /** Returns a node's first link. Its links end where the next node's start. */
    int firstLink(int node);

    /** Returns the node that a link points to, or -1 to have it ignored. */
    int target(int link);
  }

  /** Searches from the nodes {@code firstRoot} up to, and not including, {@code endRoot}. */
  public Components(int size, Graph graph, int firstRoot, int endRoot) {
    component = new int[size];
    ranks = new int[size];
    Arrays.fill(component, -1);
    Arrays.fill(ranks, -1);
    int[] ranked = new int[size];
    int[] low = new int[size];
    IntStack path = new IntStack(); // node, next link and discovery time, for each open node
    IntStack finished = new IntStack(); // nodes that wait for their component's root to finish
    int time = 0;
    int rank = 0;
    for (int root = firstRoot; root < endRoot; root++) {
      if (low[root] == 0) {
        low[root] = ++time;
        path.push(root, graph.firstLink(root), time);
      }
      while (!path.isEmpty()) {
        int top = path.size() - 3;
        int node = path.buffer[top];
        int link = path.buffer[top + 1];
        int end = graph.firstLink(node + 1);
        for (; link < end; link++) {
          int next = graph.target(link);
          if (next >= 0 && low[next] == 0) {
            break;
          }
          if (next >= 0 && component[next] < 0) {
            low[node] = Math.min(low[node], low[next]);
          }
        }
        if (link < end) {
          int next = graph.target(link);
          path.buffer[top + 1] = link;
          low[next] = ++time;
          path.push(next, graph.firstLink(next), time);
          continue;
        }
        int discovered = path.buffer[top + 2];
        path.discard(3);
        finished.push(node);
        if (low[node] == discovered) {
          int from = finished.size();
          while (from > 0 && low[finished.buffer[from - 1]] >= discovered) {
            from--;
          }
          for (int i = from; i < finished.size(); i++) {
            component[finished.buffer[i]] = starts.size() - 1;
            ranks[finished.buffer[i]] = rank;
            ranked[rank++] = finished.buffer[i];
          }
          finished.discard(finished.size() - from);
          starts.add(rank);
        }
      }
    }
    nodes = Arrays.copyOf(ranked, rank);
  }

  /** Finds all components of the graph with a link from {@code from(i)} to {@code to(i)} each i. */
  public static Components of(int size, int links, IntUnaryOperator from, IntUnaryOperator to) {
    Groups out = new Groups(size, links, from);
    Graph graph =
        new Graph() {
          @Override
          public int firstLink(int node) {
            return out.start(node);
          }

          @Override
          public int target(int link) {
            return to.applyAsInt(out.item(link));
          }
        };
    return new Components(size, graph, 0, size);
  }

  /** Returns the number of components. */
  public int count() {
    return starts.size() - 1;
  }

  /** Returns a component's first rank; {@code start(count())} is the number of nodes reached. */
  public int start(int index) {
    return starts.buffer[index];
  }

  /** Returns a node's component, or -1 if it was not reached. */
  public int componentOf(int node) {
    return component[node];
  }

  /** Returns a node's rank, or -1 if it was not reached. */
  public int rank(int node) {
    return ranks[node];
  }

  public int node(int rank) {
    return nodes[rank];
  }
}
