package dev.weft.core.search;

import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The derivations of a forest in order of cost, each found only when asked for: the lazy algorithm
 * of Huang and Chiang (2005), without recursion.
 *
 * <p>It holds on cyclic forests too. A node's next derivation needs only the successors of parts of
 * its last one, and those parts rank lower. After the first, a derivation costs a heap operation
 * for each node on one branch. Ties go to the candidate that was seen first.
 */
public final class Ranking implements Iterator<Derivation> {
  /** The most derivations that one ranking gives: each of them is kept, to build later ones. */
  public static final int MOST_DERIVATIONS = 1_000_000;

  private final CostedForest forest;
  private final LongObjectHashMap<Node> nodes = new LongObjectHashMap<>();
  private final Node missing = new Node(new Edges());
  private int rank;

  /** An edge, and the rank of the derivation below each of its tails. */
  private record Candidate(int edge, Node left, int leftRank, Node right, int rightRank) {}

  private static final class Node {
    final Edges edges;
    final List<Derivation> found = new ArrayList<>(1);

    /** Holds e for edge e over best tails, and the number of edges plus i for {@code later[i]}. */
    final MinHeap queue = new MinHeap();

    final List<Candidate> later = new ArrayList<>();

    /** The candidate behind the last derivation found, or about to be. */
    @Nullable Candidate current;

    boolean built;
    boolean exhausted;

    Node(Edges edges) {
      this.edges = edges;
    }

    /** Tells whether it is still unknown if there is a derivation of this rank. */
    boolean owes(int wanted) {
      return wanted >= found.size() && !exhausted;
    }
  }

  public Ranking(CostedForest forest) {
    this.forest = forest;
    missing.found.add(Derivation.NOTHING);
    missing.exhausted = true;
  }

  @Override
  public boolean hasNext() {
    if (forest.root() < 0) {
      return false;
    }
    Node root = node(forest.root());
    Deque<Node> wanted = new ArrayDeque<>();
    if (root.owes(rank)) {
      wanted.push(root);
    }
    while (!wanted.isEmpty()) {
      Interrupts.check();
      Node first = advance(wanted.element());
      if (first == null) {
        wanted.pop();
      } else if (wanted.size() > 2 * nodes.size()) {
        throw new LimitException(
            "the list is incomplete: the costs are so large that a cycle's own is lost in their rounding");
      } else {
        wanted.push(first);
      }
    }
    return rank < root.found.size();
  }

  @Override
  public Derivation next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    if (rank == MOST_DERIVATIONS) {
      throw new LimitException(
          "the list is incomplete: it reached the limit of " + rank + " analyses");
    }
    return node(forest.root()).found.get(rank++);
  }

  private Node node(long id) {
    Node node = id < 0 ? missing : nodes.get(id);
    if (node == null) {
      node = new Node(forest.edges(id));
      nodes.put(id, node);
    }
    return node;
  }

  private Candidate overBestTails(Node node, int edge) {
    return new Candidate(edge, node(node.edges.left(edge)), 0, node(node.edges.right(edge)), 0);
  }

  /**
   * Finds a node's next derivation or that it has none, or else returns a node to advance first.
   */
  private @Nullable Node advance(Node node) {
    Candidate c = node.current == null ? overBestTails(node, node.edges.best()) : node.current;
    if (node.built) {
      if (c.right.owes(c.rightRank + 1)) {
        return c.right;
      }
      if (c.rightRank == 0 && c.left.owes(c.leftRank + 1)) {
        return c.left;
      }
      queueSuccessors(node, c);
      if (node.queue.isEmpty()) {
        node.exhausted = true;
        return null;
      }
      int next = (int) node.queue.pop();
      c =
          next < node.edges.size()
              ? overBestTails(node, next)
              : node.later.get(next - node.edges.size());
    }
    node.current = c;
    node.built = false;
    if (c.left.owes(0) || c.right.owes(0)) {
      return c.left.owes(0) ? c.left : c.right;
    }
    node.found.add(
        new Derivation(
            node.edges.label(c.edge),
            node.edges.labelCost(c.edge),
            c.left.found.get(c.leftRank),
            c.right.found.get(c.rightRank)));
    node.built = true;
    return null;
  }

  private static void queueSuccessors(Node node, Candidate last) {
    for (int e = 0; node.found.size() == 1 && e < node.edges.size(); e++) {
      if (e != node.edges.best()) {
        node.queue.add(node.edges.cost(e), e);
      }
    }
    queue(node, last, last.leftRank, last.rightRank + 1);
    if (last.rightRank == 0) {
      queue(node, last, last.leftRank + 1, 0);
    }
  }

  private static void queue(Node node, Candidate like, int leftRank, int rightRank) {
    if (leftRank < like.left.found.size() && rightRank < like.right.found.size()) {
      double cost =
          node.edges.labelCost(like.edge)
              + like.left.found.get(leftRank).cost()
              + like.right.found.get(rightRank).cost();
      node.queue.add(cost, (long) node.edges.size() + node.later.size());
      node.later.add(new Candidate(like.edge, like.left, leftRank, like.right, rightRank));
    }
  }
}
