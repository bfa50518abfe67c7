package dev.weft.fst.search;

import dev.weft.core.Semiring;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Once;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.machine.CostList;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A cascade's weights as costs, and the tables that all searches under them share. Safe to share.
 */
public final class Costs {
  final Lazy<BinaryGrammar> grammar;
  final Lazy<BinaryGrammar> anyString;
  private final IntToDoubleFunction rule;
  private final boolean weighted;
  private final List<Lazy<IntToDoubleFunction>> byStage;

  /**
   * By model: the last part of it that was asked for. Through word errors, each line has the same.
   */
  private final Map<LanguageModel, Reached> models = new ConcurrentHashMap<>();

  private record Reached(BitSet words, Once<Submodel> part) {}

  /**
   * Takes a cascade under some grammar.
   *
   * @param weighted whether the weights count. If not, each rule and each arc costs 1.
   */
  public <W> Costs(Cascade<W> cascade, CompiledGrammar<W> rules, boolean weighted) {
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

  /** Returns the cost of each {@link Part} of a machine. */
  <W> IntToDoubleFunction parts(WeightedMachine<W> machine) {
    if (weighted && machine.weights() instanceof CostList) {
      return machine::cost;
    }
    int first = Part.stopping(machine.machine().states());
    double[] costs = GrammarBounds.infinite(machine.machine().arcs() - first);
    IntConsumer weigh = part -> costs[part - first] = of(machine.semiring(), machine.weight(part));
    IntStream.range(0, machine.machine().arcs()).forEach(weigh);
    Arrays.stream(machine.machine().initials()).map(Part::starting).forEach(weigh);
    Arrays.stream(machine.machine().finals()).map(Part::stopping).forEach(weigh);
    return part -> costs[part - first];
  }

  /** Returns the cost of a stage's part, or of a rule. */
  double part(int stage, int part) {
    return (stage == Trace.RULES ? rule : byStage.get(stage).get()).applyAsDouble(part);
  }

  /** Returns the part of a model that some symbols reach. They may repeat, or be ε. */
  Submodel submodel(LanguageModel model, int[] symbols) {
    BitSet words = new BitSet();
    Arrays.stream(symbols).filter(symbol -> symbol >= 0 && model.names(symbol)).forEach(words::set);
    return models
        .merge(
            model,
            new Reached(words, new Once<>()),
            (old, fresh) -> old.words.equals(words) ? old : fresh)
        .part
        .get(() -> new Submodel(model, this, words.stream().toArray()));
  }
}
