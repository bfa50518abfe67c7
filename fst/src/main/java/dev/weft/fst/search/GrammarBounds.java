package dev.weft.fst.search;

import com.carrotsearch.hppc.DoubleArrayList;
import dev.weft.core.util.Components;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The least cost in part A around each symbol between two states of a machine. With X → Y Z and X →
 * Y for the rules of a {@link BinaryGrammar},
 *
 * <pre>
 * in[X](p,q)  = min of  in[Y](p,k) + in[Z](k,q);  cost + in[Y](p,q)
 * out[Y](p,k) = min of  out[X](p,q) + in[Z](k,q);  cost + out[X](p,k)      and likewise for Z
 * </pre>
 *
 * <p>A <i>block</i> is a strongly connected set of states. The spans between two blocks depend on
 * each other, and are solved by rounds.
 */
final class GrammarBounds {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** A smaller gain is rounding. The bounds are off by at most this for each rule. */
  static final double LEAST_GAIN = 1e-12;

  /** Once this share of the rows is filled, the others are taken to be as dense. */
  private static final double SHARE_TO_FORECAST = 0.4;

  private final BinaryGrammar grammar;
  private final SpanClosure closure;

  /** The states block by block, with no arc to an earlier block; and where each block starts. */
  private final int[] states;

  private final int[] blocks;
  private final int[] places;

  /** By the places of two states: a cost for each symbol, or null if none has any. */
  private final double[][] @Nullable [] inside;

  private final double[][] @Nullable [] outside;

  /** What earlier rows have found of a span's out[Z], for the {@link RuleVectors#rights} alone. */
  private final double[][] @Nullable [] asRight;

  /** The inside costs of rows that the outside pass is done with, as room for later ones. */
  private final List<double[]> spare = new ArrayList<>();

  private final double[] nothing;
  private final double bytesOfModels;
  private long allocated;

  /** The inside costs from a state to itself, by those of its arcs and the empty rules. */
  private final Map<DoubleArrayList, double[]> loops = new HashMap<>();

  /**
   * For the spans from the block in hand, by start within it and end: each rule's in[Y] and out[X],
   * as {@link RuleVectors}.
   */
  private final double[][][] leftVectors;

  private final double[][][] headVectors;
  private final double[] least;

  /** Takes the costs of the machine's arcs, and those of its {@link Part}s that start and stop. */
  GrammarBounds(
      BinaryGrammar grammar,
      StoredMachine machine,
      double[] costs,
      IntToDoubleFunction ends,
      double bytesOfModels) {
    this.grammar = grammar;
    this.bytesOfModels = bytesOfModels;
    int n = machine.states();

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
    asRight = new double[n][n][];
    int widest =
        IntStream.range(0, order.count()).map(b -> blocks[b + 1] - blocks[b]).max().orElse(0);
    leftVectors = new double[widest][n][];
    headVectors = new double[widest][n][];
    least = new double[grammar.heads.length];
    nothing = infinite(grammar.symbols);
    closure = new SpanClosure(grammar, nothing);
    seed(machine, costs);
    for (int i = blocks.length - 2; i >= 0; i--) {
      for (int j = i; j < blocks.length - 1; j++) {
        join(i, j, blocks[i + 1], blocks[j], true);
        settle(i, j, true);
        gather(i, j, true);
      }
      double share = (double) (n - blocks[i]) / n;
      if (share >= SHARE_TO_FORECAST) {
        requireRoom((double) allocated / (share * share));
      }
    }
    for (int p : machine.initials()) {
      for (int q : machine.finals()) {
        lower(
            span(outside, places[p], places[q]),
            grammar.sentence,
            ends.applyAsDouble(Part.starting(p)) + ends.applyAsDouble(Part.stopping(q)));
      }
    }
    for (int i = 0; i < blocks.length - 1; i++) {
      for (int j = i; j < blocks.length - 1; j++) {
        gather(i, j, true);
      }
      for (int j = blocks.length - 2; j >= i; j--) {
        receive(i, j);
        join(i, j, blocks[j + 1], n, false);
        settle(i, j, false);
        gather(i, j, false);
        lowerRights(i, j, blocks[i + 1], blocks[j + 1]);
      }
      Arrays.stream(inside[blocks[i]], blocks[i + 1], n)
          .filter(Objects::nonNull)
          .forEach(spare::add);
    }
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

  double outside(int from, int to, int symbol) {
    double[] around = outside[places[from]][places[to]];
    return around == null ? NEVER : around[symbol];
  }

  private double[] span(double[][] @Nullable [] table, int p, int q) {
    double[] costs = table[p][q];
    if (costs == null) {
      costs = spare.isEmpty() ? allocate(grammar.symbols) : spare.remove(spare.size() - 1);
      Arrays.fill(costs, NEVER);
      table[p][q] = costs;
    }
    return costs;
  }

  private double[] allocate(int length) {
    allocated += length;
    requireRoom((double) allocated);
    return new double[length];
  }

  private void requireRoom(double costs) {
    Heap.require(bytesOfModels + 10 * costs, () -> "bounding the grammar");
  }

  private void seed(StoredMachine machine, double[] costs) {
    BinaryGrammar.Unary words = grammar.byTerminal;
    for (int a = 0; a < machine.arcs(); a++) {
      double[] here = span(inside, places[machine.source(a)], places[machine.target(a)]);
      int word = machine.input(a);
      if (word == Machine.EPSILON) {
        lower(here, grammar.epsilon, costs[a]);
      }
      for (int r = word < 0 ? 0 : words.first[word]; word >= 0 && r < words.first[word + 1]; r++) {
        lower(here, words.heads[r], words.costs[r] + costs[a]);
      }
    }
    for (int r = 0; r < grammar.empty.heads.length; r++) {
      for (int p = 0; p < states.length; p++) {
        lower(span(inside, p, p), grammar.empty.heads[r], grammar.empty.costs[r]);
      }
    }
  }

  /** Returns the least cost around an arc for a word, or for ε. */
  double around(int from, int to, int word) {
    double[] around = outside[places[from]][places[to]];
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

  /** Makes the vectors of the spans between two blocks, from their inside or outside costs. */
  private void gather(int i, int j, boolean inwards) {
    for (int p = blocks[i]; p < blocks[i + 1]; p++) {
      double[][] vectors = (inwards ? leftVectors : headVectors)[p - blocks[i]];
      for (int q = blocks[j]; q < blocks[j + 1]; q++) {
        double[] costs = (inwards ? inside : outside)[p][q];
        if (costs != null || vectors[q] != null) {
          vectors[q] = vectors[q] != null ? vectors[q] : allocate(least.length);
          RuleVectors.gather(
              costs != null ? costs : nothing,
              inwards ? grammar.vectors.lefts : grammar.vectors.heads,
              vectors[q]);
        }
      }
    }
  }

  /**
   * Lowers the spans from p in one block to q in another, through each k in a range: in[X](p,q) by
   * in[Y](p,k) + in[Z](k,q), or else out[Y](p,q) by out[X](p,k) + in[Z](q,k).
   */
  private void join(int i, int j, int from, int end, boolean inwards) {
    Interrupts.check();
    double[][] @Nullable [] table = inwards ? inside : outside;
    for (int p = blocks[i]; p < blocks[i + 1]; p++) {
      double[][] vectors = (inwards ? leftVectors : headVectors)[p - blocks[i]];
      for (int q = blocks[j]; q < blocks[j + 1]; q++) {
        boolean any = false;
        for (int k = from; k < end && (inwards || inside[p][q] != null); k++) {
          double[] right = inwards ? inside[k][q] : inside[q][k];
          if (right != null && table[p][k] != null && vectors[k] != null) {
            if (!any) {
              Arrays.fill(least, NEVER);
            }
            any = true;
            grammar.vectors.lower(least, vectors[k], right);
          }
        }
        if (any) {
          RuleVectors.scatter(
              least, inwards ? grammar.vectors.heads : grammar.vectors.lefts, span(table, p, q));
        }
      }
    }
  }

  /** Lowers out[Z](k,q) by out[X](p,q) + in[Y](p,k), for the same spans and each k in a range. */
  private void lowerRights(int i, int j, int from, int end) {
    for (int p = blocks[i]; p < blocks[i + 1]; p++) {
      for (int q = blocks[j]; q < blocks[j + 1]; q++) {
        double[] around = outside[p][q] == null ? null : headVectors[p - blocks[i]][q];
        for (int k = from; k < end && around != null; k++) {
          double[] right = inside[k][q];
          if (right != null && inside[p][k] != null) {
            double[] known = asRight[k][q];
            if (known == null) {
              allocated += grammar.vectors.rights.length;
              requireRoom((double) allocated);
              known = infinite(grammar.vectors.rights.length);
              asRight[k][q] = known;
            }
            grammar.vectors.lowerRights(known, right, around, leftVectors[p - blocks[i]][k]);
          }
        }
      }
    }
  }

  private void receive(int i, int j) {
    for (int p = blocks[i]; p < blocks[i + 1]; p++) {
      for (int q = blocks[j]; q < blocks[j + 1]; q++) {
        double[] found = asRight[p][q];
        if (found != null) {
          RuleVectors.scatter(found, grammar.vectors.rights, span(outside, p, q));
        }
      }
    }
  }

  /** The sign of b − a picks without a branch. */
  static double least(double a, double b) {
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
    double[] only = table[blocks[i]][blocks[j]];
    if (blocks[i + 1] - blocks[i] > 1 || blocks[j + 1] - blocks[j] > 1) {
      settleByRounds(i, j, inwards);
    } else if (only != null && inwards && i == j) {
      // Most states of a line have the same loops.
      inside[blocks[i]][blocks[i]] =
          loops.computeIfAbsent(
              DoubleArrayList.from(only),
              seeds -> {
                settleByRounds(i, i, true);
                return only;
              });
    } else if (only != null) {
      closure.settle(only, inside[blocks[i]][blocks[i]], inside[blocks[j]][blocks[j]], inwards);
    }
  }

  private void settleByRounds(int i, int j, boolean inwards) {
    double[][] @Nullable [] table = inwards ? inside : outside;
    List<double[]> before = null;
    for (int round = 0; ; round++) {
      List<double[]> spans =
          Arrays.stream(table, blocks[i], blocks[i + 1])
              .flatMap(row -> Arrays.stream(row, blocks[j], blocks[j + 1]))
              .filter(Objects::nonNull)
              .toList();
      spans.forEach(span -> closure.applyUnary(span, inwards));
      if (before != null && Arrays.deepEquals(before.toArray(), spans.toArray())) {
        return;
      }
      SpanClosure.requireFew(round);
      before = spans.stream().map(double[]::clone).toList();
      gather(i, j, inwards);
      join(i, j, blocks[j], blocks[j + 1], inwards);
      if (!inwards) {
        lowerRights(i, j, blocks[i], blocks[i + 1]);
        receive(i, j);
      } else if (i != j) {
        join(i, j, blocks[i], blocks[i + 1], true);
      }
    }
  }
}
