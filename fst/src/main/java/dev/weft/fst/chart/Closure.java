package dev.weft.fst.chart;

import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.util.Components;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The linear map from the seeds of a span to its whole weights. It sums the chains of rules in
 * which one symbol covers the whole span, while those beside it stay in the span's first or last
 * state. Without loops and empty rules, those are the unary rules.
 */
final class Closure {
  private static final int LARGEST_COMPONENT = 1000;

  /** Chains that weigh more than this in all would magnify rounding errors too much. */
  private static final double LEAST_CHAIN_COST = -Math.log(1e4);

  private final Kernel kernel;
  private final Layout layout;

  /** By symbol: the heads it makes in one step, and with what weight. */
  private final List<Map<Integer, Double>> steps = new ArrayList<>();

  private Closure(Model model, Loops start, Loops end) {
    kernel = model.kernel;
    layout = model.layout;
    IntStream.range(0, layout.symbols).forEach(y -> steps.add(new TreeMap<>()));
    layout.forEachHookedRule(
        (hook, rule) -> {
          double rest = model.ruleValues[rule];
          int symbol = layout.lastSymbols[hook];
          for (int prefix = layout.rulePrefixes[rule];
              rest != kernel.zero;
              prefix = layout.parents[prefix]) {
            double weight = start.product(start.prefixes[prefix], rest);
            if (weight != kernel.zero) {
              steps.get(symbol).merge(layout.parents[hook], weight, kernel::plus);
            }
            if (prefix == layout.emptyPrefix) {
              break;
            }
            rest = end.product(rest, end.symbols[symbol]);
            symbol = layout.lastSymbols[prefix];
          }
        });
  }

  /**
   * Returns the map for spans between two kinds of state, in time cubic in the largest cycle.
   *
   * @throws Unsuitable if a cycle diverges or nearly does, or is too large
   */
  static Links of(Model model, Loops start, Loops end) {
    return new Closure(model, start, end).links();
  }

  private Links links() {
    LongArrayList pairs = new LongArrayList();
    IntStream.range(0, layout.symbols)
        .forEach(y -> steps.get(y).keySet().forEach(head -> pairs.add(Pairs.of(head, y))));
    Components order =
        Components.of(
            layout.symbols,
            pairs.size(),
            i -> Pairs.high(pairs.get(i)),
            i -> Pairs.low(pairs.get(i)));
    Links.Builder links = new Links.Builder(kernel);
    for (int c = 0; c < order.count(); c++) {
      int[] members =
          IntStream.range(order.start(c), order.start(c + 1)).map(order::node).toArray();
      double[][] chains = chains(members);
      for (int i = 0; i < members.length; i++) {
        for (int j = 0; j < members.length; j++) {
          links.add(
              layout.seed(members[i]), layout.whole(members[j]), kernel.checked(chains[i][j]));
        }
      }
      for (int symbol : members) {
        steps
            .get(symbol)
            .forEach(
                (head, weight) ->
                    links.add(
                        layout.whole(symbol),
                        layout.seed(head),
                        order.componentOf(head) == order.componentOf(symbol)
                            ? kernel.zero
                            : weight));
      }
    }
    return links.build();
  }

  /** Returns the weight of all chains between each two symbols of a component: Lehmann's method. */
  private double[][] chains(int[] members) {
    if (members.length > LARGEST_COMPONENT) {
      throw new Unsuitable("a cycle of unary rules is too large");
    }
    double[][] chains = new double[members.length][];
    Arrays.setAll(
        chains,
        i ->
            Arrays.stream(members)
                .mapToDouble(head -> steps.get(members[i]).getOrDefault(head, kernel.zero))
                .toArray());
    for (int k = 0; k < members.length; k++) {
      Interrupts.check();
      double star = kernel.value(kernel.star(kernel.weight(chains[k][k], 0)), 0);
      double[] onward = chains[k].clone();
      for (double[] row : chains) {
        if (row[k] != kernel.zero) {
          kernel.addMultiple(row, onward, kernel.times(row[k], star));
        }
      }
    }
    for (int k = 0; k < members.length; k++) {
      chains[k][k] = kernel.plus(chains[k][k], kernel.one);
      if (kernel.weight(chains[k][k], 0).cost() < LEAST_CHAIN_COST) {
        throw new Unsuitable("a cycle is nearly divergent");
      }
    }
    return chains;
  }
}
