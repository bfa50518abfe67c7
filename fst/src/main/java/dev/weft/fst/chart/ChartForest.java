package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntObjectHashMap;
import dev.weft.core.forest.Forest;
import dev.weft.core.search.CostedForest;
import dev.weft.core.search.Edges;
import dev.weft.core.util.Heap;
import dev.weft.fst.words.Weighing;
import dev.weft.fst.words.WordForest;
import dev.weft.fst.words.WordGraph;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A filled chart seen as a forest. A node is one entry of a matrix, and its edges are the terms of
 * that entry's equation, with their costs read from the chart.
 *
 * <p>For a ranking, the best edges must form no cycle: see {@link Cycles}.
 */
public final class ChartForest implements CostedForest {
  private static final long NONE = Forest.NONE;
  private static final double NEVER = Double.POSITIVE_INFINITY;
  private static final int INDEX_BITS = 28;
  private static final int KIND_SHIFT = 59;
  private static final Kind[] KINDS = Kind.values();

  private final Roots roots;
  private final Chart chart;
  private final Layout layout;
  private final WordGraph graph;
  private final Weighing weighing;
  private final WordForest words;

  /** By start block: the rows that were computed again lately. */
  private final IntObjectHashMap<Row> rows = new IntObjectHashMap<>();

  private double rowBytes;

  /** A node is a kind, two positions and an index. */
  private enum Kind {
    ROOT,
    /** The initial weights, and then the start symbol. */
    SENTENCE,
    /** S[symbol]. */
    SYMBOL,
    /** sums[prefix]. */
    PREFIX,
    /** waiting[hook]. */
    HOOK
  }

  public ChartForest(Roots roots) {
    this.roots = roots;
    chart = roots.chart;
    layout = chart.grammar.layout;
    graph = chart.graph;
    weighing = chart.grammar.weighing;
    words = new WordForest(graph);
  }

  @SuppressWarnings("EnumOrdinal") // A node is never stored.
  private long node(Kind kind, int from, int to, int index) {
    return ((long) kind.ordinal() << KIND_SHIFT)
        | (((long) from * graph.positions() + to) << INDEX_BITS)
        | index;
  }

  @Override
  public long root() {
    return roots.roots.isEmpty() ? NONE : node(Kind.ROOT, 0, 0, 0);
  }

  @Override
  public Edges edges(long node) {
    if (WordForest.owns(node)) {
      return words.edges(node);
    }
    int pair = (int) (node >> INDEX_BITS) & Integer.MAX_VALUE;
    int from = pair / graph.positions();
    int to = pair % graph.positions();
    int index = (int) node & ((1 << INDEX_BITS) - 1);
    Edges edges = new Edges();
    switch (KINDS[(int) (node >> KIND_SHIFT)]) {
      case ROOT -> roots.roots.forEach(root -> addRoot(edges, root));
      case SENTENCE -> join(edges, words.start(from), node(Kind.SYMBOL, from, to, 0), 0);
      case SYMBOL -> addHeads(edges, from, to, index);
      case PREFIX -> addSplits(edges, from, to, index);
      case HOOK -> addRules(edges, from, to, index);
    }
    return edges;
  }

  private static void join(Edges edges, long left, long right, double cost) {
    edges.add(left, right, Forest.NONE, 0, cost);
  }

  private void addRoot(Edges edges, Roots.Root root) {
    join(
        edges,
        node(Kind.SENTENCE, root.from(), root.to(), 0),
        words.ending(root.to(), graph.endings(root.to()).index(root.ending())),
        root.weight().cost());
  }

  /** The terms of (heads). */
  private void addHeads(Edges edges, int from, int to, int symbol) {
    for (int rule : from == to ? layout.emptyRulesByHead.items(symbol) : new int[0]) {
      weighing.addEdge(edges, NONE, NONE, rule, 0);
    }
    double asWord = graph.words(from).costAt(to * layout.symbols + symbol);
    if (asWord < NEVER) {
      join(edges, words.word(from, to, symbol), NONE, asWord);
    }
    BitSet ending = chart.plans.ending(graph.blockOf(to));
    for (int i = layout.hooksByHead.start(symbol); i < layout.hooksByHead.end(symbol); i++) {
      int hook = layout.hooksByHead.item(i);
      if (ending.get(layout.lastSymbols[hook])) {
        addSplits(edges, from, to, hook);
      }
    }
  }

  /** The terms of (multiply) for one slot. */
  private void addSplits(Edges edges, int from, int to, int slot) {
    int last = layout.lastSymbols[slot];
    int parent = layout.parents[slot];
    boolean isHook = layout.isHook(slot);
    if (!isHook && parent == layout.emptyPrefix) {
      join(edges, node(Kind.SYMBOL, from, to, last), NONE, chart.cost(last, from, to));
      return;
    }
    int first = graph.first(graph.blockOf(from));
    for (int middle = graph.first(graph.blockOf(to) + 1) - 1; middle >= first; middle--) {
      double right = chart.cost(last, middle, to);
      if (right < NEVER) {
        join(
            edges,
            isHook ? node(Kind.HOOK, from, middle, slot) : prefix(from, middle, parent),
            node(Kind.SYMBOL, middle, to, last),
            right + (isHook ? hookCost(from, middle, slot) : prefixCost(from, middle, parent)));
      }
    }
  }

  /** The terms of (wait) for a hook. */
  private void addRules(Edges edges, int from, int to, int hook) {
    for (int i = layout.rulesByHook.start(hook); i < layout.rulesByHook.end(hook); i++) {
      int rule = layout.rulesByHook.item(i);
      int prefix = layout.rulePrefixes[rule];
      weighing.addEdge(edges, prefix(from, to, prefix), NONE, rule, prefixCost(from, to, prefix));
    }
  }

  /** A prefix of one symbol is that symbol. */
  private long prefix(int from, int to, int prefix) {
    if (prefix == layout.emptyPrefix) {
      return NONE;
    }
    return layout.parents[prefix] == layout.emptyPrefix
        ? node(Kind.SYMBOL, from, to, layout.lastSymbols[prefix])
        : node(Kind.PREFIX, from, to, prefix);
  }

  private double prefixCost(int from, int to, int prefix) {
    if (prefix == layout.emptyPrefix) {
      return from == to ? 0 : NEVER;
    }
    return layout.parents[prefix] == layout.emptyPrefix
        ? chart.cost(layout.lastSymbols[prefix], from, to)
        : cost(from, to, prefix, false);
  }

  /** In a binary grammar each prefix is a symbol, so no row is needed. */
  private double leastOfRules(int from, int to, int hook) {
    SparseMap rules = chart.grammar.hooks;
    double least = NEVER;
    for (int term = layout.rulesByHook.start(hook); term < layout.rulesByHook.end(hook); term++) {
      least = Math.min(least, rules.factors[term] + prefixCost(from, to, rules.sources[term]));
    }
    return least;
  }

  private double hookCost(int from, int to, int hook) {
    return layout.hookLevel <= 1 && weighing.best()
        ? leastOfRules(from, to, hook)
        : cost(from, to, hook, true);
  }

  /** Returns the cost of a slot's waiting value, or of its sum, as kept or else from its row. */
  private double cost(int from, int to, int slot, boolean waiting) {
    int start = graph.blockOf(from);
    int end = graph.blockOf(to);
    Chart.Solved solved = start == end ? null : chart.solved(start, end);
    if (solved == null && start != end) {
      return NEVER;
    }
    Chart.Kept kept = solved == null ? null : solved.kept();
    int p = from - graph.first(start);
    int q = to - graph.first(end);
    double value;
    if (kept != null && (waiting || chart.isSparse)) {
      value = kept.value(slot, q * graph.size(start) + p, waiting);
    } else {
      Cell cell = Objects.requireNonNull(cell(start, end));
      value = (waiting ? cell.waiting : cell.sums)[q][slot * cell.width + p];
    }
    return chart.grammar.kernel.cost(value, chart.unit(start, end));
  }

  private @Nullable Cell cell(int start, int end) {
    if (start == end) {
      return chart.loops[start].cell;
    }
    Row row = rows.get(start);
    if (row == null) {
      if (rowBytes > Heap.room() / 4) {
        rows.clear();
        rowBytes = 0;
      }
      row = new Row(chart, start, !chart.keepsHooks);
      rows.put(start, row);
    }
    int before = row.ends.size();
    Cell cell = row.cell(end);
    rowBytes +=
        16.0
            * layout.emptyPrefix
            * (row.ends.size() - before)
            * graph.size(start)
            * graph.size(end);
    return cell;
  }
}
