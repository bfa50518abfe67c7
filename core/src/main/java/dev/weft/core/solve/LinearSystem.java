package dev.weft.core.solve;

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
import java.util.stream.IntStream;

/**
 * Solves x = A x ⊕ b in any semiring, by eliminating first the variables that cause least fill-in.
 * Chains and trees take linear time, and a dense system cubic time. Once factored, it solves for
 * any b in time linear in the fill-in.
 *
 * @param <W> the type of the weights
 */
final class LinearSystem<W> {
  private final Semiring<W> semiring;
  private final List<Map<Integer, W>> rows = new ArrayList<>();

  /** For each variable, the rows not yet eliminated that mention it. */
  private final List<Set<Integer>> users = new ArrayList<>();

  private final List<Pivot<W>> pivots = new ArrayList<>();

  /** A variable's elimination: the star of its loop, and its factor in each row that used it. */
  private record Pivot<W>(int variable, Optional<W> star, List<Integer> users, List<W> factors) {}

  LinearSystem(Semiring<W> semiring, int size) {
    this.semiring = semiring;
    for (int v = 0; v < size; v++) {
      rows.add(new LinkedHashMap<>(4));
      users.add(new LinkedHashSet<>(4));
    }
  }

  /** Adds {@code coefficient ⊗ x[column]} to the right side of a row. */
  void add(int row, int column, W coefficient) {
    if (!coefficient.equals(semiring.zero())) {
      Map<Integer, W> entries = rows.get(row);
      int before = entries.size();
      entries.merge(column, coefficient, semiring::plus);
      if (entries.size() > before) {
        users.get(column).add(row);
      }
    }
  }

  /**
   * Eliminates all variables, and tells whether that worked: it does not if A* diverges, or takes
   * more than so many products.
   */
  boolean factor(double mostProducts) {
    MinHeap queue = new MinHeap();
    double[] queuedAt = new double[rows.size()];
    Arrays.setAll(queuedAt, this::fill);
    IntStream.range(0, rows.size()).forEach(v -> queue.add(queuedAt[v], v));
    boolean[] gone = new boolean[rows.size()];
    double products = 0;
    while (!queue.isEmpty()) {
      Interrupts.check();
      int v = (int) queue.pop();
      if (!gone[v] && fill(v) > queuedAt[v]) {
        queuedAt[v] = fill(v);
        queue.add(queuedAt[v], v);
      } else if (!gone[v]) {
        // What is left is at least as dense as this, so it takes about a third of its cube.
        products += fill(v);
        if (products + Math.pow(fill(v), 1.5) / 3 > mostProducts || !eliminate(v)) {
          return false;
        }
        gone[v] = true;
      }
    }
    return true;
  }

  private double fill(int v) {
    return (double) rows.get(v).size() * users.get(v).size();
  }

  /** Rewrites x = a x ⊕ rest as x = a* rest, and puts that in the other rows, if a* exists. */
  private boolean eliminate(int v) {
    Map<Integer, W> row = rows.get(v);
    W loop = row.remove(v);
    users.get(v).remove(v);
    Optional<W> star = loop == null ? Optional.empty() : semiring.star(loop);
    if (loop != null && star.isEmpty()) {
      return false;
    }
    star.ifPresent(
        factor -> row.replaceAll((column, coefficient) -> semiring.times(factor, coefficient)));
    row.keySet().forEach(column -> users.get(column).remove(v));
    Pivot<W> pivot = new Pivot<>(v, star, List.copyOf(users.get(v)), new ArrayList<>());
    users.set(v, Set.of());
    for (int user : pivot.users) {
      W factor = Objects.requireNonNull(rows.get(user).remove(v));
      row.forEach((column, coefficient) -> add(user, column, semiring.times(factor, coefficient)));
      pivot.factors.add(factor);
    }
    pivots.add(pivot);
    return true;
  }

  /** Returns A* b, once the system is factored. */
  List<W> solve(List<W> constants) {
    List<W> x = new ArrayList<>(constants);
    for (Pivot<W> pivot : pivots) {
      int v = pivot.variable;
      pivot.star.ifPresent(star -> x.set(v, semiring.times(star, x.get(v))));
      for (int i = 0; i < pivot.users.size(); i++) {
        addProduct(x, pivot.users.get(i), pivot.factors.get(i), v);
      }
    }
    for (int i = pivots.size() - 1; i >= 0; i--) {
      int v = pivots.get(i).variable;
      rows.get(v).forEach((column, coefficient) -> addProduct(x, v, coefficient, column));
    }
    return x;
  }

  private void addProduct(List<W> x, int row, W coefficient, int column) {
    x.set(row, semiring.plus(x.get(row), semiring.times(coefficient, x.get(column))));
  }
}
