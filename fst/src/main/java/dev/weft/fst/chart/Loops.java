package dev.weft.fst.chart;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.solve.RealSums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The spans from a state to itself, made of its loops and of empty rules. They are the only spans
 * that need Newton's method, and all states with the same loops share them. Safe to share.
 */
final class Loops {
  /** By symbol: its weight from the state to itself. */
  final double[] symbols;

  /** The symbols whose weight there is not zero. */
  final BitSet present = new BitSet();

  /** By prefix, the empty one too: its weight from the state to itself. */
  final double[] prefixes;

  /** For a span that starts here: from each symbol over all of it to the prefixes it ends. */
  final Links entering;

  /** For a span that ends here: from each prefix to those that loops make of it. */
  final Links extending;

  /**
   * For a span that ends here: from each prefix to the seeds of the heads that loops make of it.
   */
  final Links completing;

  /** By terminal: the weight of the loops that read it. */
  final Weight[] terminals;

  /** For a kernel of sums, the solved forest, if there are any loops or empty rules. */
  @Nullable RealSums sums;

  private final Model model;
  private final Map<Loops, Links> closures = new ConcurrentHashMap<>();

  Loops(Model model, Map<Integer, Weight> bundleWeights) {
    this.model = model;
    Layout layout = model.layout;
    Kernel kernel = model.kernel;
    terminals = new Weight[layout.terminalSymbols.length];
    symbols = solve(bundleWeights);
    IntStream.range(0, symbols.length).filter(y -> symbols[y] != kernel.zero).forEach(present::set);
    prefixes = new double[layout.emptyPrefix + 1];
    prefixes[layout.emptyPrefix] = kernel.one;
    Links.Builder enter = new Links.Builder(kernel);
    Links.Builder extend = new Links.Builder(kernel);
    Links.Builder complete = new Links.Builder(kernel);
    for (int prefix : layout.prefixes) {
      int parent = layout.parents[prefix];
      int last = layout.lastSymbols[prefix];
      prefixes[prefix] = product(prefixes[parent], symbols[last]);
      enter.add(layout.whole(last), prefix, prefixes[parent]);
      extend.add(parent, prefix, parent == layout.emptyPrefix ? kernel.zero : symbols[last]);
    }
    List<int[]> endings = new ArrayList<>();
    layout.forEachHookedRule(
        (hook, rule) -> endings.add(new int[] {layout.rulePrefixes[rule], hook, rule}));
    endings.sort(Comparator.comparingInt(ending -> ending[0]));
    for (int[] ending : endings) {
      double factor = product(model.ruleValues[ending[2]], symbols[layout.lastSymbols[ending[1]]]);
      complete.add(
          ending[0],
          layout.seed(layout.parents[ending[1]]),
          ending[0] == layout.emptyPrefix ? kernel.zero : factor);
    }
    entering = enter.build();
    extending = extend.build();
    completing = complete.build();
  }

  /** Multiplies two constant factors, and checks the result. */
  double product(double a, double b) {
    Kernel kernel = model.kernel;
    return a == kernel.zero || b == kernel.zero ? kernel.zero : kernel.checked(kernel.times(a, b));
  }

  /** Tells whether any symbol goes from the state to itself in a rule's later places. */
  boolean extendsSpans() {
    return extending.factors.length + completing.factors.length > 0;
  }

  /** Returns the {@link Closure} for spans from this kind of state to another. */
  Links closureTo(Loops end) {
    Links known = closures.get(end);
    return known != null
        ? known
        : closures.computeIfAbsent(end, key -> Closure.of(model, this, key));
  }

  private double[] solve(Map<Integer, Weight> bundleWeights) {
    Layout layout = model.layout;

    Arrays.fill(terminals, Weight.ZERO);
    bundleWeights.forEach(
        (bundle, factor) -> {
          for (int member : model.bundles.members(bundle)) {
            int t = model.bundles.members().input(member);
            terminals[t] =
                model
                    .kernel
                    .semiring()
                    .plus(terminals[t], factor.times(model.memberWeight(member)));
          }
        });
    double[] values = new double[layout.symbols];
    Arrays.fill(values, model.kernel.zero);
    if (bundleWeights.isEmpty() && layout.emptyRulesByHead.size() == 0) {
      return values;
    }
    int rules = layout.grammar.rules();
    Forest forest = layout.grammar.forest(-1, t -> !terminals[t].isZero());
    IntFunction<Weight> solved =
        solve(forest, label -> label < rules ? model.ruleWeight(label) : terminals[label - rules]);
    for (int n = 0; n < layout.grammar.nonterminals().size(); n++) {
      if (forest.nodeBuiltAs(n) >= 0) {
        values[n] = model.kernel.value(solved.apply(forest.nodeBuiltAs(n)), 0);
      }
    }
    for (int t = 0; t < terminals.length; t++) {
      if (layout.terminalSymbols[t] >= 0) {
        values[layout.terminalSymbols[t]] = model.kernel.value(terminals[t], 0);
      }
    }
    return values;
  }

  private IntFunction<Weight> solve(Forest forest, IntFunction<Weight> weights) {
    try {
      if (model.kernel.picksBest()) {
        BestCosts best = new BestCosts(forest, weights);
        return node -> Weight.ofCost(best.cost(node));
      }
      sums = new RealSums(forest, weights);
      return sums::sum;
    } catch (DivergenceException | LimitException perhapsUnused) {
      throw new Unsuitable("the loops have no finite solution");
    }
  }
}
