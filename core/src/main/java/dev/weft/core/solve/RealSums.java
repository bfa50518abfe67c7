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
import java.util.function.IntToDoubleFunction;

/**
 * The real sum over the derivations of each node of a forest: its inside weight.
 *
 * <p>Each value has its own exponent, so nothing underflows. A first-order bound on the rounding
 * error travels with it. Where that bound is too large, or doubles cannot tell whether a cycle
 * converges, {@link PreciseSums} decides.
 */
public final class RealSums {
  static final double ROUNDING = 1.2e-16;
  private static final double SAFE_ERROR = 3e-10;
  static final double ALLOWED_ERROR = 1e-9;
  private static final double ALLOWED_CRITICAL_ERROR = 1e-7;

  /**
   * A sum with such an exponent is only ever read as a cost, so the cost's error is what counts.
   */
  private static final double COST_ONLY = 3e8;

  /** From here on, adding to an exponent rounds. */
  private static final double INEXACT_EXPONENT = 0x1p50;

  private final Forest forest;
  private final IntFunction<List<Weight>> factors;
  private final IntToDoubleFunction labelErrors;
  private final IntFunction<Weight> weights;
  private final double[] significands;
  private final double[] exponents;
  private final double[] errors;
  private final Scaled slip = new Scaled();
  private boolean critical;

  /**
   * Solves a forest whose labels have these weights.
   *
   * @throws DivergenceException if a sum has no finite value
   * @throws LimitException if the promised precision is out of reach
   */
  public RealSums(Forest forest, IntFunction<Weight> weights) {
    this(forest, weights, label -> List.of(weights.apply(label)));
  }

  /** Does the same where a label's weight is the rounded product of some factors. */
  public RealSums(Forest forest, IntFunction<Weight> weights, IntFunction<List<Weight>> factors) {
    this(forest, weights, factors, label -> 0);
    int worst = solveInDoubles();
    boolean asCost =
        !forest.isEmpty()
            && Double.isFinite(errors[worst])
            && Math.abs(exponents[forest.root()]) > COST_ONLY;
    if (forest.isEmpty() || doubt(asCost ? forest.root() : worst) <= SAFE_ERROR) {
      return;
    }
    Optional<List<Weight>> precise = PreciseSums.sums(forest, factors);
    if (precise.isPresent()) {
      Arrays.fill(errors, ROUNDING);
      for (int v = 0; v < forest.nodes(); v++) {
        store(v, precise.get().get(v).significand(), precise.get().get(v).exponent());
      }
    } else if (!(doubt(worst) <= (critical ? ALLOWED_CRITICAL_ERROR : ALLOWED_ERROR))) {
      throw new LimitException(
          "the sum at "
              + forest.name(worst)
              + " cannot be computed to 9 digits in a result of "
              + forest.edges()
              + " rules: "
              + (forest.isCyclic()
                  ? "it is too close to diverging, or mixes too slowly"
                  : "its derivations are so large, or its costs so far apart, that rounding adds up"));
    }
  }

  private RealSums(
      Forest forest,
      IntFunction<Weight> weights,
      IntFunction<List<Weight>> factors,
      IntToDoubleFunction labelErrors) {
    this.forest = forest;
    this.weights = weights;
    this.factors = factors;
    this.labelErrors = labelErrors;
    significands = new double[forest.nodes()];
    exponents = new double[forest.nodes()];
    errors = new double[forest.nodes()];
  }

  /**
   * Solves a forest whose weights have relative errors, unless it may diverge. Errors may be large.
   */
  static Optional<RealSums> inDoubles(
      Forest forest, IntFunction<Weight> weights, IntToDoubleFunction labelErrors) {
    RealSums sums =
        new RealSums(forest, weights, label -> List.of(weights.apply(label)), labelErrors);
    try {
      int worst = sums.solveInDoubles();
      return Optional.of(sums)
          .filter(all -> forest.isEmpty() || Double.isFinite(all.errors[worst]));
    } catch (DivergenceException perhapsByError) {
      return Optional.empty();
    }
  }

  IntFunction<List<Weight>> factors() {
    return factors;
  }

  /** Returns a bound on the relative error of a node's sum, or 0 for {@link Forest#NONE}. */
  double error(int node) {
    return node < 0 ? 0 : errors[node];
  }

  /** Returns the error of a node's sum, or that of its cost if only that can be read. */
  private double doubt(int node) {
    double size = Math.abs(exponents[node]);
    return size > COST_ONLY ? errors[node] / (size * Math.log(2)) : errors[node];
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

  /**
   * Returns, for each edge of a node in order, the share of its sum that starts with that edge.
   *
   * @throws LimitException if the sum is precise only as a cost
   */
  public double[] shares(int node) {
    requireShares(node);
    if (forest.firstEdge(node + 1) - forest.firstEdge(node) == 1) {
      return new double[] {1};
    }
    double[] shares = new double[forest.firstEdge(node + 1) - forest.firstEdge(node)];
    Scaled term = new Scaled();
    for (int i = 0; i < shares.length; i++) {
      int e = forest.firstEdge(node) + i;
      product(forest.label(e), forest.left(e), forest.right(e), term);
      shares[i] = term.inUnitsOf(exponents[node]) / significands[node];
    }
    return shares;
  }

  /**
   * Does the same without underflow, into the start of an array of sums, and returns their number.
   */
  int shares(int node, WeightArray into) {
    requireShares(node);
    int edges = forest.firstEdge(node + 1) - forest.firstEdge(node);
    into.reserve(edges);
    Scaled term = new Scaled();
    for (int i = 0; i < edges; i++) {
      int e = forest.firstEdge(node) + i;
      product(forest.label(e), forest.left(e), forest.right(e), term);
      into.clear(i);
      into.addScaled(
          i,
          edges == 1 ? 1 : term.significand / significands[node],
          edges == 1 ? 0 : term.exponent - exponents[node]);
    }
    return edges;
  }

  /**
   * Checks that the sums of a node's edges can be compared.
   *
   * @throws LimitException if they are precise only as costs
   */
  public void requireShares(int node) {
    boolean branches = forest.firstEdge(node + 1) - forest.firstEdge(node) > 1;
    if (branches && errors[node] > (critical ? ALLOWED_CRITICAL_ERROR : ALLOWED_ERROR)) {
      throw new LimitException(
          "the cost of "
              + forest.name(node)
              + " is so large that the differences between its analyses are lost in its rounding");
    }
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
      } else if (!solveIfSure(new Cycle(forest, c), term, doubt(worst))) {
        errors[forest.firstNode(c + 1) - 1] = Double.POSITIVE_INFINITY;
        return forest.firstNode(c + 1) - 1;
      }
      for (int v = forest.firstNode(c); v < forest.firstNode(c + 1); v++) {
        worst = doubt(v) > doubt(worst) ? v : worst;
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

  private double error(int label, int left, int right) {
    return ROUNDING
        + (label < 0 ? 0 : labelErrors.applyAsDouble(label))
        + error(left)
        + error(right);
  }

  private void store(int node, double significand, double exponent) {
    int shift = Math.getExponent(significand);
    significands[node] = significand * Scaled.powerOfTwo(-shift);
    exponents[node] = exponent + shift;
    errors[node] += Math.abs(exponent) > INEXACT_EXPONENT ? 2 * Math.ulp(exponent) : 0;
    if (!(Math.abs(exponent) < 1e300)) {
      throw new LimitException("the cost of " + forest.name(node) + " is beyond ±1e300");
    }
  }

  private void solve(int node, Scaled sum, Scaled term) {
    sum.set(0, 0);
    slip.set(0, 0);
    for (int e = forest.firstEdge(node); e < forest.firstEdge(node + 1); e++) {
      product(forest.label(e), forest.left(e), forest.right(e), term);
      sum.add(term);
      term.significand *= error(forest.label(e), forest.left(e), forest.right(e));
      slip.add(term);
    }
    errors[node] = slip.inUnitsOf(sum.exponent) / sum.significand;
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
      // A cycle must gain by more than its error to prove divergence.
      costs[e] +=
          Math.min(1e-3, 2 * error(cycle.label(e), cycle.knownLeft(e), cycle.knownRight(e)));
    }
    double[] bits = new CycleCosts(cycle, costs).costs;
    double[] units = new double[cycle.size];
    double[] start = new double[cycle.size];
    Arrays.setAll(units, v -> Math.rint(-bits[v]));
    if (!cycle.isLinear() && RealNewton.largest(units) > INEXACT_EXPONENT) {
      throw new LimitException(
          "the cost of " + cycle.name() + " is too large for its cycle to be summed");
    }
    Arrays.setAll(start, v -> Math.pow(2, -bits[v] - units[v]));
    for (int v = 0; v < cycle.size; v++) {
      for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
        double tails =
            (cycle.left(e) < 0 ? 0 : units[cycle.left(e)])
                + (cycle.right(e) < 0 ? 0 : units[cycle.right(e)]);
        coefficients[e] *= Scaled.powerOfTwo(scales[e] + (tails - units[v]));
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
      errors[cycle.forestNode(v)] = found.get()[v];
      store(cycle.forestNode(v), equations.value(v), units[v]);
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
        slips[v] +=
            coefficients[e]
                * left
                * right
                * error(cycle.label(e), cycle.knownLeft(e), cycle.knownRight(e));
      }
    }
    return slips;
  }
}
