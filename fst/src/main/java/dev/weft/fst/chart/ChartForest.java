package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.search.CostedForest;
import dev.weft.core.search.Edges;
import dev.weft.core.util.Groups;
import dev.weft.fst.machine.Bundles;
import dev.weft.fst.machine.Machine;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A chart of costs, seen as a forest. A node's edges are found again from the chart, and a row's
 * prefixes are computed again when first needed.
 *
 * <p>The chart refuses free cycles, so the best edges form none.
 */
public final class ChartForest implements CostedForest {
  private static final long NONE = Forest.NONE;
  private static final double NEVER = Double.POSITIVE_INFINITY;
  private static final int FIELD_BITS = 30;
  private static final Kind[] KINDS = Kind.values();

  private final Chart chart;
  private final Layout layout;
  private final WordGraph graph;
  private final Machine machine;
  private final int size;
  private final List<Chart.Sentence> sentences;

  /** By start and then end: the costs of a span's prefixes, or null if it has none. */
  private final double[][][] rows;

  /** A node is a kind and two numbers, packed in a long. */
  private enum Kind {
    ROOT,
    /** A span, and a symbol. */
    SYMBOL,
    /** A span, and a prefix. */
    PREFIX,
    /** A span, and a hook whose rules cover it with all but their last symbol. */
    HOOK,
    /** A position, and the state that a run of ε-arcs leads to from there. */
    GAP,
    /** An arc, and the member of its bundle. */
    WORD,
    /** Nothing, and an arc. */
    ARC
  }

  /** Views a chart that was filled by {@link Kernels#BEST} or {@link Kernels#LOG_SUM}. */
  public ChartForest(Chart chart) {
    this.chart = chart;
    layout = chart.model.layout;
    graph = chart.graph;
    machine = graph.positions.machine;
    size = graph.positions.count();
    sentences = chart.sentences();
    rows = new double[size][0][];
  }

  @SuppressWarnings("EnumOrdinal") // A node never leaves this class.
  private static long node(Kind kind, int first, int second) {
    return ((((long) kind.ordinal() << FIELD_BITS) | first) << FIELD_BITS) | second;
  }

  private long node(Kind kind, int start, int end, int index) {
    return node(kind, start * size + end, index);
  }

  @Override
  public long root() {
    return sentences.isEmpty() ? NONE : node(Kind.ROOT, 0, 0);
  }

  @Override
  public Edges edges(long node) {
    int first = (int) (node >> FIELD_BITS) & ((1 << FIELD_BITS) - 1);
    int second = (int) node & ((1 << FIELD_BITS) - 1);
    Edges edges = new Edges();
    switch (KINDS[(int) (node >> (2 * FIELD_BITS))]) {
      case ROOT -> addSentences(edges);
      case SYMBOL -> addSymbol(edges, first / size, first % size, second);
      case PREFIX -> addPrefix(edges, first / size, first % size, second);
      case HOOK -> addHook(edges, first / size, first % size, second);
      case GAP -> addGap(edges, first, second);
      case WORD ->
          add(
              edges,
              node(Kind.ARC, 0, first),
              NONE,
              graph.labels.member(second),
              graph.arcWeight(first).cost());
      case ARC -> add(edges, NONE, NONE, graph.labels.arc(second), 0);
    }
    return edges;
  }

  private void add(Edges edges, long left, long right, int label, double tailCost) {
    double cost = label < 0 ? 0 : graph.weight(label).cost();
    edges.add(left, right, label, cost, cost + tailCost);
  }

  private double gapCost(int position, int state) {
    return graph.gaps.get(position).getOrDefault(state, Weight.ZERO).cost();
  }

  private void addSentences(Edges edges) {
    for (Chart.Sentence s : sentences) {
      double cost = chart.value(s.start(), s.end(), 0) + gapCost(s.end(), s.finalState());
      add(
          edges,
          node(Kind.SYMBOL, s.start(), s.end(), 0),
          node(Kind.GAP, s.end(), s.finalState()),
          s.label(),
          cost);
    }
  }

  private void addGap(Edges edges, int position, int state) {
    if (graph.positions.states[position] == state) {
      add(edges, NONE, NONE, Forest.NONE, 0);
    }
    for (int arc : graph.epsilonsInto(state)) {
      double cost = gapCost(position, machine.source(arc)) + graph.arcWeight(arc).cost();
      add(
          edges,
          node(Kind.GAP, position, machine.source(arc)),
          node(Kind.ARC, 0, arc),
          Forest.NONE,
          cost);
    }
  }

  private void addSymbol(Edges edges, int start, int end, int symbol) {
    for (int rule : start == end ? layout.emptyRulesByHead.items(symbol) : new int[0]) {
      add(edges, NONE, NONE, rule, 0);
    }
    for (WordGraph.Word word : graph.words(start, end)) {
      if (chart.model.word(machine.input(word.arc())).value(symbol, NEVER) < NEVER) {
        addWord(edges, start, word, symbol);
      }
    }
    for (int hook : layout.hooksByHead.items(symbol)) {
      int last = layout.lastSymbols[hook];
      for (int middle = end; middle >= start; middle--) {
        double right = chart.value(middle, end, last);
        if (right < NEVER) {
          edges.add(
              node(Kind.HOOK, start, middle, hook),
              node(Kind.SYMBOL, middle, end, last),
              Forest.NONE,
              0,
              hookCost(start, middle, end, hook) + right);
        }
      }
    }
  }

  private void addWord(Edges edges, int start, WordGraph.Word word, int symbol) {
    long gap = node(Kind.GAP, start, machine.source(word.arc()));
    Bundles bundles = chart.model.bundles;
    for (int member : bundles.members(machine.input(word.arc()))) {
      int terminal = bundles.members().input(member);
      Groups rules = layout.rulesByWord;
      if (layout.terminalSymbols[terminal] == symbol) {
        add(edges, gap, node(Kind.WORD, word.arc(), member), Forest.NONE, wordCost(word, member));
      }
      for (int i = rules.start(terminal); i < rules.end(terminal); i++) {
        if (layout.grammar.head(rules.item(i)) == symbol) {
          add(
              edges,
              gap,
              node(Kind.WORD, word.arc(), member),
              rules.item(i),
              wordCost(word, member));
        }
      }
    }
  }

  private double wordCost(WordGraph.Word word, int member) {
    return word.weight().cost() + chart.model.memberWeight(member).cost();
  }

  private double hookCost(int start, int middle, int end, int hook) {
    if (start < middle && middle < end) {
      return chart.parser.hookCost(start, middle, hook);
    }
    double[] prefixes = prefixes(start, middle);
    double sum = NEVER;
    for (int i = layout.rulesByHook.start(hook);
        prefixes != null && i < layout.rulesByHook.end(hook);
        i++) {
      int rule = layout.rulesByHook.item(i);
      double cost = prefixes[layout.rulePrefixes[rule]] + chart.model.ruleValues[rule];
      sum = chart.model.kernel.plus(sum, cost);
    }
    return sum;
  }

  private void addHook(Edges edges, int start, int end, int hook) {
    double[] prefixes = Objects.requireNonNull(prefixes(start, end));
    for (int rule : layout.rulesByHook.items(hook)) {
      int prefix = layout.rulePrefixes[rule];
      double cost = chart.model.ruleValues[rule];
      edges.add(prefixNode(start, end, prefix), NONE, rule, cost, cost + prefixes[prefix]);
    }
  }

  private void addPrefix(Edges edges, int start, int end, int prefix) {
    int parent = layout.parents[prefix];
    int last = layout.lastSymbols[prefix];
    for (int middle = parent == layout.emptyPrefix ? start : end; middle >= start; middle--) {
      double right = chart.value(middle, end, last);
      double[] prefixes = right < NEVER ? prefixes(start, middle) : null;
      if (prefixes != null) {
        edges.add(
            prefixNode(start, middle, parent),
            node(Kind.SYMBOL, middle, end, last),
            Forest.NONE,
            0,
            prefixes[parent] + right);
      }
    }
  }

  private long prefixNode(int start, int end, int prefix) {
    return prefix == layout.emptyPrefix ? NONE : node(Kind.PREFIX, start, end, prefix);
  }

  private double @Nullable [] prefixes(int start, int end) {
    if (start == end) {
      return graph.loops[start].prefixes;
    }
    if (rows[start].length <= end) {
      // Going twice as far as last time bounds the work of a row that is asked for bit by bit.
      int last = Math.min(size - 1, Math.max(end, 2 * rows[start].length - start));
      rows[start] = chart.parser.cells(start, last, layout.emptyPrefix + 1);
    }
    return rows[start][end];
  }
}
