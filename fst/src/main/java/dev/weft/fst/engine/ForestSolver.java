package dev.weft.fst.engine;

import dev.weft.core.Count;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.search.CostedForest;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.solve.Expectations;
import dev.weft.core.solve.ForestDerivatives;
import dev.weft.core.solve.RationalSums;
import dev.weft.core.solve.RealSums;
import dev.weft.core.solve.SemiringSums;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.cascade.LabelWeights;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.construction.RuleTrie;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.words.Weighing;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * The solver that builds each edge of the composition. It works in any semiring and to any
 * precision, and builds only what derivations from the start symbol can use.
 *
 * @param <W> the type of the weights
 */
public final class ForestSolver<W> implements Solver {
  private final Front<W> front;
  private final @Nullable StoredMachine back;
  private final Query<W> query;
  private final long limit;
  private final Log log;

  /** Gives the product of the front and the back, for analyses that have only some terminals. */
  private Function<BitSet, StoredMachine> product;

  private boolean isAutomaton;

  /** A forest, and what its labels stand for and weigh. */
  private record Built<W>(Forest forest, Labels labels, LabelWeights<W> weights) {}

  ForestSolver(Front<W> front, @Nullable StoredMachine back, Query<W> query, long limit, Log log) {
    this.front = front;
    this.back = back;
    this.query = query;
    this.limit = limit;
    this.log = log;
    product = terminals -> front.with(back, terminals, limit);
  }

  /** Gives this solver all of the product that analyses can use, and returns it. */
  ForestSolver<W> over(StoredMachine useful) {
    product = terminals -> useful;
    return this;
  }

  /** Has this solver take a regular grammar as an automaton, and returns it. */
  ForestSolver<W> asAutomaton() {
    isAutomaton = true;
    return this;
  }

  public LabelWeights<W> weights(Labels labels) {
    return front.weights(query.lattice(), labels);
  }

  /**
   * Builds the forest, with the triples that name its nodes.
   *
   * @param literal whether to keep each state of the folded cascade, and each end
   */
  public Construction.Result construct(boolean literal) {
    return construct(
        !literal, literal ? Construction.Ends.SEPARATE : Construction.Ends.SHARED_IF_MANY);
  }

  private Construction.Result construct(boolean joined, Construction.Ends ends) {
    // Compiling a large grammar takes as long as folding does, and needs nothing from it.
    Supplier<RuleTrie> compiling =
        front.grammar.isSlowToCompile()
            ? ForkJoinTask.adapt(front.grammar::trie).fork()::join
            : front.grammar::trie;
    StoredMachine machine =
        log.timed(
            "folding the cascade",
            () -> {
              StoredMachine folded = product.apply(front.terminals);
              return joined ? Stretches.join(folded) : folded;
            });
    log.size("states", machine.states());
    log.size("arcs", machine.arcs());
    RuleTrie trie = log.timed("compiling", compiling);
    Construction.Result result =
        log.timed(
            "building the forest",
            () -> Construction.compose(trie, machine, ends, limit, log.progress));
    log.size("nodes", result.forest().nodes());
    log.size("edges", result.forest().edges());
    return result;
  }

  private Built<W> build(Construction.Ends ends) {
    if (front.isEmpty() && back == null) {
      IntGrammar shape = front.grammar.shape();
      Labels labels = new Labels(shape.rules(), front.with(null, limit));
      Forest forest = log.timed("building the forest", shape::forest);
      log.size("edges", forest.edges());
      return new Built<>(forest, labels, weights(labels));
    }
    Construction.Result result = construct(true, ends);
    return new Built<>(result.forest(), result.labels(), weights(result.labels()));
  }

  private Built<W> build() {
    return isAutomaton
        ? paths(log.timed("folding the cascade", () -> front.withGrammar(back, limit)))
        : build(Construction.Ends.SHARED_IF_MANY);
  }

  private Built<W> paths(StoredMachine machine) {
    Labels labels = new Labels(front.grammar.shape().rules(), machine);
    Forest forest = Rewrites.paths(machine, part -> labels.move(0, part), limit);
    log.size("edges", forest.edges());
    return new Built<>(forest, labels, weights(labels));
  }

  private RealSums sums(Built<W> built) {
    return log.timed(
        "summing the forest",
        () -> new RealSums(built.forest, built.weights::asWeight, built.weights::factors));
  }

  private BestCosts bestCosts(Built<W> built) {
    return log.timed(
        "finding least costs", () -> new BestCosts(built.forest, built.weights::asWeight));
  }

  @Override
  public boolean isEmpty() {
    return build().forest.isEmpty();
  }

  @Override
  public Weight total() {
    return sums(build()).total();
  }

  /**
   * Returns the sum over the analyses that a filter lets pass.
   *
   * @param terminals has each terminal that one of them can have
   */
  public Weight total(BitSet terminals, BiFunction<Forest, Labels, Forest> filter) {
    Built<W> all = over(product.apply(terminals)).build(Construction.Ends.SHARED_IF_MANY);
    return sums(new Built<>(filter.apply(all.forest, all.labels), all.labels, all.weights)).total();
  }

  /** Returns the sum over all analyses in the cascade's own semiring. */
  @SuppressWarnings("unchecked") // Each cast follows a test of which semiring this is.
  public W semiringTotal() {
    Semiring<W> semiring = front.cascade.semiring();
    Built<W> built = build();
    Forest forest = built.forest;
    if (forest.isEmpty()) {
      return semiring.zero();
    }
    if (semiring.equals(Semirings.COUNT) && forest.isCyclic()) {
      return (W) Count.INFINITE;
    }
    SemiringSums<?> sums =
        semiring.equals(Semirings.RATIONAL)
            ? new RationalSums(forest, label -> (BigFraction) built.weights.of(label))
            : new SemiringSums<>(forest, semiring, built.weights::of);
    return (W) log.timed("summing the forest", () -> sums.solve().get(forest.root()));
  }

  @Override
  public Map<Integer, Weight> totalsByState() {
    Built<W> built = build(Construction.Ends.SEPARATE);
    RealSums sums = sums(built);
    return byState(built, (label, node) -> built.weights.asWeight(label).times(sums.sum(node)));
  }

  /** Sums something over the root's edges, each given by its label and its tail. */
  private static Map<Integer, Weight> byState(
      Built<?> built, BiFunction<Integer, Integer, Weight> term) {
    Forest forest = built.forest;
    Map<Integer, Weight> totals = new TreeMap<>();
    for (int e = forest.isEmpty() ? 0 : forest.firstEdge(forest.root()); e < forest.edges(); e++) {
      totals.merge(
          built.labels.machine(0).observedState(built.labels.finalState(forest.label(e))),
          term.apply(forest.label(e), forest.left(e)),
          Weight::plus);
    }
    return totals;
  }

  @Override
  public Map<Integer, Moment> momentsByState() {
    Built<W> built = build(Construction.Ends.SEPARATE);
    RealSums sums = sums(built);
    Weighing weights = new Weighing(false, 0, built.weights::asWeight);
    IntFunction<Map<Integer, Weight>> derived =
        sign -> {
          Weighing labels = weights.derivative(sign);
          IntFunction<Weight> nodes = ForestDerivatives.of(sums, weights::weight, labels::weight);
          return byState(
              built,
              (label, node) ->
                  labels
                      .weight(label)
                      .times(sums.sum(node))
                      .plus(weights.weight(label).times(nodes.apply(node))));
        };
    Map<Integer, Weight> costs = log.timed("counting", () -> derived.apply(1));
    Map<Integer, Weight> gains = log.timed("counting", () -> derived.apply(-1));
    Map<Integer, Moment> moments = new TreeMap<>();
    byState(built, (label, node) -> weights.weight(label).times(sums.sum(node)))
        .forEach((state, total) -> moments.put(state, Moment.at(state, total, costs, gains)));
    return moments;
  }

  @Override
  public LabelCounts counts(BiPredicate<Labels, Integer> wanted) {
    Built<W> built = build();
    RealSums sums = sums(built);
    Labels labels = built.labels;
    WeightArray counts =
        log.timed(
            "counting",
            () -> Expectations.of(sums, labels.size(), label -> wanted.test(labels, label)));
    return new LabelCounts(labels, counts, sums.total());
  }

  @Override
  public double bestCost() {
    Built<W> built = build();
    return built.forest.isEmpty()
        ? Double.POSITIVE_INFINITY
        : bestCosts(built).cost(built.forest.root());
  }

  @Override
  public Analyses byLeastCost() {
    Built<W> built = build();
    return new Analyses(CostedForest.of(bestCosts(built)), built.labels, built.weights);
  }

  @Override
  public Analyses bySum() {
    Built<W> built = build();
    return new Analyses(CostedForest.of(sums(built)), built.labels, built.weights);
  }

  public Iterator<Searches.Found> ranked(Searches.Ranker ranker) {
    Built<W> built = build();
    return ranker.rank(bestCosts(built), built.labels);
  }
}
