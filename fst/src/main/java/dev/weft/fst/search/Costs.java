package dev.weft.fst.search;

import dev.weft.core.Semiring;
import dev.weft.core.util.Lazy;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A cascade's weights as costs, and the tables that all searches under them share. Safe to share.
 */
public final class Costs {
  final Lazy<BinaryGrammar> grammar;
  final Lazy<BinaryGrammar> anyString;
  final IntToDoubleFunction rule;
  private final Cascade<?> cascade;
  private final boolean weighted;
  private final List<Lazy<double[]>> byStage;
  private final Map<LanguageModel, ModelBounds.Arcs> models = new ConcurrentHashMap<>();

  /**
   * Takes a cascade under some grammar.
   *
   * @param weighted whether the weights count. If not, each rule and each arc costs 1.
   */
  public <W> Costs(Cascade<W> cascade, CompiledGrammar<W> rules, boolean weighted) {
    this.cascade = cascade;
    this.weighted = weighted;
    IntToDoubleFunction costs = r -> of(cascade.semiring(), rules.weight(r));
    rule = costs;
    grammar = new Lazy<>(() -> new BinaryGrammar(rules.shape(), costs, false));
    anyString = new Lazy<>(() -> new BinaryGrammar(rules.shape(), costs, true));
    byStage =
        IntStream.range(0, cascade.size())
            .mapToObj(stage -> new Lazy<>(() -> parts(cascade.source(stage))))
            .toList();
  }

  private <W> double of(Semiring<W> semiring, W weight) {
    return weight.equals(semiring.zero())
        ? Double.POSITIVE_INFINITY
        : weighted ? semiring.toWeight(weight).cost() : 1;
  }

  /** Returns the costs of a machine's arcs, and then of its states as initial and as final. */
  <W> double[] parts(WeightedMachine<W> machine) {
    int arcs = machine.machine().arcs();
    int states = machine.machine().states();
    double[] costs = new double[arcs + 2 * states];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    IntStream.range(0, arcs).forEach(a -> costs[a] = of(machine.semiring(), machine.weight(a)));
    machine
        .initialWeights()
        .forEach((q, weight) -> costs[arcs + q] = of(machine.semiring(), weight));
    machine
        .finalWeights()
        .forEach((q, weight) -> costs[arcs + states + q] = of(machine.semiring(), weight));
    return costs;
  }

  double arc(int stage, int arc) {
    return byStage.get(stage).get()[arc];
  }

  /** Returns the cost of starting at a state of a stage, or of stopping there. */
  double state(int stage, int state, boolean stops) {
    return state(byStage.get(stage).get(), cascade.source(stage), state, stops);
  }

  static double state(double[] parts, WeightedMachine<?> machine, int state, boolean stops) {
    return parts[machine.machine().arcs() + (stops ? machine.machine().states() : 0) + state];
  }

  ModelBounds.Arcs arcs(LanguageModel model) {
    return models.computeIfAbsent(
        model, fresh -> new ModelBounds.Arcs(fresh, this, cascade.alphabet().size()));
  }
}
