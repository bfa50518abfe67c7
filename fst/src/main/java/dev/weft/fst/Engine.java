package dev.weft.fst;

import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Lazy;
import dev.weft.fst.chart.Chart;
import dev.weft.fst.chart.ChartCounts;
import dev.weft.fst.chart.Kernel;
import dev.weft.fst.chart.Kernels;
import dev.weft.fst.chart.Model;
import dev.weft.fst.chart.Positions;
import dev.weft.fst.chart.Unsuitable;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.construction.Labels;
import dev.weft.fst.machine.Bundles;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Composes a cascade with one observation after another, and chooses the way: the chart where it
 * applies and pays, and the stored forest otherwise. The two give the same answers. Safe to share.
 *
 * @param <W> the type of the weights
 */
final class Engine<W> {
  /** Up to these sizes a chart is cheap whatever the grammar is like. */
  private static final int FEW_POSITIONS = 64;

  private static final long SMALL_SPAN = 10_000;

  /** Beyond these sizes a chart is not worth preparing for. */
  private static final long LARGEST_SPAN = 200_000;

  private static final int MOST_UNOBSERVED_STATES = 50_000;

  private final Cascade<W> cascade;
  private final Pipeline pipeline;
  private final Lazy<Bundles> bundles;
  private final Lazy<Pipeline> bundled;
  private final Map<Kernel, Optional<Model>> models = new ConcurrentHashMap<>();

  Engine(Cascade<W> cascade, Pipeline pipeline) {
    this.cascade = cascade;
    this.pipeline = pipeline;
    bundles = new Lazy<>(() -> new Bundles(Rewrites.join(Rewrites.trim(pipeline.machine(0)))));
    bundled = new Lazy<>(() -> pipeline.with(0, bundles.get().bundled()));
  }

  /** Tells whether the result is the grammar itself. */
  boolean isPlain(@Nullable Machine observation) {
    return observation == null && cascade.transducers().isEmpty();
  }

  /** Builds the composed forest, with the triples that name its nodes. */
  Construction.Result construct(@Nullable Machine observation, Form form) {
    Machine folded = pipeline.fold(observation, cascade.maxRules());
    return form == Form.FLAT
        ? Construction.compose(
            cascade.compiled().trie(), folded, Construction.Ends.SEPARATE, cascade.maxRules())
        : Construction.compose(
            cascade.compiled().trie(),
            Rewrites.join(folded),
            Construction.Ends.SHARED_IF_MANY,
            cascade.maxRules());
  }

  Stored<W> store(@Nullable Machine observation, Construction.Ends ends) {
    return store(observation, ends, cascade.maxRules());
  }

  private Stored<W> store(@Nullable Machine observation, Construction.Ends ends, long limit) {
    if (isPlain(observation)) {
      IntGrammar shape = cascade.compiled().shape();
      return stored(shape.forest(), new Labels(shape.rules(), pipeline.machine(0), null));
    }
    Machine machine = Rewrites.join(pipeline.fold(observation, cascade.maxRules()));
    Construction.Result result =
        Construction.compose(cascade.compiled().trie(), machine, ends, limit);
    return stored(result.forest(), result.labels());
  }

  private Stored<W> stored(Forest forest, Labels labels) {
    return new Stored<>(forest, labels, new LabelWeights<>(cascade, labels));
  }

  /** Returns the sum over all analyses. */
  Weight total(@Nullable Machine observation) {
    return answer(
        observation,
        List.of(Kernels.SUM, Kernels.LOG_SUM),
        Construction.Ends.SHARED_IF_MANY,
        Chart::total,
        stored -> stored.sums().total());
  }

  /** Returns the sum over the analyses that end in each of an acceptor's states. */
  Weight[] totalsByState(Machine acceptor) {
    BiFunction<Labels, Map<Integer, Weight>, Weight[]> regroup =
        (labels, byFinalState) -> {
          Weight[] totals = new Weight[acceptor.states()];
          Arrays.fill(totals, Weight.ZERO);
          byFinalState.forEach(
              (state, total) ->
                  labels
                      .machine()
                      .trace()
                      .state(
                          state,
                          (stage, q) -> {
                            if (stage == Trace.OBSERVATION) {
                              totals[q] = totals[q].plus(total);
                            }
                          }));
          return totals;
        };
    return answer(
        acceptor,
        List.of(Kernels.SUM, Kernels.LOG_SUM),
        Construction.Ends.SEPARATE,
        chart -> regroup.apply(chart.labels(), chart.totals()),
        stored -> regroup.apply(stored.labels(), stored.totalsByFinalState()));
  }

  /** Returns the expected counts. Only those of the wanted labels need be complete, or finite. */
  LabelCounts counts(@Nullable Machine observation, BiPredicate<Labels, Integer> wanted) {
    Construction.Ends ends = Construction.Ends.SHARED_IF_MANY;
    return answer(
        observation,
        List.of(Kernels.SUM),
        ends,
        chart ->
            ChartCounts.of(chart)
                .map(counts -> new LabelCounts(chart.labels(), counts, chart.total()))
                .orElseGet(() -> store(observation, ends).counts(wanted)),
        stored -> stored.counts(wanted));
  }

  /** Answers a question about the costs of sums, from whichever of the two is built. */
  <T> T summed(
      @Nullable Machine observation,
      Function<Chart, T> fromChart,
      Function<Stored<W>, T> fromForest) {
    return answer(
        observation,
        List.of(Kernels.LOG_SUM),
        Construction.Ends.SHARED_IF_MANY,
        fromChart,
        fromForest);
  }

  /** Answers a question about least costs, from whichever of the two is built. */
  <T> T best(
      @Nullable Machine observation,
      Function<Chart, T> fromChart,
      Function<Stored<W>, T> fromForest) {
    return answer(
        observation,
        List.of(Kernels.BEST),
        Construction.Ends.SHARED_IF_MANY,
        fromChart,
        fromForest);
  }

  private <T> T answer(
      @Nullable Machine observation,
      List<Kernel> kernels,
      Construction.Ends ends,
      Function<Chart, T> fromChart,
      Function<Stored<W>, T> fromForest) {
    Positions positions = positions(observation).orElse(null);
    // With one position the chart has only loops, which it would solve as a forest.
    if (positions == null || (observation == null && positions.count() == 1)) {
      return fromForest.apply(store(observation, ends));
    }
    Optional<Stored<W>> sparse = storeIfSparse(observation, ends, positions.count());
    for (int i = 0; sparse.isEmpty() && i < kernels.size(); i++) {
      Optional<Chart> chart = chart(positions, kernels.get(i));
      if (chart.isPresent()) {
        return fromChart.apply(chart.get());
      }
    }
    return fromForest.apply(sparse.orElseGet(() -> store(observation, ends)));
  }

  /** Returns the positions of the folded machine, if it has a chart's shape. */
  Optional<Positions> positions(@Nullable Machine observation) {
    boolean tooLarge =
        cascade.compiled().spanSize() > LARGEST_SPAN
            || (observation == null ? pipeline.machine(0) : observation).states()
                > MOST_UNOBSERVED_STATES;
    return isPlain(observation) || tooLarge
        ? Optional.empty()
        : Positions.of(Rewrites.join(bundled.get().fold(observation, cascade.maxRules())));
  }

  /**
   * A chart is always cubic, while the forest of a grammar with little ambiguity is linear. So
   * before a large chart the forest is tried, for about a tenth of the time that the chart would
   * take.
   */
  private Optional<Stored<W>> storeIfSparse(
      @Nullable Machine observation, Construction.Ends ends, long n) {
    long span = cascade.compiled().spanSize();
    if (n <= FEW_POSITIONS && span <= SMALL_SPAN) {
      return Optional.empty();
    }
    long chartNanos = n * n / 2 * span + n * n * n / 6 * (10 + span / 40);
    long edges = chartNanos / 1500 + (span <= SMALL_SPAN ? 0 : 10 * span);
    try {
      return Optional.of(
          store(observation, ends, Math.min(edges, Math.min(cascade.maxRules(), 5_000_000))));
    } catch (LimitException dense) {
      return Optional.empty();
    }
  }

  /** Returns the chart in a kernel, unless that kernel cannot be exact here. */
  Optional<Chart> chart(Positions positions, Kernel kernel) {
    Labels labels =
        new Labels(
            cascade.compiled().shape().rules(), positions.machine(), bundles.get().members());
    try {
      return models
          .computeIfAbsent(kernel, this::model)
          .map(
              model ->
                  new Chart(
                      model, positions, labels, new LabelWeights<>(cascade, labels)::asWeight));
    } catch (Unsuitable inexact) {
      return Optional.empty();
    }
  }

  private Optional<Model> model(Kernel kernel) {
    Labels labels = new Labels(cascade.compiled().shape().rules(), bundles.get().members(), null);
    LabelWeights<W> weights = new LabelWeights<>(cascade, labels);
    Semiring<W> semiring = cascade.grammar().semiring();
    try {
      return Optional.of(
          new Model(
              cascade.compiled().layout(),
              kernel,
              weights::asWeight,
              bundles.get(),
              member -> semiring.toWeight(weights.multiplyOut(labels.arc(member)))));
    } catch (Unsuitable inexact) {
      return Optional.empty();
    }
  }
}
