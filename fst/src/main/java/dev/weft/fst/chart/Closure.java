package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.solve.Star;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Lazy;
import dev.weft.fst.words.ChartFailure;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;

/**
 * Completes the spans between two kinds of block: it solves S = seeds + L S, where L is {@link
 * Recurrence#chain}. Safe to share between threads.
 *
 * <p>The general way is to iterate, span by span. Where many small spans share one closure, L is
 * written out and L* computed once.
 */
final class Closure {
  /** About how many times iterating applies L. Writing it out takes once for each unknown. */
  private static final int PASSES = 16;

  private static final int MOST_UNKNOWNS_OF_BLOCKS = 1200;
  private static final double MOST_WORK_TO_WRITE_OUT = 2e9;

  /** A unit vector's value, which leaves room for its image not to underflow. */
  private static final double PROBE_EXPONENT = 900;

  final Loops first;
  final Loops last;
  private final ChartGrammar grammar;
  private final Kernel kernel;
  private final Recurrence recurrence;
  private final int unknowns;
  private final Lazy<Optional<Inverse>> inverse = new Lazy<>(this::invert);
  private final Lazy<Double> gain = new Lazy<>(this::measureGain);

  /**
   * A dense vector of symbols, and how it came about.
   *
   * @param steps a bound on the mean number of rules that closing added to each value
   * @param leastExponent ⌊log₂⌋ of the least factor that closing used, and at most 0
   */
  @SuppressWarnings("ArrayRecordComponent") // It is only passed along, and never compared.
  record Closed(double[] symbols, double steps, double leastExponent) {}

  /** L* and its transpose, as maps to apply in turn and in place. */
  private final class Inverse {
    final double steps;
    final List<SparseMap> forward;
    final Lazy<List<SparseMap>> backward;
    private final int room;
    double leastExponent;

    Inverse(Star star) {
      steps = 1 + star.meanLength();
      room = unknowns + star.largestComponent();
      forward = compile(star, exponent -> leastExponent = Math.min(leastExponent, exponent));
      backward = new Lazy<>(() -> compile(star.reversed(), exponent -> {}));
    }

    private List<SparseMap> compile(Star star, DoubleConsumer exponents) {
      SparseMap.Steps maps = new SparseMap.Steps();
      ToDoubleBiFunction<WeightArray, Integer> value =
          (a, i) -> {
            exponents.accept(kernel.isScaled() ? a.exponent(i) : 0);
            return kernel.value(a, i, 0);
          };
      star.forEachTerm(
          (target, source, a, i) -> maps.add(target, source, value.applyAsDouble(a, i)),
          (target, source, a, i) -> maps.assign(target, source, value.applyAsDouble(a, i)));
      return maps.build();
    }

    double[] apply(List<SparseMap> maps, double[] seeds) {
      double[] vector = Arrays.copyOf(seeds, room);
      for (SparseMap map : maps) {
        kernel.apply(map, vector, vector, 0, 1);
      }
      return Arrays.copyOf(vector, unknowns);
    }
  }

  Closure(ChartGrammar grammar, Loops first, Loops last) {
    this.grammar = grammar;
    this.first = first;
    this.last = last;
    kernel = grammar.kernel;
    recurrence = new Recurrence(grammar);
    unknowns = grammar.layout.symbols * first.size * last.size;
  }

  /** Returns the error for an infinite entry of a dense vector. */
  static ChartFailure divergence(ChartGrammar grammar, int width, int entry) {
    int symbols = grammar.layout.symbols;
    return new ChartFailure(
        "a cycle diverges",
        new ChartFailure.Infinite.Triple(
            entry % width, entry / width % symbols, entry / width / symbols));
  }

  /** Tells whether to compute L*, for a closure that about so many spans will use. */
  boolean paysToInvert(double uses) {
    double area = first.size * last.size;
    return uses * PASSES >= unknowns
        && (area == 1 || unknowns <= MOST_UNKNOWNS_OF_BLOCKS)
        && area * unknowns * (grammar.layout.emptyPrefix + grammar.layout.symbols)
            <= MOST_WORK_TO_WRITE_OUT;
  }

  /** Returns L as a function on dense vectors, with room of its own. */
  private UnaryOperator<double[]> chain() {
    Cell cell = new Cell(grammar, first.size, last.size);
    Terms terms = new Terms(grammar, last.size);
    return dense -> {
      terms
          .clear()
          .add(new Span(kernel, dense, first.size, last.size, kernel.one, 0), 0, kernel.one);
      return recurrence.chain(cell, grammar.fullPlan(), first.cell.waiting, terms, last.terms);
    };
  }

  /** If L* is out of reach, iterating may still do: it meets only the symbols that a span has. */
  private Optional<Inverse> invert() {
    UnaryOperator<double[]> chain = chain();
    IntArrayList sources = new IntArrayList();
    IntArrayList targets = new IntArrayList();
    WeightArray weights = new WeightArray(kernel.picksBest(), 0);
    double[] probe = kernel.zeros(unknowns);
    for (int source = 0; source < unknowns; source++) {
      Interrupts.check();
      probe[source] = kernel.power(PROBE_EXPONENT);
      double[] image = chain.apply(probe);
      probe[source] = kernel.zero;
      for (int target = 0; target < unknowns; target++) {
        if (image[target] != kernel.zero) {
          weights.reserve(sources.size() + 1);
          kernel.addTo(weights, sources.size(), image[target], -PROBE_EXPONENT);
          sources.add(source);
          targets.add(target);
        }
      }
    }
    try {
      return Optional.of(
          new Inverse(new Star(unknowns, sources.toArray(), targets.toArray(), weights)));
    } catch (Star.Unsummable perhapsUnused) {
      return Optional.empty();
    }
  }

  private FixedPoint iterate(
      UnaryOperator<double[]> linear, double[] seeds, IntFunction<ChartFailure> divergence) {
    return new FixedPoint(
        kernel,
        unknowns,
        false,
        x -> {
          double[] next =
              Arrays.stream(x).allMatch(value -> value == kernel.zero)
                  ? x.clone()
                  : linear.apply(x);
          kernel.addMultiple(next, 0, unknowns, seeds, kernel.one);
          return next;
        },
        linear,
        divergence);
  }

  /**
   * Returns the seeds that come from a cell that holds the sums over its splits.
   *
   * @param scratch a cell of the same shape, needed only if the last block has loops
   */
  double[] seeds(Cell cell, Cell scratch, Plan plan) {
    if (last.isEmpty()) {
      return recurrence.heads(cell, plan);
    }
    scratch.copySums(plan, cell);
    recurrence.extend(scratch, plan, last.terms, Recurrence.Slots.ALL);
    return recurrence.heads(scratch, plan);
  }

  /**
   * Returns the symbols of a span, given its seeds.
   *
   * @throws ChartFailure if that fails; the positions of an infinite part count from the span's
   *     first
   */
  Closed close(double[] seeds, boolean inverted) {
    Inverse known = inverted ? inverse.get().orElse(null) : null;
    if (known != null) {
      return new Closed(known.apply(known.forward, seeds), known.steps, known.leastExponent);
    }
    FixedPoint solved = iterate(chain(), seeds, entry -> divergence(grammar, first.size, entry));
    return new Closed(solved.solution(), solved.amplification(), 0);
  }

  /**
   * Completes the prefixes of a cell that holds the sums over its splits, given S(I,J) and the
   * factor to the cell's unit.
   *
   * @param terms empty, as room to work in
   */
  void finish(Cell cell, Plan plan, Span symbols, double factor, Terms terms) {
    Recurrence.Slots reached = first.isEmpty() ? Recurrence.Slots.FIRST : Recurrence.Slots.PREFIXES;
    recurrence.multiply(cell, first.cell.waiting, 0, symbols, factor, reached, terms);
    recurrence.multiply(cell, first.cell.waiting, terms, reached);
    recurrence.extend(cell, plan, last.terms, Recurrence.Slots.PREFIXES);
  }

  /**
   * Returns the outside weights of a span's seeds, given those of its symbols: (Lᵀ)* times them.
   */
  double[] reverse(Span span, double[] outside, boolean inverted) {
    Inverse known = inverted ? inverse.get().orElse(null) : null;
    if (known != null) {
      return known.apply(known.backward.get(), outside);
    }
    Reversal reversal = new Reversal(grammar);
    Cell cell = new Cell(grammar, first.size, last.size);
    return iterate(
            v -> reversal.chain(cell, grammar.fullPlan(), first.cell.waiting, span, last.span, v),
            outside,
            entry -> new ChartFailure("the counts on a cycle diverge"))
        .solution();
  }

  /**
   * Returns log₂ of the most that completing a span makes of an error of 1 in each prefix and seed,
   * and of its rules' sum in each hook. For scaled kernels.
   */
  double gain() {
    return gain.get();
  }

  private double measureGain() {
    Plan plan = grammar.fullPlan();
    Cell cell = new Cell(grammar, first.size, last.size);
    cell.fillSums(plan, 1);
    SparseMap hooks = grammar.hooks;
    for (int row = 0; row < hooks.targets.length; row++) {
      double sum =
          Scaling.LEAST_HOOK
              + Arrays.stream(hooks.factors, hooks.firstTerm[row], hooks.firstTerm[row + 1]).sum();
      for (double[] column : cell.sums) {
        Arrays.fill(
            column, hooks.targets[row] * cell.width, (hooks.targets[row] + 1) * cell.width, sum);
      }
    }
    double[] seeds = seeds(cell, new Cell(grammar, first.size, last.size), plan);
    Arrays.setAll(seeds, i -> seeds[i] + 1);
    double[] symbols;
    try {
      symbols = close(seeds, false).symbols;
    } catch (ChartFailure unbounded) {
      throw ChartFailure.outOfRange();
    }
    finish(
        cell,
        plan,
        new Span(kernel, symbols, first.size, last.size, 1, 0),
        1,
        new Terms(grammar, last.size));
    Scaling.Extremes extremes = new Scaling.Extremes();
    extremes.see(symbols, 0, unknowns);
    extremes.seePrefixes(cell, plan);
    return Math.log(extremes.largest()) / Math.log(2);
  }
}
