package dev.weft.fst.words;

import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.IntStack;
import com.carrotsearch.hppc.LongArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.LongObjectHashMap;
import dev.weft.core.forest.Forest;
import dev.weft.core.search.CostedForest;
import dev.weft.core.search.Edges;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Pairs;

/**
 * The paths within words as nodes of a {@link CostedForest}, whose edges are found again when they
 * are asked for. Each kind of node is one side of an equation of this package. Not safe to share.
 */
public final class WordForest {
  /** Set in each node of this forest, so that a caller can number its own. */
  private static final long OWN = 1L << 62;

  private static final long NONE = Forest.NONE;
  private static final int SECOND_BITS = 28;
  private static final int KIND_SHIFT = 59;
  private static final int MOST_KEPT_TERMS = 4_000_000;
  private static final Kind[] KINDS = Kind.values();

  private final WordGraph graph;
  private final StepGraph steps;
  private final Lexicon lexicon;
  private final Weighing weighing;
  private final Walk walk;
  private final Lazy<Groups> epsilonsByTarget;

  private final LongIntHashMap pairIds = new LongIntHashMap();
  private final LongArrayList pairs = new LongArrayList();

  /** By the back's state and string: the rows from that state. */
  private final LongObjectHashMap<Walk.Visit> rows = new LongObjectHashMap<>();

  /** By step, for the nodes walked lately: its bundles, each with its term's weight. */
  private final IntObjectHashMap<Entries> terms = new IntObjectHashMap<>();

  private int keptTerms;

  /** A node is a kind and two numbers, of which the first may stand for a pair. */
  private enum Kind {
    /** One label. */
    LABEL,
    /** A position: the initial weights. */
    START,
    /** A position and a node, and a symbol: step[ε]* step[symbol]. */
    WORD,
    /** A position and a node: step[ε]*. */
    GAP,
    /** A step. */
    STEP,
    /** A bundle, and a symbol that it can be. */
    READING,
    /** Two states of the back, and a string: M(string). */
    STRING,
    /** The same, for M(string) E*. */
    CLOSED
  }

  public WordForest(WordGraph graph) {
    this.graph = graph;
    steps = graph.steps;
    lexicon = steps.lexicon;
    weighing = graph.weighing;
    walk = new Walk(lexicon.bundles, steps.back);
    epsilonsByTarget =
        new Lazy<>(
            () ->
                new Groups(
                    steps.nodes(),
                    steps.steps.size(),
                    step -> steps.symbol(step) == lexicon.epsilon ? steps.target(step) : -1));
  }

  /** Tells whether a node is one of this forest's. */
  public static boolean owns(long node) {
    return (node & OWN) != 0;
  }

  /** Returns the node for starting at a position. */
  public long start(int position) {
    return node(Kind.START, position, 0);
  }

  /** Returns the node for a symbol's words between two positions. */
  public long word(int from, int to, int symbol) {
    return node(Kind.WORD, pair(from, graph.node(to)), symbol);
  }

  /** Returns the node for one of {@link WordGraph#endings}. */
  public long ending(int position, int endNode) {
    return node(Kind.WORD, pair(position, endNode), lexicon.end);
  }

  @SuppressWarnings("EnumOrdinal") // A node is never stored.
  private static long node(Kind kind, int first, int second) {
    return OWN | ((long) kind.ordinal() << KIND_SHIFT) | ((long) first << SECOND_BITS) | second;
  }

  private static long label(int label) {
    return label < 0 ? NONE : node(Kind.LABEL, label, 0);
  }

  private int pair(int a, int b) {
    if (pairIds.putIfAbsent(Pairs.of(a, b), pairs.size())) {
      pairs.add(Pairs.of(a, b));
    }
    return pairIds.get(Pairs.of(a, b));
  }

  public Edges edges(long node) {
    int first = (int) (node >> SECOND_BITS) & Integer.MAX_VALUE;
    int second = (int) node & ((1 << SECOND_BITS) - 1);
    Edges edges = new Edges();
    switch (KINDS[(int) (node >> KIND_SHIFT) & 7]) {
      case LABEL -> weighing.addEdge(edges, NONE, NONE, first, 0);
      case START -> addBoth(edges, graph.startLabels(first)[0], graph.startLabels(first)[1]);
      case WORD ->
          addWords(edges, Pairs.high(pairs.get(first)), Pairs.low(pairs.get(first)), second);
      case GAP -> addGaps(edges, first, second);
      case STEP -> addBundles(edges, first);
      case READING ->
          lexicon.forEachReading(
              first,
              (move, rule, symbol) -> {
                if (symbol == second) {
                  addBoth(edges, move, rule);
                }
              });
      case STRING -> addLastLetters(edges, pairs.get(first), second);
      case CLOSED -> addEpsilons(edges, pairs.get(first), second);
    }
    return edges;
  }

  private double cost(int label) {
    return label < 0 ? 0 : weighing.weight(label).cost();
  }

  private void addBoth(Edges edges, int label, int other) {
    weighing.addEdge(edges, label(other), NONE, label, cost(other));
  }

  private void addWords(Edges edges, int position, int target, int symbol) {
    Entries gap = graph.gaps[position];
    for (int g = 0; g < gap.size(); g++) {
      for (int s = steps.firstStep(gap.index(g)); s < steps.firstStep(gap.index(g) + 1); s++) {
        if (steps.target(s) == target && steps.symbol(s) == symbol) {
          addStepAfterGap(edges, position, s);
        }
      }
    }
  }

  private void addGaps(Edges edges, int position, int node) {
    if (graph.node(position) == node) {
      edges.add(NONE, NONE, Forest.NONE, 0, 0);
    }
    for (int step : epsilonsByTarget.get().items(node)) {
      addStepAfterGap(edges, position, step);
    }
  }

  private void addStepAfterGap(Edges edges, int position, int step) {
    double cost = graph.gaps[position].costAt(steps.source(step)) + steps.steps.weights.cost(step);
    edges.add(
        node(Kind.GAP, position, steps.source(step)),
        node(Kind.STEP, step, 0),
        Forest.NONE,
        0,
        cost);
  }

  private void addBundles(Edges edges, int step) {
    if (!terms.containsKey(step)) {
      findTerms(steps.source(step));
    }
    Entries bundles = terms.get(step);
    int states = pair(steps.backState(steps.source(step)), steps.backState(steps.target(step)));
    for (int i = 0; i < bundles.size(); i++) {
      edges.add(
          node(Kind.READING, bundles.index(i), steps.symbol(step)),
          string(states, lexicon.bundles.string(bundles.index(i))),
          Forest.NONE,
          0,
          bundles.weights.cost(i));
    }
  }

  private long string(int states, int string) {
    return lexicon.bundles.parent(string) < 0 ? NONE : node(Kind.STRING, states, string);
  }

  /** One walk finds the terms of all steps from a node. */
  private void findTerms(int node) {
    if (keptTerms > MOST_KEPT_TERMS) {
      terms.clear();
      keptTerms = 0;
    }
    for (int step = steps.firstStep(node); step < steps.firstStep(node + 1); step++) {
      terms.put(step, new Entries(weighing.best()));
    }
    LongIntHashMap index = steps.index(node);
    walk.from(
        steps.frontState(node),
        steps.backState(node),
        visit ->
            steps.forEachTerm(
                visit,
                index,
                (step, bundle, symbol, entry) -> {
                  Entries found = terms.get(step);
                  WeightArray readings = lexicon.symbols(bundle).weights;
                  found.weights.addProduct(
                      found.add(bundle), readings, symbol, visit.row.weights, entry);
                  keptTerms++;
                }));
  }

  private void addLastLetters(Edges edges, long states, int string) {
    int parent = lexicon.bundles.parent(string);
    Entries before = rows(Pairs.high(states), parent).closed;
    steps.back.forEachLink(
        before, lexicon.bundles.lastLetter(string), lastMoves(edges, states, parent, before));
  }

  private void addEpsilons(Edges edges, long states, int string) {
    Walk.Visit visit = rows(Pairs.high(states), string);
    int pair = pair(Pairs.high(states), Pairs.low(states));
    edges.add(string(pair, string), NONE, Forest.NONE, 0, visit.row.costAt(Pairs.low(states)));
    steps.back.forEachLink(
        visit.closed, Back.EPSILON, lastMoves(edges, states, string, visit.closed));
  }

  /** Adds an edge for each move that leads from M(string) E* to the second of two states. */
  private Back.Visitor lastMoves(Edges edges, long states, int string, Entries closed) {
    return (entry, link, target) -> {
      for (int move : target == Pairs.low(states) ? steps.back.moves.items(link) : new int[0]) {
        int label = graph.labels.move(Back.MACHINE, move);
        edges.add(
            node(Kind.CLOSED, pair(Pairs.high(states), closed.index(entry)), string),
            label(label),
            Forest.NONE,
            0,
            closed.weights.cost(entry) + cost(label));
      }
    };
  }

  private Walk.Visit rows(int backState, int string) {
    IntStack missing = new IntStack();
    for (int s = string;
        s >= 0 && !rows.containsKey(Pairs.of(backState, s));
        s = lexicon.bundles.parent(s)) {
      missing.push(s);
    }
    while (!missing.isEmpty()) {
      int next = missing.pop();
      int parent = lexicon.bundles.parent(next);
      Walk.Visit visit = new Walk.Visit(weighing.best());
      if (parent < 0) {
        walk.start(visit, next, backState);
      } else {
        walk.extend(rows.get(Pairs.of(backState, parent)), next, visit);
      }
      rows.put(Pairs.of(backState, next), visit);
    }
    return rows.get(Pairs.of(backState, string));
  }
}
