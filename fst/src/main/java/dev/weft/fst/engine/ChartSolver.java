package dev.weft.fst.engine;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.chart.Chart;
import dev.weft.fst.chart.ChartForest;
import dev.weft.fst.chart.ChartGrammar;
import dev.weft.fst.chart.ChartSize;
import dev.weft.fst.chart.Cycles;
import dev.weft.fst.chart.Kernel;
import dev.weft.fst.chart.Outside;
import dev.weft.fst.chart.Roots;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.plan.Facts;
import dev.weft.fst.words.ChartFailure;
import dev.weft.fst.words.Lexicon;
import dev.weft.fst.words.WordGraph;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The solver that fills a chart. This is the one place that decides whether a chart's answer is
 * good enough: each method returns one within the promised error, or throws {@link ChartFailure}.
 *
 * @param <W> the type of the weights
 */
final class ChartSolver<W> implements Solver {
  /** The penalty by which an answer's sensitivity is measured. */
  private static final double PROBE = 1e-8;

  /** The share of a sum that underflow may have lost. */
  private static final double NEGLIGIBLE = 1e-13;

  /** The least penalty that breaks ties: far above the rounding of a cost of 16, far below 1e-9. */
  private static final double LEAST_PENALTY = 0x1p-40;

  private final CompiledGrammar<W> grammar;
  private final @Nullable WeightedMachine<W> lattice;
  private final ChartParts<W> parts;
  private final boolean heard;
  private final Labels labels;
  private final Log log;

  /** By mode: gives the size that was measured for the planner, or throws why there is none. */
  private final Map<List<?>, Supplier<ChartSize>> measured = new HashMap<>();

  /**
   * An answer from a chart of sums.
   *
   * @param costs −ln of each number in it
   * @param error a bound on their relative error
   */
  private record Summed<T>(T answer, Supplier<DoubleStream> costs, double error) {}

  /**
   * Starts on a front and a back.
   *
   * @param back reads what the front writes, with its stretches joined; or null if nothing does
   */
  ChartSolver(
      ChartParts<W> parts,
      @Nullable StoredMachine back,
      @Nullable WeightedMachine<W> lattice,
      Log log) {
    this.parts = parts;
    this.lattice = lattice;

    this.log = log;
    grammar = parts.front.grammar;
    heard = back != null;
    labels =
        new Labels(
            grammar.shape().rules(),
            log.timed("compiling", parts.front::machine),
            back != null
                ? back
                : StoredMachine.Builder.chain().build(Trace.stage(Trace.OBSERVATION)));
  }

  /** Returns the size of the chart in some mode, unless it cannot be laid out. */
  Optional<Facts.Spans> measure(ChartParts.Mode mode) {
    try {
      ChartSize size = words(mode);
      measured.put(mode.keyWith(heard), () -> size);
      return Optional.of(new Facts.Spans(size.graph.positions(), size.pairs));
    } catch (ChartFailure | LimitException failure) {
      measured.put(
          mode.keyWith(heard),
          () -> {
            throw failure;
          });
      return Optional.empty();
    }
  }

  private ChartSize words(ChartParts.Mode mode) {
    Supplier<ChartSize> known = measured.get(mode.keyWith(heard));
    if (known != null) {
      return known.get();
    }
    Lexicon lexicon = log.timed("compiling", () -> parts.lexicon(mode, heard));
    WordGraph graph =
        log.timed(
            "summing words",
            () ->
                new WordGraph(
                    lexicon, labels, parts.weighing(mode, lattice, labels), log.progress));
    log.size("positions", graph.positions());
    log.size("blocks", graph.blocks());
    log.size(
        "positions in the largest block",
        IntStream.range(0, graph.blocks()).map(graph::size).max().orElse(0));
    log.size("prefixes and hooks", grammar.layout().slots());
    ChartSize size = new ChartSize(grammar.layout(), graph);
    log.size("pairs of positions", (long) size.pairs);

    return size;
  }

  private Roots fill(ChartSize size, ChartParts.Mode mode, Kernel kernel, boolean ranked) {
    ChartGrammar rules = log.timed("compiling", () -> parts.grammar(mode, kernel));
    return log.timed(
        "filling the chart with " + kernel,
        () -> new Roots(new Chart(rules, size, ranked, log.progress)));
  }

  private Roots least(ChartParts.Mode mode, boolean ranked) {
    return fill(words(mode), mode, Kernel.leastCosts(), ranked);
  }

  /** Does some work, and turns an infinite part that some analysis uses into a divergence. */
  private <T> T proving(Supplier<T> work) {
    try {
      return work.get();
    } catch (ChartFailure failure) {
      ChartFailure.Infinite part = failure.infinite().orElseThrow(() -> failure);
      ChartSize size = words(ChartParts.Mode.STRUCTURE);
      WordGraph graph = size.graph;
      Roots all = fill(size, ChartParts.Mode.STRUCTURE, Kernel.leastCosts(), false);
      if (!log.timed("proving divergence", () -> Outside.uses(all, part, log.progress))) {
        throw new ChartFailure("a cycle that no analysis uses diverges");
      }
      throw new DivergenceException(
          part instanceof ChartFailure.Infinite.Triple triple
              ? "⟨"
                  + graph.name(triple.from())
                  + ","
                  + grammar.shape().nonterminals().name(triple.symbol())
                  + ","
                  + graph.name(triple.to())
                  + "⟩"
              : "the ε-arcs");
    }
  }

  /** Answers from scaled sums, or from logarithms if their range is too narrow. */
  private <T> T summed(Function<Roots, Summed<T>> question) {
    return proving(
        () -> {
          ChartSize size = words(ChartParts.Mode.SUMS);
          try {
            return checked(size, Kernel.scaledSums(), question);
          } catch (ChartFailure failure) {
            if (!failure.isOutOfRange()) {
              throw failure;
            }
            log.reasons.add("it took logarithms, since " + failure.getMessage());
            return checked(size, Kernel.logSums(), question);
          }
        });
  }

  /**
   * Where the bound that travels with the values is too coarse, a second chart measures the error.
   * If a penalty δ on each rule and word changes a sum's cost by nδ, then n is the mean size of its
   * derivations, and an error ε in each step makes one of nε in the sum.
   */
  private <T> T checked(ChartSize size, Kernel kernel, Function<Roots, Summed<T>> question) {
    Roots roots = fill(size, ChartParts.Mode.SUMS, kernel, false);
    roots.requireComplete(NEGLIGIBLE);
    Summed<T> summed = question.apply(roots);
    if (roots.total().isZero() || summed.error <= Roots.TOLERANCE) {
      return summed.answer;
    }
    log.reasons.add("a second chart measured the error");
    double[] costs = summed.costs.get().toArray();
    double steps;
    try {
      Roots penalised = fill(size, new ChartParts.Mode(false, true, PROBE), kernel, false);
      double[] changed = question.apply(penalised).costs.get().toArray();
      double most =
          IntStream.range(0, costs.length)
              .mapToDouble(i -> Math.abs(changed[i] - costs[i]))
              .filter(Double::isFinite)
              .max()
              .orElse(0);
      steps = 1 + (most + 2 * Math.abs(penalised.total().dividedBy(roots.total()).cost())) / PROBE;
    } catch (ChartFailure failure) {
      steps = Double.POSITIVE_INFINITY;
    }
    double dearest =
        Arrays.stream(costs)
            .filter(Double::isFinite)
            .map(Math::abs)
            .reduce(Math.abs(roots.total().cost()), Math::max);
    if (!(steps * roots.errorOfStep(dearest) <= Roots.TOLERANCE)) {
      throw new ChartFailure(
          "rounding could pass 1e-9, since the derivations are so large on average");
    }
    return summed.answer;
  }

  private static <T> Summed<T> ofTotal(Roots roots, T answer) {
    double cost = roots.total().cost();
    return new Summed<>(answer, () -> DoubleStream.of(cost), roots.error(cost));
  }

  @Override
  public boolean isEmpty() {
    return least(ChartParts.Mode.STRUCTURE, false).total().isZero();
  }

  @Override
  public Weight total() {
    return summed(roots -> ofTotal(roots, roots.total()));
  }

  @Override
  public Map<Integer, Weight> totalsByState() {
    return summed(
        roots -> {
          roots.requireCompleteByState(NEGLIGIBLE);
          Map<Integer, Weight> totals = byState(roots, (state, total) -> total, Weight::plus);
          return new Summed<>(
              totals,
              () -> totals.values().stream().mapToDouble(Weight::cost),
              errorOf(roots, totals.values().stream()));
        });
  }

  /** Sums, for each state of the observation, something of each final state and its total. */
  private <T> Map<Integer, T> byState(
      Roots roots, BiFunction<Integer, Weight, T> term, BinaryOperator<T> plus) {

    Map<Integer, T> sums = new TreeMap<>();
    roots
        .totalsByFinalState()
        .forEach(
            (state, total) ->
                sums.merge(labels.machine(1).observedState(state), term.apply(state, total), plus));
    return sums;
  }

  private static double errorOf(Roots roots, Stream<Weight> totals) {
    return roots.error(totals.mapToDouble(total -> Math.abs(total.cost())).max().orElse(0));
  }

  @Override
  public Map<Integer, Moment> momentsByState() {
    return summed(roots -> log.timed("counting", () -> moments(roots)));
  }

  private Summed<Map<Integer, Moment>> moments(Roots roots) {
    roots.requireCompleteByState(NEGLIGIBLE);
    Map<Integer, Weight> costs = parts.derivatives(roots, heard, 1);
    Map<Integer, Weight> gains =
        parts.hasGains(roots.graph()) ? parts.derivatives(roots, heard, -1) : Map.of();
    Map<Integer, Moment> moments =
        byState(roots, (state, total) -> Moment.at(state, total, costs, gains), Moment::plus);
    return new Summed<>(
        moments,
        () ->
            moments.values().stream()
                .flatMap(sums -> Stream.of(sums.total(), sums.costs(), sums.gains()))
                .mapToDouble(Weight::cost),
        errorOf(roots, moments.values().stream().map(Moment::total)) + roots.errorOfCounts());
  }

  @Override
  public LabelCounts counts(BiPredicate<Labels, Integer> wanted) {
    return summed(
        roots -> {
          WeightArray counts =
              log.timed(
                  "counting",
                  () ->
                      Outside.counts(
                          roots, () -> least(ChartParts.Mode.STRUCTURE, false), log.progress));
          return new Summed<>(
              new LabelCounts(labels, counts, roots.total()),
              () -> IntStream.range(0, counts.size()).mapToDouble(counts::cost),
              roots.errorOfCounts());
        });
  }

  @Override
  public double bestCost() {
    return leastWithoutGains(false).total().cost();
  }

  @Override
  public Analyses byLeastCost() {
    Roots roots = leastWithoutGains(true);
    if (!roots.total().isZero() && Cycles.of(roots) == Cycles.MAY_BE_FREE) {
      log.reasons.add("a second chart broke the ties of cycles that may cost nothing");
      roots = least(new ChartParts.Mode(true, true, penaltyBeside(roots.total().cost())), true);
    }
    return analyses(roots);
  }

  private static double penaltyBeside(double cost) {
    return Math.scalb(LEAST_PENALTY, Math.max(0, Math.getExponent(cost) - 3));
  }

  /**
   * A slight gain can hide in rounding. If the costs settle even with a negative penalty, there is
   * none.
   */
  private Roots leastWithoutGains(boolean ranked) {
    Roots roots = proving(() -> least(ChartParts.Mode.LEAST, ranked));
    if (!roots.total().isZero() && Cycles.of(roots) == Cycles.MAY_GAIN) {
      log.reasons.add("a second chart showed that no cycle gains");
      try {
        least(new ChartParts.Mode(true, true, -penaltyBeside(roots.largestCost())), false);
      } catch (ChartFailure failure) {
        throw new ChartFailure(
            "some costs are negative, and a cycle costs too nearly nothing to tell whether it gains");
      }
    }
    return roots;
  }

  @Override
  public Analyses bySum() {
    return analyses(summed(roots -> ofTotal(roots, roots)));
  }

  private Analyses analyses(Roots roots) {
    return new Analyses(new ChartForest(roots), labels, parts.front.weights(lattice, labels));
  }
}
