package dev.weft.fst.words;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.SparseVector;
import dev.weft.core.solve.Star;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Components;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.Labels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A cascade as the chart sees it: weighted symbols between positions. Immutable.
 *
 * <p>A <i>position</i> is a node where a constituent can start or end: an initial one, or one just
 * after a word. A <i>block</i> is a strongly connected component of positions. Positions are
 * numbered block by block, and no word leads to an earlier block.
 */
public final class WordGraph {
  private static final int BYTES_PER_ENTRY = 30;

  final StepGraph steps;
  final Labels labels;
  final Weighing weighing;

  /** step[ε]*, among the nodes that lead to a stop. */
  final Star epsilons;

  /** By position: its row of step[ε]*. */
  final Entries[] gaps;

  private final BitSet useful;
  private final int[] nodes;
  private final int[] positionOf;
  private final int[] blockOf;
  private final int[] firstPositions;

  /** By position: its words, in order of their index, which is target × symbols + symbol. */
  private final Entries[] words;

  private final Entries[] endings;
  private final Entries starts;

  /**
   * Sums the words of a cascade.
   *
   * @param labels those of the lexicon's front, and then of the back
   * @throws ChartFailure if a cycle of ε-arcs diverges or nearly does
   * @throws LimitException if the words do not fit in memory
   */
  public WordGraph(Lexicon lexicon, Labels labels, Weighing weighing, Consumer<String> progress) {
    this.labels = labels;
    this.weighing = weighing;
    steps = new StepGraph(lexicon, new Back(labels, weighing), progress);
    useful = steps.reachingEnd();
    epsilons = sumEpsilons();

    Components order =
        Components.of(steps.nodes(), steps.steps.size(), steps::source, steps::target);
    nodes = findPositions(order);
    positionOf = new int[steps.nodes()];
    Arrays.fill(positionOf, -1);
    blockOf = new int[nodes.length];
    IntArrayList firsts = new IntArrayList();
    for (int p = 0; p < nodes.length; p++) {
      if (p == 0 || order.componentOf(nodes[p]) != order.componentOf(nodes[p - 1])) {
        firsts.add(p);
      }
      positionOf[nodes[p]] = p;
      blockOf[p] = firsts.size() - 1;
    }
    firsts.add(nodes.length);
    firstPositions = firsts.toArray();

    gaps = new Entries[nodes.length];
    words = new Entries[nodes.length];
    endings = new Entries[nodes.length];
    sumWords();
    starts = weighStarts();
  }

  private Star sumEpsilons() {
    int[] links =
        IntStream.range(0, steps.steps.size())
            .filter(step -> steps.symbol(step) == steps.lexicon.epsilon && isUseful(step))
            .toArray();
    WeightArray weights = new WeightArray(weighing.best(), links.length);
    for (int i = 0; i < links.length; i++) {
      weights.set(i, steps.steps.weights, links[i]);
    }
    try {
      return new Star(
          steps.nodes(),
          Arrays.stream(links).map(steps::source).toArray(),
          Arrays.stream(links).map(steps::target).toArray(),
          weights);
    } catch (Star.Unsummable failure) {
      throw ChartFailure.of(failure, ChartFailure.Infinite.Node::new);
    }
  }

  boolean isUseful(int step) {
    return useful.get(steps.target(step));
  }

  /** Blocks that repeat along an observation list their states alike, and so can share work. */
  private int[] findPositions(Components order) {
    BitSet chosen = new BitSet();
    chosen.set(0, steps.initialNodes);
    for (int step = 0; step < steps.steps.size(); step++) {
      if (steps.symbol(step) < symbols()) {
        chosen.set(steps.target(step));
      }
    }
    chosen.and(useful);
    if ((long) chosen.cardinality() * Math.max(symbols(), chosen.cardinality())
        > Integer.MAX_VALUE) {
      throw new LimitException("a chart cannot have " + chosen.cardinality() + " positions");
    }
    return chosen.stream()
        .boxed()
        .sorted(
            Comparator.comparingInt((Integer node) -> -order.componentOf(node))
                .thenComparingInt(steps::frontState)
                .thenComparingLong(node -> steps.back.signature(steps.backState(node))))
        .mapToInt(node -> node)
        .toArray();
  }

  private void sumWords() {
    SparseVector sum = new SparseVector(weighing.best(), steps.nodes());
    WeightArray one = WeightArray.of(weighing.best(), 1, i -> Weight.ONE);
    long entries = 0;
    for (int p = 0; p < nodes.length; p++) {
      Interrupts.check();
      sum.add(nodes[p], one, 0);
      epsilons.close(sum);
      Entries gap = sum.moveTo(new Entries(weighing.best()));
      Entries terms = new Entries(weighing.best());
      for (int g = 0; g < gap.size(); g++) {
        for (int s = steps.firstStep(gap.index(g)); s < steps.firstStep(gap.index(g) + 1); s++) {
          if (steps.symbol(s) == steps.lexicon.end) {
            sum.addProduct(steps.target(s), gap.weights, g, steps.steps.weights, s);
          } else if (steps.symbol(s) < symbols() && isUseful(s)) {
            terms.weights.addProduct(
                terms.add(wordIndex(s)), gap.weights, g, steps.steps.weights, s);
          }
        }
      }
      gaps[p] = gap;
      words[p] = merged(terms);
      endings[p] = sum.moveTo(new Entries(weighing.best()));
      entries += gap.size() + words[p].size();
      Heap.require((double) BYTES_PER_ENTRY * entries, () -> "summing the words");
    }
  }

  /** Returns the index of the word that a step ends. */
  int wordIndex(int step) {
    return positionOf[steps.target(step)] * symbols() + steps.symbol(step);
  }

  /** Sorts terms by index, and adds up those that share one. */
  private Entries merged(Entries terms) {
    long[] order = new long[terms.size()];
    Arrays.setAll(order, term -> Pairs.of(terms.index(term), term));
    Arrays.sort(order);
    Entries sums = new Entries(weighing.best());
    for (int i = 0; i < order.length; i++) {
      if (i == 0 || Pairs.high(order[i]) != Pairs.high(order[i - 1])) {
        sums.add(Pairs.high(order[i]));
      }
      sums.weights.add(sums.size() - 1, terms.weights, Pairs.low(order[i]));
    }
    return sums;
  }

  private Entries weighStarts() {
    Entries found = new Entries(weighing.best());
    for (int node = 0; node < steps.initialNodes; node++) {
      if (positionOf[node] >= 0) {
        int[] both = startLabels(positionOf[node]);
        WeightArray two = WeightArray.of(weighing.best(), 2, i -> weighing.weight(both[i]));
        found.weights.addProduct(found.add(positionOf[node]), two, 0, two, 1);
      }
    }
    return found;
  }

  /** Returns the labels of starting at a position, in the front and in the back. */
  int[] startLabels(int position) {
    return new int[] {
      labels.start(0, steps.frontState(nodes[position])),
      labels.start(Back.MACHINE, steps.backState(nodes[position]))
    };
  }

  int node(int position) {
    return nodes[position];
  }

  public Labels labels() {
    return labels;
  }

  public Weighing weighing() {
    return weighing;
  }

  /** Returns the number of the chart's symbols. */
  public int symbols() {
    return steps.lexicon.epsilon;
  }

  public int positions() {
    return nodes.length;
  }

  public int blocks() {
    return firstPositions.length - 1;
  }

  /** Returns a block's first position. Its positions end where the next block's start. */
  public int first(int block) {
    return firstPositions[block];
  }

  /** Returns the number of a block's positions. */
  public int size(int block) {
    return first(block + 1) - first(block);
  }

  public int blockOf(int position) {
    return blockOf[position];
  }

  /** Returns the positions that paths start at, with their initial weights. */
  public Entries starts() {
    return starts;
  }

  /** Returns word[X](p,q) for one p, in order of the index q × {@link #symbols} + X. */
  public Entries words(int position) {
    return words[position];
  }

  /** Returns the first of a position's words that leads to a block, or to a later one. */
  public int firstWord(int position, int block) {
    int found = words[position].find(first(block) * symbols());
    return found < 0 ? ~found : found;
  }

  /** Returns the weights of the ways to stop after a position, by the node that they enter. */
  public Entries endings(int position) {
    return endings[position];
  }

  /** Returns the final state of the back at which an ending stops. */
  public int finalState(int endNode) {
    return steps.backState(endNode) - steps.back.machine.states();
  }

  /** Returns what to call a position: its state if one transducer is all there is. */
  public int name(int position) {
    IntArrayList states = labels.machine(0).trace().states(steps.frontState(nodes[position]));
    return states.size() == 1 && steps.back.machine.arcs() == 0 ? states.get(0) : position;
  }

  /** Tells whether some cycle of ε-arcs may cost nothing. */
  public boolean hasFreeCycle() {
    return epsilons.hasFreeCycle() || steps.back.epsilons.hasFreeCycle();
  }

  /** Returns a bound on the mean number of products, and so of roundings, in a word's weight. */
  public double roundings() {
    return roundings(steps.back.epsilons.meanLength());
  }

  /**
   * Returns the same for a word within a block, which uses only arcs of the back that lie on
   * cycles.
   */
  public double roundingsInBlock() {
    return steps.back.hasEpsilonOnCycle.get() ? roundings() : roundings(0);
  }

  private double roundings(double epsilonsOfBack) {
    double inStep = 2 + steps.lexicon.bundles.longest * (1 + epsilonsOfBack);
    return inStep * (1 + epsilons.meanLength());
  }
}
