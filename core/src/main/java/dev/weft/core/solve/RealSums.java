package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.util.Interrupts;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The real sum over the derivations of each node of a forest: its inside weight.
 *
 * <p>Each value has its own exponent, so nothing underflows. A first-order bound on the rounding
 * error travels with it. Where that bound is too large, or doubles cannot tell whether a cycle
 * converges, {@link PreciseSums} decides.
 */
public final class RealSums {
  private static final double ROUNDING = 1.2e-16;
  private static final double SAFE_ERROR = 3e-10;
  private static final double ALLOWED_ERROR = 1e-9;
  private static final double ALLOWED_CRITICAL_ERROR = 1e-7;

  private final Forest forest;
  private final IntFunction<Weight> weights;
  private final double[] significands;
  private final double[] exponents;
  private final double[] errors;
  private boolean critical;

  /**
   * Solves a forest whose labels have these weights.
   *
   * @throws DivergenceException if a sum has no finite value
   * @throws LimitException if the promised precision is out of reach
   */
  public RealSums(Forest forest, IntFunction<Weight> weights) {
    this.forest = forest;
    this.weights = weights;
    significands = new double[forest.nodes()];
    exponents = new double[forest.nodes()];
    errors = new double[forest.nodes()];
    int worst = solveInDoubles();
    if (forest.isEmpty() || errors[worst] <= SAFE_ERROR) {
      return;
    }
    Optional<List<Weight>> precise = PreciseSums.of(forest, weights);
    if (precise.isPresent()) {
      for (int v = 0; v < forest.nodes(); v++) {
        store(v, precise.get().get(v).significand(), precise.get().get(v).exponent());
      }
    } else if (!(errors[worst] <= (critical ? ALLOWED_CRITICAL_ERROR : ALLOWED_ERROR))) {
      throw new LimitException(
          "the sum at "
              + forest.name(worst)
              + " is too close to diverging to be computed to 9 digits"
              + " in a result of "
              + forest.edges()
              + " rules");
    }
  }

  public Forest forest() {
    return forest;
  }

  /** Returns a node's sum. */
  public Weight sum(int node) {
    return Weight.of(significands[node], exponents[node]);
  }

  /** Returns the root's sum, or zero if the forest is empty. */
  public Weight total() {
    return forest.isEmpty() ? Weight.ZERO : sum(forest.root());
  }

  /** Returns, for each edge of a node in order, the share of its sum that starts with that edge. */
  public double[] shares(int node) {
    double[] shares = new double[forest.firstEdge(node + 1) - forest.firstEdge(node)];
    Scaled term = new Scaled();
    for (int i = 0; i < shares.length; i++) {
      int e = forest.firstEdge(node) + i;
      product(forest.label(e), forest.left(e), forest.right(e), term);
      shares[i] = term.inUnitsOf(exponents[node]) / significands[node];
    }
    return shares;
  }

  /** Solves component after component, and returns the node with the largest error. */
  private int solveInDoubles() {
    Scaled sum = new Scaled();
    Scaled term = new Scaled();
    int worst = 0;
    for (int c = 0; c < forest.componentCount(); c++) {
      Interrupts.check();
      if (!forest.isCyclic(c)) {
        solve(forest.firstNode(c), sum, term);
      } else if (!solveIfSure(new Cycle(forest, c), term, errors[worst])) {
        errors[forest.firstNode(c + 1) - 1] = Double.POSITIVE_INFINITY;
        return forest.firstNode(c + 1) - 1;
      }
      for (int v = forest.firstNode(c); v < forest.firstNode(c + 1); v++) {
        worst = errors[v] > errors[worst] ? v : worst;
      }
    }
    return worst;
  }

  private void product(int label, int left, int right, Scaled term) {
    Weight weight = label < 0 ? Weight.ONE : weights.apply(label);
    term.set(weight.significand(), weight.exponent());
    multiply(term, left);
    multiply(term, right);
  }

  private void multiply(Scaled term, int node) {
    if (node >= 0) {
      term.set(term.significand * significands[node], term.exponent + exponents[node]);
    }
  }

  private double error(int left, int right) {
    return ROUNDING + (left < 0 ? 0 : errors[left]) + (right < 0 ? 0 : errors[right]);
  }

  private void store(int node, double significand, double exponent) {
    int shift = Math.getExponent(significand);
    significands[node] = significand * Scaled.powerOfTwo(-shift);
    exponents[node] = exponent + shift;
    if (!(Math.abs(exponent) < 1e300)) {
      throw new LimitException("the cost of " + forest.name(node) + " is beyond ±1e300");
    }
  }

  private void solve(int node, Scaled sum, Scaled term) {
    sum.set(0, 0);
    for (int e = forest.firstEdge(node); e < forest.firstEdge(node + 1); e++) {
      product(forest.label(e), forest.left(e), forest.right(e), term);
      sum.add(term);
      errors[node] = Math.max(errors[node], error(forest.left(e), forest.right(e)));
    }
    store(node, sum.significand, sum.exponent);
  }

  /** After imprecise values, even a proof of divergence may rest on their errors. */
  private boolean solveIfSure(Cycle cycle, Scaled term, double errorSoFar) {
    try {
      return solve(cycle, term);
    } catch (DivergenceException e) {
      if (errorSoFar <= SAFE_ERROR) {
        throw e;
      }
      return false;
    }
  }

  /** Solves a component in units of each node's best derivation, and tells whether that worked. */
  private boolean solve(Cycle cycle, Scaled term) {
    double[] coefficients = new double[cycle.edges];
    double[] scales = new double[cycle.edges];
    double[] costs = new double[cycle.edges];
    for (int e = 0; e < cycle.edges; e++) {
      product(cycle.label(e), cycle.knownLeft(e), cycle.knownRight(e), term);
      coefficients[e] = term.significand;
      scales[e] = term.exponent;
      costs[e] =
          -(term.significand == 1 ? 0 : Math.log(term.significand) / Math.log(2)) - term.exponent;
    }
    double[] bits = new CycleCosts(cycle, costs).costs;
    double[] units = new double[cycle.size];
    double[] start = new double[cycle.size];
    Arrays.setAll(units, v -> Math.rint(-bits[v]));
    Arrays.setAll(start, v -> Math.pow(2, -bits[v] - units[v]));
    for (int v = 0; v < cycle.size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        double tails =
            (cycle.left(e) < 0 ? 0 : units[cycle.left(e)])
                + (cycle.right(e) < 0 ? 0 : units[cycle.right(e)]);
        coefficients[e] *= Scaled.powerOfTwo(scales[e] + tails - units[v]);
      }
    }
    CycleEquations equations = new CycleEquations(cycle, coefficients, start);
    RealNewton newton = new RealNewton(equations);
    RealNewton.Outcome outcome = newton.solve();
    if (outcome == RealNewton.Outcome.DIVERGENT) {
      throw cycle.divergence();
    }
    Optional<double[]> found =
        outcome == RealNewton.Outcome.SOLVED
            ? equations.errors(slips(cycle, coefficients, equations), newton.lastStep())
            : Optional.empty();
    boolean linear = cycle.isLinear();
    for (int v = 0; found.isPresent() && v < cycle.size; v++) {
      store(cycle.forestNode(v), equations.value(v), units[v]);
      errors[cycle.forestNode(v)] = found.get()[v];
      critical |= found.get()[v] > SAFE_ERROR && !linear;
    }
    return found.isPresent();
  }

  /** Returns by how much rounding, and the errors of other components, put each equation off. */
  private double[] slips(Cycle cycle, double[] coefficients, CycleEquations equations) {
    double[] slips = new double[cycle.size];
    for (int v = 0; v < cycle.size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        double left = cycle.left(e) < 0 ? 1 : equations.value(cycle.left(e));
        double right = cycle.right(e) < 0 ? 1 : equations.value(cycle.right(e));
        slips[v] += coefficients[e] * left * right * error(cycle.knownLeft(e), cycle.knownRight(e));
      }
    }
    return slips;
  }
}
