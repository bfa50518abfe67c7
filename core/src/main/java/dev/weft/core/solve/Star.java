package dev.weft.core.solve;

import dev.weft.core.Weight;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Interrupts;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A* = I ⊕ A ⊕ A² ⊕ … for a sparse matrix A: the weights of all paths in a graph. Immutable.
 *
 * <p>Links between strongly connected components stay as they are. The paths within a component are
 * summed once, by Lehmann's algorithm, in time cubic in its size. Multiplying a vector by A* then
 * visits only the components that it reaches, in order.
 */
public final class Star {
  /** The most nodes in one component. */
  public static final int LARGEST_COMPONENT = 1000;

  /** A cycle that costs no more than this may tie with not going round it. */
  public static final double FREE = 1e-9;

  /** A sum of cycles that costs less than this loses too many digits in 1 / (1 − x). */
  private static final double NEARLY_ONE = 1e-6;

  private final int[] sources;
  private final int[] targets;
  private final WeightArray weights;
  private final int size;

  /** A link leads to a rank no higher than its component's. */
  private final Components order;

  private final int[] componentOf;

  /** The links that leave component c, from {@code firstLeaving[c]} on. */
  private final int[] leaving;

  private final int[] firstLeaving;

  /** By cyclic component of n nodes: the paths from its node i to its node j, at i n + j. */
  private final @Nullable WeightArray[] paths;

  private double longest;
  private boolean hasFreeCycle;

  /** Tells that the paths through a node could not be summed. */
  public static final class Unsummable extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** A node of the component at fault. */
    public final int node;

    /** Whether the sum is shown to be infinite, and is not merely too hard. */
    public final boolean diverges;

    Unsummable(String reason, int node, boolean diverges) {
      super(reason, null, false, false);
      this.node = node;
      this.diverges = diverges;
    }
  }

  /** Receives one term of a linear map: target ⊕= source ⊗ a[i]. */
  public interface Terms {
    void accept(int target, int source, WeightArray a, int i);
  }

  /**
   * Sums the paths of a graph with a link from {@code sources[i]} to {@code targets[i]} for each i.
   * No link may weigh zero.
   *
   * @throws Unsummable if a cycle diverges or nearly does, or a component is too large
   */
  public Star(int size, int[] sources, int[] targets, WeightArray weights) {
    this.size = size;
    this.sources = sources;
    this.targets = targets;
    this.weights = weights;
    order = Components.of(size, sources.length, i -> sources[i], i -> targets[i]);
    componentOf = new int[size];
    Arrays.setAll(componentOf, order::componentOf);
    Groups out =
        new Groups(order.count(), sources.length, i -> isInner(i) ? -1 : componentOf[sources[i]]);
    leaving = new int[out.size()];
    firstLeaving = new int[order.count() + 1];
    Arrays.setAll(leaving, out::item);
    Arrays.setAll(firstLeaving, out::start);
    Groups inner =
        new Groups(
            order.count(), sources.length, i -> isInner(i) ? order.componentOf(sources[i]) : -1);
    paths = new WeightArray[order.count()];
    double[] lengths = new double[order.count()];
    for (int c = 0; c < order.count(); c++) {
      for (int i = firstLeaving[c]; i < firstLeaving[c + 1]; i++) {
        lengths[c] = Math.max(lengths[c], 1 + lengths[componentOf[targets[leaving[i]]]]);
      }
      if (inner.end(c) > inner.start(c)) {
        WeightArray within = pathsWithin(c, inner.items(c));
        paths[c] = within;
        lengths[c] += weights.picksBest() ? 0 : meanLength(within, sizeOf(c));
      }
      longest = Math.max(longest, lengths[c]);
    }
  }

  private boolean isInner(int link) {
    return order.componentOf(sources[link]) == order.componentOf(targets[link]);
  }

  private int sizeOf(int component) {
    return order.start(component + 1) - order.start(component);
  }

  /** Round k lets paths go through node k: C[i,j] ⊕= C[i,k] ⊗ C[k,k]* ⊗ C[k,j]. */
  private WeightArray pathsWithin(int component, int[] links) {
    int first = order.start(component);
    int n = sizeOf(component);
    if (n > LARGEST_COMPONENT) {
      throw new Unsummable("a cycle joins " + n + " states", order.node(first), false);
    }
    WeightArray c = new WeightArray(weights.picksBest(), n * n);
    for (int link : links) {
      c.add(
          (order.rank(sources[link]) - first) * n + order.rank(targets[link]) - first,
          weights,
          link);
    }
    WeightArray onward = new WeightArray(weights.picksBest(), n + 1);
    for (int k = 0; k < n; k++) {
      Interrupts.check();
      onward.clear(n);
      onward.add(n, star(c.get(k * n + k), order.node(first + k)));
      for (int j = 0; j < n; j++) {
        onward.setProduct(j, onward, n, c, k * n + j);
      }
      for (int i = 0; i < n; i++) {
        onward.set(n, c, i * n + k);
        for (int j = 0; j < n && !onward.isZero(n); j++) {
          c.addProduct(i * n + j, onward, n, onward, j);
        }
      }
    }
    for (int k = 0; k < n; k++) {
      c.add(k * n + k, Weight.ONE);
    }
    return c;
  }

  private Weight star(Weight cycle, int node) {
    double cost = cycle.cost();
    if (cost < (weights.picksBest() ? 0 : NEARLY_ONE)) {
      boolean diverges = cost < -NEARLY_ONE;
      throw new Unsummable(
          "a cycle " + (diverges ? "diverges" : "nearly diverges"), node, diverges);
    }
    hasFreeCycle |= cost <= FREE;
    return weights.picksBest() ? Weight.ONE : Weight.of(-1 / Math.expm1(-cost));
  }

  /** A path from i to j visits (C²)[i,j] / C[i,j] nodes on average. Returns the most, less one. */
  private static double meanLength(WeightArray c, int n) {
    double most = 0;
    for (int i = 0; i < n; i++) {
      Interrupts.check();
      WeightArray row = new WeightArray(false, n);
      for (int k = 0; k < n; k++) {
        for (int j = 0; j < n; j++) {
          row.addProduct(j, c, i * n + k, c, k * n + j);
        }
      }
      for (int j = 0; j < n; j++) {
        double unit = c.exponent(i * n + j);
        most = Math.max(most, row.inUnitsOf(j, unit) / c.inUnitsOf(i * n + j, unit));
      }
    }
    return most - 1;
  }

  /** Returns the star of the transposed matrix. */
  public Star reversed() {
    return new Star(size, targets, sources, weights);
  }

  /**
   * Returns a bound on the mean number of links in a path between two nodes. A relative error in
   * each link grows by that factor in the sum of the paths.
   */
  public double meanLength() {
    return longest;
  }

  /** Tells whether some cycle costs no more than {@link #FREE}. */
  public boolean hasFreeCycle() {
    return hasFreeCycle;
  }

  /** Multiplies a row vector by A*, in place. */
  public void close(SparseVector vector) {
    if (sources.length == 0) {
      return;
    }
    long[] pending = vector.pending;
    for (int word = vector.notePending(componentOf) >> 6; word >= 0; word--) {
      while (pending[word] != 0) {
        int bit = 63 - Long.numberOfLeadingZeros(pending[word]);
        pending[word] ^= 1L << bit;
        leave(64 * word + bit, vector);
      }
    }
  }

  /** Sums the paths within a component, and follows the links out of it. */
  private void leave(int component, SparseVector vector) {
    WeightArray within = paths[component];
    if (within != null) {
      circulate(vector, order.start(component), sizeOf(component), within);
    }
    for (int i = firstLeaving[component]; i < firstLeaving[component + 1]; i++) {
      int link = leaving[i];
      int next = componentOf[targets[link]];
      vector.addProduct(targets[link], vector.weights, sources[link], weights, link);
      vector.pending[next >> 6] |= 1L << next;
    }
  }

  private void circulate(SparseVector vector, int first, int n, WeightArray within) {
    if (n == 1) {
      int node = order.node(first);
      vector.weights.setProduct(node, vector.weights, node, within, 0);
      return;
    }
    WeightArray entering = new WeightArray(weights.picksBest(), n);
    for (int i = 0; i < n; i++) {
      entering.set(i, vector.weights, order.node(first + i));
      vector.weights.clear(order.node(first + i));
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n && !entering.isZero(i); j++) {
        vector.addProduct(order.node(first + j), entering, i, within, i * n + j);
      }
    }
  }

  /** Returns the number of nodes in the largest component. */
  public int largestComponent() {
    return IntStream.range(0, order.count()).map(this::sizeOf).max().orElse(0);
  }

  /**
   * Lists the multiplication by A* as steps in place, on a vector with room at its end for the
   * largest component.
   *
   * @param additions takes each term to add to its target
   * @param assignments takes the terms whose sum replaces a target, one after the other
   */
  public void forEachTerm(Terms additions, Terms assignments) {
    WeightArray one = WeightArray.of(weights.picksBest(), 1, i -> Weight.ONE);
    for (int c = order.count() - 1; c >= 0; c--) {
      WeightArray within = paths[c];
      if (within != null) {
        int first = order.start(c);
        int n = sizeOf(c);
        for (int i = 0; i < n; i++) {
          assignments.accept(size + i, order.node(first + i), one, 0);
        }
        for (int j = 0; j < n; j++) {
          for (int i = 0; i < n; i++) {
            assignments.accept(order.node(first + j), size + i, within, i * n + j);
          }
        }
      }
      for (int i = firstLeaving[c]; i < firstLeaving[c + 1]; i++) {
        additions.accept(targets[leaving[i]], sources[leaving[i]], weights, leaving[i]);
      }
    }
  }
}
