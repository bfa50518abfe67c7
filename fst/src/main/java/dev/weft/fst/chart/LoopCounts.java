package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.solve.Expectations;
import dev.weft.core.solve.RealSums;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The slopes of the spans from a state to itself, and the counts that they lead to. Positions whose
 * loops are the same arcs of the cascade share one, and the first of them gets the counts.
 */
final class LoopCounts {
  /** The slopes of {@link Loops#symbols}. */
  final double[] symbols;

  /** The slopes of {@link Loops#prefixes}. */
  final double[] prefixes;

  private final Model model;
  private final WordGraph graph;
  private final int position;

  private LoopCounts(Chart chart, int position) {
    model = chart.model;
    graph = chart.graph;
    this.position = position;
    symbols = new double[model.layout.symbols];
    prefixes = new double[model.layout.emptyPrefix + 1];
  }

  static LoopCounts[] byPosition(Chart chart) {
    Map<IntArrayList, LoopCounts> alike = new HashMap<>();
    return IntStream.range(0, chart.graph.positions.count())
        .mapToObj(
            i ->
                alike.computeIfAbsent(
                    loopArcs(chart.graph.positions, i), key -> new LoopCounts(chart, i)))
        .toArray(LoopCounts[]::new);
  }

  /** Lists each loop of a position's state: what it reads, and its arcs but the observation's. */
  private static IntArrayList loopArcs(Positions positions, int position) {
    Machine machine = positions.machine;
    int state = positions.states[position];
    IntArrayList key = new IntArrayList();
    for (int at = machine.byInput().start(state); at < machine.byInput().end(state); at++) {
      int arc = machine.byInput().arc(at);
      if (machine.target(arc) == state) {
        key.add(Integer.MIN_VALUE, machine.input(arc));
        machine
            .trace()
            .arc(arc, (stage, index) -> key.add(stage, stage == Trace.OBSERVATION ? 0 : index));
      }
    }
    return key;
  }

  /** Adds the counts by label, and tells whether the slopes allowed that. */
  boolean finish(WordCounts words, double[] counts) {
    Layout layout = model.layout;
    Loops loops = graph.loops[position];
    RealSums sums = loops.sums;
    if (sums == null) {
      return true;
    }
    for (int i = layout.prefixes.length - 1; i >= 0; i--) {
      int prefix = layout.prefixes[i];
      prefixes[layout.parents[prefix]] +=
          prefixes[prefix] * loops.symbols[layout.lastSymbols[prefix]];
      symbols[layout.lastSymbols[prefix]] +=
          prefixes[prefix] * loops.prefixes[layout.parents[prefix]];
    }
    if (!Arrays.stream(symbols).allMatch(Double::isFinite)) {
      return false;
    }
    double[] entering = new double[sums.forest().nodes()];
    for (int n = 0; n < layout.grammar.nonterminals().size(); n++) {
      if (sums.forest().nodeBuiltAs(n) >= 0) {
        entering[sums.forest().nodeBuiltAs(n)] = symbols[n] * loops.symbols[n];
      }
    }
    int rules = layout.grammar.rules();
    double[] inner = Expectations.from(entering, sums, rules + layout.terminalSymbols.length);
    IntStream.range(0, rules).forEach(rule -> counts[rule] += inner[rule]);
    for (WordGraph.Word word : graph.words(position, position)) {
      double total = 0;
      for (int member : model.bundles.members(graph.positions.machine.input(word.arc()))) {
        int terminal = model.bundles.members().input(member);
        int symbol = layout.terminalSymbols[terminal];
        double uses =
            inner[rules + terminal] + (symbol < 0 ? 0 : symbols[symbol] * loops.symbols[symbol]);
        double count =
            uses
                * word.weight()
                    .times(model.memberWeight(member))
                    .dividedBy(loops.terminals[terminal])
                    .probability();
        counts[graph.labels.member(member)] += count;
        total += count;
      }
      words.addArc(position, word, total);
    }
    return true;
  }
}
