package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.Bundles;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;

/**
 * A grammar and the bundles of a cascade's first stage, with their weights in one kernel. It keeps
 * what charts can share: the symbols that each bundle covers, and the solution for each kind of
 * loop. Safe to share between threads.
 */
public final class Model {
  private static final int MOST_KEPT_LOOPS = 32;

  final Layout layout;
  final Kernel kernel;
  final Bundles bundles;

  /** By rule that is not a word: its weight. */
  final double[] ruleValues;

  /** From the hooks of a span to the seeds of their heads. */
  final Links headLinks;

  private final IntFunction<Weight> ruleWeights;
  private final IntFunction<Weight> memberWeights;
  private final AtomicReferenceArray<Span> words;
  private final Map<Map<Integer, Weight>, Lazy<Loops>> loops = new ConcurrentHashMap<>();

  /**
   * Weighs a layout.
   *
   * @throws Unsuitable if the kernel cannot hold a rule's weight
   */
  public Model(
      Layout layout,
      Kernel kernel,
      IntFunction<Weight> ruleWeights,
      Bundles bundles,
      IntFunction<Weight> memberWeights) {
    this.layout = layout;
    this.kernel = kernel;
    this.bundles = bundles;
    this.ruleWeights = ruleWeights;
    this.memberWeights = memberWeights;
    words = new AtomicReferenceArray<>(bundles.bundled().arcs());
    ruleValues = new double[layout.grammar.rules()];
    layout.forEachHookedRule(
        (hook, rule) -> ruleValues[rule] = kernel.value(ruleWeights.apply(rule), 0));

    Links.Builder toHeads = new Links.Builder(kernel);
    for (int y = 0; y < layout.symbols; y++) {

      for (int hook = layout.firstHook[y]; hook < layout.firstSlot[y + 1]; hook++) {
        toHeads.add(hook, layout.seed(layout.parents[hook]), kernel.one);
      }
    }
    headLinks = toHeads.build();
  }

  /** Returns a new array for a symbol's slots. */
  double[] zeroSlots(int symbol) {
    double[] slots = new double[layout.slotCount(symbol)];
    Arrays.fill(slots, kernel.zero);
    return slots;
  }

  Weight ruleWeight(int rule) {
    return ruleWeights.apply(rule);
  }

  Weight memberWeight(int member) {
    return memberWeights.apply(member);
  }

  /** Returns the symbols that cover one arc of a bundle, without unary rules. */
  Span word(int bundle) {
    Span known = words.get(bundle);
    if (known == null) {
      known = findWord(bundle);
      words.set(bundle, known);
    }
    return known;
  }

  /** One way for a bundle to be a symbol. */
  interface Reading {
    /** The rule is -1 where the symbol is the member's terminal itself. */
    void accept(int member, int rule, int symbol, Weight weight);
  }

  void forEachReading(int bundle, Reading action) {
    for (int member : bundles.members(bundle)) {
      int terminal = bundles.members().input(member);
      Weight weight = memberWeight(member);
      if (layout.terminalSymbols[terminal] >= 0) {
        action.accept(member, Forest.NONE, layout.terminalSymbols[terminal], weight);
      }
      for (int i = layout.rulesByWord.start(terminal); i < layout.rulesByWord.end(terminal); i++) {
        int rule = layout.rulesByWord.item(i);
        action.accept(member, rule, layout.grammar.head(rule), weight.times(ruleWeight(rule)));
      }
    }
  }

  private Span findWord(int bundle) {
    Map<Integer, Weight> weights = new TreeMap<>();
    forEachReading(
        bundle,
        (member, rule, symbol, weight) -> weights.merge(symbol, weight, kernel.semiring()::plus));
    int scale = kernel.scaleOf(weights.values().stream().max(Weight::compareTo).orElse(Weight.ONE));
    return new Span(
        weights.keySet().stream().mapToInt(y -> y).toArray(),
        weights.values().stream().mapToDouble(weight -> kernel.value(weight, scale)).toArray(),
        scale);
  }

  /** Returns the solution for a state that loops on these bundles, with these further weights. */
  Loops loops(Map<Integer, Weight> bundleWeights) {
    if (loops.size() > MOST_KEPT_LOOPS) {
      loops.clear();
    }
    return loops
        .computeIfAbsent(bundleWeights, key -> new Lazy<>(() -> new Loops(this, key)))
        .get();
  }
}
