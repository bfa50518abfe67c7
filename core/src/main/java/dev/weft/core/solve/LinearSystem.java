package dev.weft.core.solve;

import com.carrotsearch.hppc.IntStack;
import dev.weft.core.Semiring;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Solves x = A x ⊕ b in any semiring, by eliminating first the variables that cause least fill-in.
 * Chains and trees take linear time, and a dense system cubic time.
 *
 * @param <W> the type of the weights
 */
final class LinearSystem<W> {
  private final Semiring<W> semiring;
  private final List<Map<Integer, W>> rows = new ArrayList<>();

  /** For each variable, the rows not yet eliminated that mention it. */
  private final List<Set<Integer>> users = new ArrayList<>();

  private final List<W> constants;

  LinearSystem(Semiring<W> semiring, List<W> constants) {
    this.semiring = semiring;
    this.constants = new ArrayList<>(constants);
    for (int v = 0; v < constants.size(); v++) {
      rows.add(new LinkedHashMap<>(4));
      users.add(new LinkedHashSet<>(4));
    }
  }

  /** Adds {@code coefficient ⊗ x[column]} to the right side of a row. */
  void add(int row, int column, W coefficient) {
    if (!coefficient.equals(semiring.zero())) {
      rows.get(row).merge(column, coefficient, semiring::plus);
      users.get(column).add(row);
    }
  }

  /** Returns the least solution, or nothing if it diverges. Uses the system up. */
  Optional<List<W>> solve() {
    MinHeap queue = new MinHeap();
    for (int v = 0; v < rows.size(); v++) {
      queue.add(fill(v), v);
    }
    boolean[] gone = new boolean[rows.size()];
    double[] queuedAt = new double[rows.size()];
    Arrays.setAll(queuedAt, this::fill);
    IntStack order = new IntStack();
    while (!queue.isEmpty()) {
      Interrupts.check();
      int v = (int) queue.pop();
      if (gone[v]) {
        continue;
      }
      if (fill(v) > queuedAt[v]) {
        queuedAt[v] = fill(v);
        queue.add(queuedAt[v], v);
        continue;
      }
      if (!removeLoop(v)) {
        return Optional.empty();
      }
      substitute(v);
      gone[v] = true;
      order.push(v);
    }
    while (!order.isEmpty()) {
      int v = order.pop();
      rows.get(v).forEach((column, coefficient) -> addConstant(v, coefficient, column));
    }
    return Optional.of(constants);
  }

  private double fill(int v) {
    return (double) rows.get(v).size() * users.get(v).size();
  }

  private void addConstant(int row, W coefficient, int column) {
    constants.set(
        row, semiring.plus(constants.get(row), semiring.times(coefficient, constants.get(column))));
  }

  /** Rewrites x = a x ⊕ rest as x = a* rest, and tells whether a* exists. */
  private boolean removeLoop(int v) {
    W loop = rows.get(v).remove(v);
    users.get(v).remove(v);
    Optional<W> star = loop == null ? Optional.empty() : semiring.star(loop);
    star.ifPresent(
        factor -> {
          rows.get(v).replaceAll((column, coefficient) -> semiring.times(factor, coefficient));
          constants.set(v, semiring.times(factor, constants.get(v)));
        });
    return loop == null || star.isPresent();
  }

  private void substitute(int v) {
    rows.get(v).keySet().forEach(column -> users.get(column).remove(v));
    for (int user : users.get(v)) {
      W factor = Objects.requireNonNull(rows.get(user).remove(v));
      rows.get(v)
          .forEach((column, coefficient) -> add(user, column, semiring.times(factor, coefficient)));
      addConstant(user, factor, v);
    }
  }
}
