package dev.weft.core.forest;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Pairs;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;

/**
 * The derivations of a forest whose labels, in preorder, a deterministic automaton accepts. Nodes
 * are predicted from the top, each with the state that the automaton is in before it.
 */
public final class Intersection {
  private static final int BYTES_PER_ROW = 500;

  private final Forest forest;
  private final IntBinaryOperator step;
  private final ForestBuilder result;
  private final IntArrayList origins = new IntArrayList();
  private final LongObjectHashMap<Row> rows = new LongObjectHashMap<>();
  private final Deque<Runnable> agenda = new ArrayDeque<>();

  /** Goes on after a node, given the state there and the new node. */
  @FunctionalInterface
  private interface Waiter {
    void resume(int state, int built);
  }

  /** A node with the state before it. It becomes one new node for each state after it. */
  private final class Row {
    final int node;
    final IntArrayList states = new IntArrayList(1);
    final IntIntHashMap built = new IntIntHashMap(1);
    final List<Waiter> waiters = new ArrayList<>(1);

    Row(int node) {
      this.node = node;
    }

    int ending(int state) {
      if (!built.containsKey(state)) {
        built.put(state, newNode(node));
        states.add(state);
        waiters.forEach(waiter -> wake(waiter, state));
      }
      return built.get(state);
    }

    void wake(Waiter waiter, int state) {
      agenda.add(() -> waiter.resume(state, built.get(state)));
    }
  }

  private Intersection(Forest forest, IntBinaryOperator step, long limit) {
    this.forest = forest;
    this.step = step;
    result = new ForestBuilder(limit);
  }

  /**
   * Intersects.
   *
   * @param step gives the state after a state and a label, or a negative number. The start is 0.
   */
  public static Forest of(Forest forest, IntBinaryOperator step, IntPredicate accepts, long limit) {
    return forest.isEmpty() ? forest : new Intersection(forest, step, limit).run(accepts);
  }

  private Forest run(IntPredicate accepts) {
    int root = newNode(forest.root());
    await(
        forest.root(),
        0,
        (state, built) -> {
          if (accepts.test(state)) {
            result.edge(root, built, Forest.NONE, Forest.NONE);
          }
        });
    while (!agenda.isEmpty()) {
      agenda.remove().run();
    }
    return result.build(root, node -> forest.name(origins.get(node)));
  }

  private int newNode(int origin) {
    origins.add(origin);
    return result.node();
  }

  private void await(int node, int state, Waiter waiter) {
    if (node == Forest.NONE) {
      waiter.resume(state, Forest.NONE);
      return;
    }
    Row known = rows.get(Pairs.of(node, state));
    Row row = known != null ? known : new Row(node);
    if (known == null) {
      rows.put(Pairs.of(node, state), row);
      Heap.require((double) BYTES_PER_ROW * rows.size(), () -> "the result");
      agenda.add(() -> predict(row, state));
    }
    row.waiters.add(waiter);
    for (int after : row.states.toArray()) {
      row.wake(waiter, after);
    }
  }

  private void predict(Row row, int state) {
    for (int e = forest.firstEdge(row.node); e < forest.firstEdge(row.node + 1); e++) {
      int label = forest.label(e);
      int right = forest.right(e);
      int inside = label == Forest.NONE ? state : step.applyAsInt(state, label);
      if (inside >= 0) {
        await(
            forest.left(e),
            inside,
            (middle, first) ->
                await(
                    right,
                    middle,
                    (end, second) -> result.edge(row.ending(end), first, second, label)));
      }
    }
  }
}
