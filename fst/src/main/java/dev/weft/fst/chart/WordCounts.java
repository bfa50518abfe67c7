package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.fst.machine.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Hands the counts of a chart's words on to their rules, bundle members, arcs and runs of ε-arcs.
 */
final class WordCounts {
  private final Model model;
  private final WordGraph graph;
  private final Machine machine;
  private final double[] counts;

  /** By bundle: how often it is used as each symbol that it covers. */
  private final Map<Integer, double[]> bundles = new TreeMap<>();

  /** By position: how often a run of ε-arcs from it ends at each state. */
  private final List<Map<Integer, Double>> gaps = new ArrayList<>();

  /** Adds to these counts by label. */
  WordCounts(Chart chart, double[] counts) {
    model = chart.model;
    graph = chart.graph;
    machine = graph.positions.machine;
    this.counts = counts;
    graph.gaps.forEach(position -> gaps.add(new HashMap<>()));
  }

  void addGap(int position, int state, double count) {
    gaps.get(position).merge(state, count, Double::sum);
  }

  /** Counts a word's arc, and the ε-arcs before it. */
  void addArc(int position, WordGraph.Word word, double count) {
    counts[graph.labels.arc(word.arc())] += count;
    addGap(position, machine.source(word.arc()), count);
  }

  /** Counts the words of a span, given the slopes of its array and its scale. */
  void addSpan(int start, int end, double[] slopes, int scale) {
    for (WordGraph.Word word : graph.words(start, end)) {
      Span covers = model.word(machine.input(word.arc()));
      double[] uses =
          bundles.computeIfAbsent(
              machine.input(word.arc()), bundle -> new double[covers.symbols.length]);
      double factor = word.weight().times(Weight.of(1, covers.scale - scale)).probability();
      double total = 0;
      for (int i = 0; i < uses.length; i++) {
        double count = slopes[model.layout.seed(covers.symbols[i])] * factor * covers.values[i];
        uses[i] += count;
        total += count;
      }
      addArc(start, word, total);
    }
  }

  void finish() {
    bundles.forEach(this::shareBundle);
    for (int position = 0; position < gaps.size(); position++) {
      shareGaps(graph.gaps.get(position), gaps.get(position));
    }
  }

  private void shareBundle(int bundle, double[] uses) {
    Span covers = model.word(bundle);
    model.forEachReading(
        bundle,
        (member, rule, symbol, weight) -> {
          int i = Arrays.binarySearch(covers.symbols, symbol);
          double count =
              uses[i] * weight.dividedBy(Weight.of(covers.values[i], covers.scale)).probability();
          counts[graph.labels.member(member)] += count;
          if (rule >= 0) {
            counts[rule] += count;
          }
        });
  }

  /** Goes back through the states, and shares each one's visits among the ε-arcs into it. */
  private void shareGaps(Map<Integer, Weight> weights, Map<Integer, Double> ending) {
    List<Integer> states = new ArrayList<>(weights.keySet());
    Collections.reverse(states);
    for (int state : states) {
      int[] arcs = graph.epsilonsInto(state);
      double loop =
          Arrays.stream(arcs)
              .filter(arc -> machine.source(arc) == state)
              .mapToDouble(arc -> graph.arcWeight(arc).probability())
              .sum();
      double visits = ending.getOrDefault(state, 0.0) / (1 - loop);
      for (int arc : arcs) {
        Weight before = weights.getOrDefault(machine.source(arc), Weight.ZERO);
        double count =
            visits
                * before
                    .times(graph.arcWeight(arc))
                    .dividedBy(weights.getOrDefault(state, Weight.ONE))
                    .probability();
        counts[graph.labels.arc(arc)] += count;
        ending.merge(machine.source(arc), count, Double::sum);
      }
    }
  }
}
