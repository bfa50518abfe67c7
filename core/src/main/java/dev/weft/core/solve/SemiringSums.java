package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.forest.Forest;
import dev.weft.core.util.Interrupts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The sum over the derivations of each node of a forest, in any semiring.
 *
 * <p>A cyclic component is solved by Newton's method, which needs no subtraction here. Edges are at
 * most binary, so after a step Δ, what the equations still lack is exactly the sum over the binary
 * edges of Δ(left) ⊗ Δ(right). A linear component therefore takes one step.
 *
 * @param <W> the type of the weights
 */
public class SemiringSums<W> {
  private static final int MOST_STEPS = 2500;

  private final Forest forest;
  private final Semiring<W> semiring;
  private final IntFunction<W> weights;

  /** The sums of the nodes so far. */
  final List<W> sums = new ArrayList<>();

  /** Prepares to solve a forest whose labels have these weights. */
  public SemiringSums(Forest forest, Semiring<W> semiring, IntFunction<W> weights) {
    this.forest = forest;
    this.semiring = semiring;
    this.weights = weights;
  }

  /**
   * Returns the sums by node.
   *
   * @throws DivergenceException if the semiring has no star for a cycle
   * @throws ImpossibleException for a nonlinear cycle of exact fractions
   */
  public final List<W> solve() {
    for (int c = 0; c < forest.componentCount(); c++) {
      Interrupts.check();
      Optional<List<W>> found = component(c);
      if (found.isEmpty()) {
        throw new Cycle(forest, c).divergence();
      }
      sums.addAll(found.get());
    }
    return sums;
  }

  /** Returns the sums of the next component, or nothing if they diverge. */
  Optional<List<W>> component(int component) {
    if (forest.isCyclic(component)) {
      Cycle cycle = new Cycle(forest, component);
      return newton(cycle, coefficients(cycle));
    }
    W sum = semiring.zero();
    for (int e = forest.firstEdge(sums.size()); e < forest.firstEdge(sums.size() + 1); e++) {
      sum = semiring.plus(sum, product(forest.label(e), forest.left(e), forest.right(e)));
    }
    return Optional.of(List.of(sum));
  }

  /** Returns, for each edge of the next component, the product of all but its tails in there. */
  final List<W> coefficients(Cycle cycle) {
    return IntStream.range(0, cycle.edges)
        .mapToObj(e -> product(cycle.label(e), cycle.knownLeft(e), cycle.knownRight(e)))
        .toList();
  }

  final W product(int label, int left, int right) {
    W tails = left < 0 ? semiring.one() : sums.get(left);
    return times(label < 0 ? tails : semiring.times(weights.apply(label), tails), right, sums);
  }

  private W times(W factor, int node, List<W> values) {
    return node < 0 ? factor : semiring.times(factor, values.get(node));
  }

  /** Tells whether a step was too small to go on for. */
  boolean isSettled(W before, W after) {
    return before.equals(after);
  }

  /** Solves a component whose edges have these coefficients, unless it diverges. */
  final Optional<List<W>> newton(Cycle cycle, List<W> coefficients) {
    boolean linear = cycle.isLinear();
    if (!linear && semiring.equals(Semirings.RATIONAL)) {
      throw new ImpossibleException(
          "no exact fraction: "
              + cycle.name()
              + " occurs twice in a derivation of itself, so the"
              + " sum may be irrational; use the real semiring");
    }
    List<W> values = Collections.nCopies(cycle.size, semiring.zero());
    List<W> change = values;
    for (int number = 0; number < MOST_STEPS; number++) {
      LinearSystem<W> system = new LinearSystem<>(semiring, cycle.size);
      addDerivatives(system, cycle, coefficients, values);
      if (!system.factor(Double.POSITIVE_INFINITY)) {
        return Optional.empty();
      }
      change = system.solve(lack(cycle, coefficients, change, number == 0));
      List<W> after = new ArrayList<>(cycle.size);
      boolean settled = true;
      for (int v = 0; v < cycle.size; v++) {
        after.add(semiring.plus(values.get(v), change.get(v)));
        settled &= isSettled(values.get(v), after.get(v));
      }
      if (settled || linear) {
        return Optional.of(after);
      }
      values = after;
    }
    throw new LimitException(
        "the sum at " + cycle.name() + " has not settled after " + MOST_STEPS + " Newton steps");
  }

  /** Returns what each equation lacks: the edges without tails at first, then the binary ones. */
  private List<W> lack(Cycle cycle, List<W> coefficients, List<W> change, boolean atFirst) {
    List<W> lack = new ArrayList<>(cycle.size);
    for (int v = 0; v < cycle.size; v++) {
      W sum = semiring.zero();
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        int left = cycle.left(e);
        int right = cycle.right(e);
        if (atFirst ? left < 0 && right < 0 : left >= 0 && right >= 0) {
          sum = semiring.plus(sum, times(times(coefficients.get(e), left, change), right, change));
        }
      }
      lack.add(sum);
    }
    return lack;
  }

  private void addDerivatives(
      LinearSystem<W> system, Cycle cycle, List<W> coefficients, List<W> at) {
    for (int v = 0; v < cycle.size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        if (cycle.left(e) >= 0) {
          system.add(v, cycle.left(e), times(coefficients.get(e), cycle.right(e), at));
        }
        if (cycle.right(e) >= 0) {
          system.add(v, cycle.right(e), times(coefficients.get(e), cycle.left(e), at));
        }
      }
    }
  }
}
