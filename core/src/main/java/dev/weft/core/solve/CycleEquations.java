package dev.weft.core.solve;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The equations of one cyclic component in doubles, reduced to few unknowns.
 *
 * <p>The unknowns are the nodes that an edge points forward to. Given their values, one sweep
 * evaluates each node in order, and so gives them new values. Vectors are relative: entry i is a
 * fraction of unknown i's value.
 */
final class CycleEquations {
  private final int size;

  /** The node of each unknown. */
  private final int[] unknowns;

  /** The terms of node v, those with a tail in the component, start at {@code first[v]}. */
  private final int[] first;

  private final int[] lefts;
  private final int[] rights;
  private final double[] coefficients;
  private final double[] constants;

  /** The nodes, then a 1 that stands for no tail, then the unknowns as the sweep takes them. */
  private final double[] values;

  private final double[] tangents;

  /** Reduces a component whose edges have these coefficients, and starts from these values. */
  CycleEquations(Cycle cycle, double[] edgeCoefficients, double[] start) {
    size = cycle.size;
    first = new int[size + 1];
    lefts = new int[cycle.edges];
    rights = new int[cycle.edges];
    coefficients = new double[cycle.edges];
    constants = new double[size];
    int[] slots = new int[size];
    IntArrayList found = new IntArrayList();
    for (int v = 0, term = 0; v < size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        if (cycle.left(e) < 0 && cycle.right(e) < 0) {
          constants[v] += edgeCoefficients[e];
        } else {
          lefts[term] = slot(cycle.left(e), v, slots, found);
          rights[term] = slot(cycle.right(e), v, slots, found);
          coefficients[term++] = edgeCoefficients[e];
        }
      }
      first[v + 1] = term;
    }
    unknowns = found.toArray();
    values = new double[size + 1 + unknowns.length];
    tangents = new double[values.length];
    values[size] = 1;
    for (int i = 0; i < unknowns.length; i++) {
      values[size + 1 + i] = start[unknowns[i]];
    }
  }

  private int slot(int tail, int head, int[] slots, IntArrayList found) {
    if (tail < head) {
      return tail < 0 ? size : tail;
    }
    if (slots[tail] == 0) {
      slots[tail] = size + 1 + found.size();
      found.add(tail);
    }
    return slots[tail];
  }

  int unknowns() {
    return unknowns.length;
  }

  /** Returns a node's value in the last sweep. */
  double value(int node) {
    return values[node];
  }

  /** Evaluates each node, and returns by how much that would change each unknown. */
  double[] sweep() {
    for (int v = 0; v < size; v++) {
      double sum = constants[v];
      for (int t = first[v]; t < first[v + 1]; t++) {
        sum += coefficients[t] * values[lefts[t]] * values[rights[t]];
      }
      values[v] = sum;
    }
    double[] change = new double[unknowns.length];
    Arrays.setAll(change, i -> (values[unknowns[i]] - values[size + 1 + i]) / values[size + 1 + i]);
    return change;
  }

  /** Changes the unknowns. */
  void move(double[] change) {
    for (int i = 0; i < change.length; i++) {
      values[size + 1 + i] += values[size + 1 + i] * change[i];
    }
  }

  /**
   * Returns the first-order change that a sweep makes to the unknowns, when they have changed by
   * {@code direction} and each node's equation by {@code sources}, an absolute amount.
   */
  double[] derivative(double[] direction, double @Nullable [] sources) {
    for (int i = 0; i < direction.length; i++) {
      tangents[size + 1 + i] = direction[i] * values[size + 1 + i];
    }
    for (int v = 0; v < size; v++) {
      double sum = sources == null ? 0 : sources[v];
      for (int t = first[v]; t < first[v + 1]; t++) {
        int left = lefts[t];
        int right = rights[t];
        sum += coefficients[t] * (tangents[left] * values[right] + values[left] * tangents[right]);
      }
      tangents[v] = sum;
    }
    double[] result = new double[unknowns.length];
    Arrays.setAll(result, i -> tangents[unknowns[i]] / values[size + 1 + i]);
    return result;
  }

  /** Returns a node's relative change in the last derivative. */
  double tangent(int node) {
    return tangents[node] / values[node];
  }

  /** Solves (I − J) x = b, where J is the sweep's derivative. */
  Optional<double[]> solve(double[] b, double tolerance) {
    return Gmres.solve(
        x -> {
          double[] product = derivative(x, null);
          Arrays.setAll(product, i -> x[i] - product[i]);
          return product;
        },
        b,
        tolerance);
  }
}
