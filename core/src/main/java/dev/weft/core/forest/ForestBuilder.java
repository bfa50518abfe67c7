package dev.weft.core.forest;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import java.util.function.IntFunction;

/** Collects nodes and edges in any order, and keeps those that occur in some derivation. */
public final class ForestBuilder {
  /** While it is built and then ordered. */
  public static final int BYTES_PER_EDGE = 50;

  private final long limit;
  private final IntArrayList heads = new IntArrayList();
  private final IntArrayList tails = new IntArrayList();
  private final IntArrayList labels = new IntArrayList();
  private int nodes;

  /** Starts a forest that may have this many edges. */
  public ForestBuilder(long limit) {
    this.limit = Math.min(limit, 1_000_000_000);
  }

  /** Returns the error for a result that has more rules than the limit. */
  public static LimitException tooLarge(long limit) {
    return new LimitException(
        Message.of(
            "the result needs more than "
                + limit
                + " rules. Narrow it with an observation, or raise the limit with ",
            Setting.MAX_RULES));
  }

  /** Returns the number of edges so far. */
  public int edges() {
    return heads.size();
  }

  /**
   * Checks that the forest may come to have at least so many edges.
   *
   * @throws LimitException if they are over the limit, or do not fit in memory
   */
  public void requireRoom(long edges) {
    Heap.require((double) BYTES_PER_EDGE * edges, () -> "the result");
    if (edges > limit) {
      throw tooLarge(limit);
    }
  }

  /** Returns a new node; they are numbered from 0. */
  public int node() {
    return nodes++;
  }

  /** Adds an edge. Either tail, and the label, may be {@link Forest#NONE}. */
  public void edge(int head, int left, int right, int label) {
    if (heads.size() >= limit) {
      throw tooLarge(limit);
    }
    if ((heads.size() & 0xFFFF) == 0) {
      Interrupts.check();
      requireRoom(heads.size());
    }
    heads.add(head);
    tails.add(left < 0 ? right : left, left < 0 ? Forest.NONE : right);
    labels.add(label);
  }

  /** Discards each edge with a tail that has no derivation. Takes linear time. */
  public void dropUnproductive() {
    Groups uses = new Groups(nodes, tails.size(), tails::get);
    byte[] missing = new byte[heads.size()];
    boolean[] derived = new boolean[nodes];
    IntStack ready = new IntStack();
    for (int e = 0; e < missing.length; e++) {
      missing[e] = (byte) (tails.get(2 * e) < 0 ? 0 : tails.get(2 * e + 1) < 0 ? 1 : 2);
      if (missing[e] == 0) {
        ready.push(e);
      }
    }
    while (!ready.isEmpty()) {
      int head = heads.get(ready.pop());
      for (int i = uses.start(head); !derived[head] && i < uses.end(head); i++) {
        if (--missing[uses.item(i) / 2] == 0) {
          ready.push(uses.item(i) / 2);
        }
      }
      derived[head] = true;
    }
    for (int e = 0; e < missing.length; e++) {
      if (missing[e] > 0) {
        heads.set(e, Forest.NONE);
      }
    }
  }

  /**
   * Returns the forest below a root, in linear time. Each tail must have a derivation: see {@link
   * #dropUnproductive}.
   *
   * @param names what to call each node, by the number given here
   */
  public Forest build(int root, IntFunction<String> names) {
    int[] headOf = heads.buffer;
    int[] tailOf = tails.buffer;
    Groups byHead = new Groups(nodes, heads.size(), e -> headOf[e]);
    Components.Graph graph =
        new Components.Graph() {
          @Override
          public int firstLink(int node) {
            return 2 * byHead.start(node);
          }

          @Override
          public int target(int link) {
            return tailOf[2 * byHead.item(link / 2) + link % 2];
          }
        };
    boolean derived = byHead.end(root) > byHead.start(root);
    Components order = new Components(nodes, graph, root, derived ? root + 1 : root);
    int[] first = new int[order.start(order.count()) + 1];
    for (int v = 0; v + 1 < first.length; v++) {
      first[v + 1] = first[v] + byHead.end(order.node(v)) - byHead.start(order.node(v));
    }
    int[] keptLabels = new int[first[first.length - 1]];
    int[] keptTails = new int[2 * keptLabels.length];
    for (int v = 0, kept = 0; v + 1 < first.length; v++) {
      for (int i = byHead.start(order.node(v)); kept < first[v + 1]; i++, kept++) {
        int e = byHead.item(i);
        keptLabels[kept] = labels.buffer[e];
        for (int side = 0; side < 2; side++) {
          int tail = tailOf[2 * e + side];
          keptTails[2 * kept + side] = tail < 0 ? Forest.NONE : order.rank(tail);
        }
      }
    }
    return new Forest(first, keptTails, keptLabels, order, names);
  }
}
