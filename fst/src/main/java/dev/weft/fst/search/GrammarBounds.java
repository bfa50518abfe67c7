package dev.weft.fst.search;

import dev.weft.core.util.Components;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The least cost in part A around each symbol between two states of the outline, and through each
 * of its arcs. With X → Y Z and X → Y for the rules of a {@link BinaryGrammar},
 *
 * <pre>
 * in[X](p,q)  = min of  in[Y](p,k) + in[Z](k,q);  cost + in[Y](p,q)
 * out[Y](p,k) = min of  out[X](p,q) + in[Z](k,q);  cost + out[X](p,k)      and likewise for Z
 * </pre>
 *
 * <p>A <i>block</i> is a strongly connected set of states. The spans between two blocks depend on
 * each other, and are solved by rounds.
 */
final class GrammarBounds implements OutsideCosts {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** A smaller gain is rounding. The bounds are off by at most this for each rule. */
  static final double LEAST_GAIN = 1e-12;

  private static final int MOST_ROUNDS = 300;

  private final double[] through;

  private final BinaryGrammar grammar;

  /** The states block by block, with no arc to an earlier block; and where each block starts. */
  private final int[] states;

  private final int[] blocks;
  private final int[] places;

  /** By the places of two states: a cost for each symbol, or null if none has any. */
  private final double[][] @Nullable [] inside;

  private final double[][] @Nullable [] outside;
  private final double[] nothing;
  private final int[] everyRule;
  private long allocated;

  /** By span: the rules of two symbols whose left one it has. */
  private final int[][] @Nullable [] liveRules;

  /**
   * Receives the span from p to q, and a state k at which it splits into two that are not empty.
   */
  private interface Split {
    void at(int p, int k, int q, double[] left, double[] right);
  }

  GrammarBounds(BinaryGrammar grammar, Outline outline) {
    this.grammar = grammar;
    StoredMachine machine = outline.machine;
    int n = machine.states();
    Heap.require(16.0 * n * n, () -> "the bounds between " + n + " states");
    Components order = machine.components(arc -> true);
    states = IntStream.range(0, n).map(place -> order.node(n - 1 - place)).toArray();
    blocks =
        IntStream.rangeClosed(0, order.count())
            .map(b -> n - order.start(order.count() - b))
            .toArray();
    places = new int[n];
    IntStream.range(0, n).forEach(place -> places[states[place]] = place);
    inside = new double[n][n][];
    outside = new double[n][n][];
    liveRules = new int[n][n][];
    nothing = infinite(grammar.symbols);
    everyRule = IntStream.range(0, grammar.heads.length).toArray();
    seed(outline);
    for (int i = blocks.length - 2; i >= 0; i--) {
      for (int j = i; j < blocks.length - 1; j++) {
        forEachSplit(i, j, blocks[i + 1], blocks[j], this::join);
        settle(i, j, true);
      }
    }
    for (int p : machine.initials()) {
      for (int q : machine.finals()) {
        lower(
            span(outside, places[p], places[q]),
            grammar.sentence,
            outline.state(p, false) + outline.state(q, true));
      }
    }
    for (int i = 0; i < blocks.length - 1; i++) {
      for (int j = blocks.length - 2; j >= i; j--) {
        settle(i, j, false);
        forEachSplit(i, j, blocks[i], blocks[j + 1], this::part);
      }
    }
    through = new double[machine.arcs()];
    Arrays.setAll(through, a -> outline.inA[a] + around(machine, a));
  }

  static double[] infinite(int length) {
    double[] costs = new double[length];
    Arrays.fill(costs, NEVER);
    return costs;
  }

  static boolean lower(double[] costs, int i, double cost) {
    if (cost < costs[i] - LEAST_GAIN) {
      costs[i] = cost;
      return true;
    }
    return false;
  }

  @Override
  public double[] through() {
    return through;
  }

  @Override
  public double @Nullable [] outside(int from, int to) {
    return outside[places[from]][places[to]];
  }

  private double[] span(double[][] @Nullable [] table, int p, int q) {
    double[] costs = table[p][q];
    if (costs == null) {
      Heap.require(
          10.0 * grammar.symbols * (double) ++allocated,
          () -> "the bounds between " + states.length + " states");
      costs = infinite(grammar.symbols);
      table[p][q] = costs;
    }
    return costs;
  }

  private void seed(Outline outline) {
    StoredMachine machine = outline.machine;
    BinaryGrammar.Unary words = grammar.byTerminal;
    for (int a = 0; a < machine.arcs(); a++) {
      double[] here = span(inside, places[machine.source(a)], places[machine.target(a)]);
      int word = machine.input(a);
      if (word == Machine.EPSILON) {
        lower(here, grammar.epsilon, outline.inA[a]);
      }
      for (int r = word < 0 ? 0 : words.first[word]; word >= 0 && r < words.first[word + 1]; r++) {
        lower(here, words.heads[r], words.costs[r] + outline.inA[a]);
      }
    }
    for (int r = 0; r < grammar.empty.heads.length; r++) {
      for (int p = 0; p < states.length; p++) {
        lower(span(inside, p, p), grammar.empty.heads[r], grammar.empty.costs[r]);
      }
    }
  }

  private double around(StoredMachine machine, int arc) {
    double[] around = outside(machine.source(arc), machine.target(arc));
    int word = machine.input(arc);
    if (around == null || word == Machine.EPSILON) {
      return around == null ? NEVER : around[grammar.epsilon];
    }
    BinaryGrammar.Unary words = grammar.byTerminal;
    double least = NEVER;
    for (int r = words.first[word]; r < words.first[word + 1]; r++) {
      least = Math.min(least, words.costs[r] + around[words.heads[r]]);
    }
    return least;
  }

  /** Visits the splits of the spans between two blocks, at a range of states. */
  private void forEachSplit(int i, int j, int from, int end, Split split) {
    Interrupts.check();
    for (int p = blocks[i]; p < blocks[i + 1]; p++) {
      for (int k = from; k < end; k++) {
        double[] left = inside[p][k];
        for (int q = blocks[j]; left != null && q < blocks[j + 1]; q++) {
          double[] right = inside[k][q];
          if (right != null) {
            split.at(p, k, q, left, right);
          }
        }
      }
    }
  }

  private int[] liveRules(int p, int k, double[] left) {
    int[] live = liveRules[p][k];
    if (live == null) {
      int[] all = new int[grammar.lefts.length + 1];
      int count = 0;
      for (int r = 0; r < grammar.lefts.length; r++) {
        all[count] = r;
        count += left[grammar.lefts[r]] < NEVER ? 1 : 0;
      }
      live = Arrays.copyOf(all, count);
      liveRules[p][k] = live;
    }
    return live;
  }

  private void join(int p, int k, int q, double[] left, double[] right) {
    double[] here = span(inside, p, q);
    int[] lefts = grammar.lefts;
    int[] rights = grammar.rights;
    int[] heads = grammar.heads;
    for (int r : liveRules(p, k, left)) {
      here[heads[r]] = least(here[heads[r]], left[lefts[r]] + right[rights[r]]);
    }
  }

  private void part(int p, int k, int q, double[] left, double[] right) {
    double[] here = outside[p][q];
    if (here == null) {
      return;
    }
    double[] toLeft = span(outside, p, k);
    double[] toRight = span(outside, k, q);
    int[] lefts = grammar.lefts;
    int[] rights = grammar.rights;
    int[] heads = grammar.heads;
    for (int r : liveRules(p, k, left)) {
      double around = here[heads[r]];
      toLeft[lefts[r]] = least(toLeft[lefts[r]], around + right[rights[r]]);
      if (around + left[lefts[r]] < toRight[rights[r]]) {
        toRight[rights[r]] = around + left[lefts[r]];
      }
    }
  }

  /** The sign of b − a picks without a branch. */
  private static double least(double a, double b) {
    long x = Double.doubleToRawLongBits(a);
    long y = Double.doubleToRawLongBits(b);
    return Double.longBitsToDouble(x ^ ((x ^ y) & (Double.doubleToRawLongBits(b - a) >> 63)));
  }

  /**
   * Solves the spans between two blocks, on the way in or out, given all that comes from other
   * spans.
   */
  private void settle(int i, int j, boolean inwards) {
    double[][] @Nullable [] table = inwards ? inside : outside;
    boolean isOne = i != j && blocks[i + 1] - blocks[i] == 1 && blocks[j + 1] - blocks[j] == 1;
    double[] only = table[blocks[i]][blocks[j]];
    if (isOne) {
      if (only != null) {
        settleOne(only, inside[blocks[i]][blocks[i]], inside[blocks[j]][blocks[j]], inwards);
      }
      return;
    }
    List<double[]> before = null;
    for (int round = 0; ; round++) {
      List<double[]> spans =
          Arrays.stream(table, blocks[i], blocks[i + 1])
              .flatMap(row -> Arrays.stream(row, blocks[j], blocks[j + 1]))
              .filter(Objects::nonNull)
              .toList();
      spans.forEach(span -> applyUnary(span, inwards));
      if (before != null && Arrays.deepEquals(before.toArray(), spans.toArray())) {
        return;
      }
      requireFew(round);
      before = spans.stream().map(double[]::clone).toList();
      for (int p = blocks[i]; inwards && p < blocks[i + 1]; p++) {
        Arrays.fill(liveRules[p], blocks[j], blocks[j + 1], everyRule);
      }
      for (int block : i == j ? new int[] {i} : new int[] {i, j}) {
        forEachSplit(i, j, blocks[block], blocks[block + 1], inwards ? this::join : this::part);
      }
    }
  }

  private static void requireFew(int rounds) {
    if (rounds > MOST_ROUNDS) {
      throw new Unbounded("a cycle of the grammar alone may gain");
    }
  }

  /**
   * With one state at each end, a pass over the longer rules is complete unless one of the others
   * then gains.
   */
  private void settleOne(
      double[] here, double @Nullable [] first, double @Nullable [] last, boolean inwards) {
    applyUnary(here, inwards);
    if (first == null && last == null) {
      return;
    }
    for (int round = 0; ; round++) {
      requireFew(round);
      if (inwards) {
        joinLoops(here, first != null ? first : nothing, last != null ? last : nothing);
      } else {
        partLoops(here, first != null ? first : nothing, last != null ? last : nothing);
      }
      if (!applyUnary(here, inwards)) {
        return;
      }
    }
  }

  private void joinLoops(double[] here, double[] first, double[] last) {
    int[] lefts = grammar.lefts;
    int[] rights = grammar.rights;
    int[] heads = grammar.heads;
    for (int r = 0; r < heads.length; r++) {
      here[heads[r]] =
          least(
              here[heads[r]],
              least(first[lefts[r]] + here[rights[r]], here[lefts[r]] + last[rights[r]]));
    }
  }

  private void partLoops(double[] here, double[] first, double[] last) {
    int[] lefts = grammar.lefts;
    int[] rights = grammar.rights;
    int[] heads = grammar.heads;
    for (int r = heads.length - 1; r >= 0; r--) {
      double around = here[heads[r]];
      here[lefts[r]] = least(here[lefts[r]], around + last[rights[r]]);
      lower(here, rights[r], around + first[lefts[r]]);
    }
  }

  /** Applies the rules of one symbol until none gains, and tells whether any did. */
  private boolean applyUnary(double[] here, boolean inwards) {
    int[] from = inwards ? grammar.bodies : grammar.bySymbol.heads;
    int[] to = inwards ? grammar.bySymbol.heads : grammar.bodies;
    boolean changed = inwards && apply(here, from, to, grammar.chainRules, from.length);
    for (int round = 0; apply(here, from, to, 0, grammar.chainRules); round++) {
      requireFew(round);
      changed = true;
    }
    return (!inwards && apply(here, from, to, grammar.chainRules, from.length)) || changed;
  }

  private boolean apply(double[] here, int[] from, int[] to, int first, int end) {
    double[] costs = grammar.bySymbol.costs;
    boolean changed = false;
    for (int r = first; r < end; r++) {
      changed |= lower(here, to[r], here[from[r]] + costs[r]);
    }
    return changed;
  }
}
