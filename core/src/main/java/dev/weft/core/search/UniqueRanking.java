package dev.weft.core.search;

import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.util.Components;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import dev.weft.core.util.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The best derivation of each distinct output of a forest, in order of cost.
 *
 * <p>Each node keeps one derivation for each string, so the search ends when the language does,
 * even if one string has infinitely many derivations. One agenda serves all nodes, ordered by how
 * much a candidate costs above the best when put in its node's best context (Pauls and Klein's
 * k-best A*). Ties go to the node nearest the root, so that a free cycle cannot hold the search up.
 */
public final class UniqueRanking implements Iterator<Derivation> {
  /** The most candidates that one search may try. */
  public static final int MOST_CANDIDATES = 20_000_000;

  /** In an output, a symbol of which any run counts as one. */
  public static final int SPACE = Integer.MAX_VALUE;

  private static final int BYTES_PER_CANDIDATE = 250;
  private static final Found NOTHING = new Found(Derivation.NOTHING, Output.EMPTY, 0);

  private final BestCosts costs;
  private final Forest forest;
  private final IntFunction<int[]> outputs;

  /** How much the best derivation of the root that uses each node costs above the best of all. */
  private final double[] detours;

  private final int[] depths;
  private final List<List<Found>> found = new ArrayList<>();
  private final Map<Integer, Set<Output>> seen = new HashMap<>();

  /** For each node, the candidates that need its next derivation. */
  private final Map<Integer, List<Candidate>> waiting = new HashMap<>();

  private final PriorityQueue<Queued> agenda = new PriorityQueue<>();
  private long queued;
  private int tried;
  private int rank;

  /** A derivation, its string, and how much it costs above its node's best. */
  private record Found(Derivation derivation, Output output, double excess) {}

  private record Candidate(int node, int edge, int leftRank, int rightRank) {}

  private record Queued(double priority, int depth, long number, Candidate candidate)
      implements Comparable<Queued> {
    @Override
    public int compareTo(Queued other) {
      if (priority != other.priority) {
        return priority < other.priority ? -1 : 1;
      }
      return depth != other.depth ? depth - other.depth : Long.compare(number, other.number);
    }
  }

  /** Prepares in O(e log e). Each label writes its {@code outputs} before its edge's tails do. */
  public UniqueRanking(BestCosts costs, IntFunction<int[]> outputs) {
    this.costs = costs;
    this.outputs = outputs;
    forest = costs.forest();
    detours = new double[forest.nodes()];
    depths = new int[forest.nodes()];
    findDetours();
    IntUnaryOperator bestTail =
        i -> i % 2 == 0 ? forest.left(costs.bestEdge(i / 2)) : forest.right(costs.bestEdge(i / 2));
    Components order = Components.of(forest.nodes(), 2 * forest.nodes(), i -> i / 2, bestTail);
    IntStream.range(0, forest.nodes()).forEach(v -> found.add(new ArrayList<>(1)));
    for (int i = 0; i < forest.nodes(); i++) {
      int v = order.node(i);
      found.get(v).add(build(new Candidate(v, costs.bestEdge(v), 0, 0)));
    }
    for (int v = 0; v < forest.nodes(); v++) {
      for (int e = forest.firstEdge(v); e < forest.firstEdge(v + 1); e++) {
        Candidate candidate = new Candidate(v, e, 0, 0);
        if (e == costs.bestEdge(v)) {
          offerSuccessors(candidate);
        } else {
          offer(candidate);
        }
      }
    }
  }

  private double slack(int node, int edge) {
    return edge == costs.bestEdge(node) ? 0 : Math.max(0, costs.through(edge) - costs.cost(node));
  }

  private void findDetours() {
    Arrays.fill(detours, Double.POSITIVE_INFINITY);
    MinHeap queue = new MinHeap();
    reach(forest.root(), 0, 0, queue);
    while (!queue.isEmpty()) {
      long next = queue.pop();
      int v = Pairs.low(next);
      for (int e = forest.firstEdge(v);
          Pairs.high(next) == depths[v] && e < forest.firstEdge(v + 1);
          e++) {
        reach(forest.left(e), detours[v] + slack(v, e), depths[v] + 1, queue);
        reach(forest.right(e), detours[v] + slack(v, e), depths[v] + 1, queue);
      }
    }
  }

  private void reach(int node, double detour, int depth, MinHeap queue) {
    if (node >= 0 && detour < detours[node]) {
      detours[node] = detour;
      depths[node] = depth;
      queue.add(detour, Pairs.of(depth, node));
    }
  }

  @Override
  public boolean hasNext() {
    if (forest.isEmpty()) {
      return false;
    }
    while (found.get(forest.root()).size() <= rank && !agenda.isEmpty()) {
      Interrupts.check();
      if (tried++ >= MOST_CANDIDATES) {
        throw new LimitException(
            "the list is incomplete: the search for distinct output "
                + (rank + 1)
                + " reached the limit of "
                + MOST_CANDIDATES
                + " candidates");
      }
      if ((tried & 0xFFFF) == 0) {
        Heap.require(
            (double) BYTES_PER_CANDIDATE * (tried + agenda.size() / 3),
            () -> "the list is incomplete: finding one more distinct string",
            Message.of("Ask for fewer"));
      }
      accept(agenda.remove().candidate);
    }
    return rank < found.get(forest.root()).size();
  }

  @Override
  public Derivation next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return found.get(forest.root()).get(rank++).derivation;
  }

  private void accept(Candidate candidate) {
    Found next = build(candidate);
    List<Found> known = found.get(candidate.node);
    if (seen.computeIfAbsent(candidate.node, v -> new HashSet<>(Set.of(known.get(0).output)))
        .add(next.output)) {
      known.add(next);
      Objects.requireNonNullElse(waiting.remove(candidate.node), List.<Candidate>of())
          .forEach(this::offer);
    }
    offerSuccessors(candidate);
  }

  private Found part(int node, int partRank) {
    return node < 0 ? NOTHING : found.get(node).get(partRank);
  }

  private double excess(Candidate c) {
    return slack(c.node, c.edge)
        + part(forest.left(c.edge), c.leftRank).excess
        + part(forest.right(c.edge), c.rightRank).excess;
  }

  private Found build(Candidate c) {
    Found left = part(forest.left(c.edge), c.leftRank);
    Found right = part(forest.right(c.edge), c.rightRank);
    int label = forest.label(c.edge);
    Output own = label < 0 ? Output.EMPTY : Output.of(outputs.apply(label));
    return new Found(
        new Derivation(label, costs.labelCost(label), left.derivation, right.derivation),
        own.then(left.output).then(right.output),
        excess(c));
  }

  private void offerSuccessors(Candidate c) {
    if (forest.right(c.edge) >= 0) {
      offer(new Candidate(c.node, c.edge, c.leftRank, c.rightRank + 1));
    }
    if (forest.left(c.edge) >= 0 && c.rightRank == 0) {
      offer(new Candidate(c.node, c.edge, c.leftRank + 1, 0));
    }
  }

  private void offer(Candidate c) {
    int left = forest.left(c.edge);
    int right = forest.right(c.edge);
    boolean leftMissing = left >= 0 && found.get(left).size() <= c.leftRank;
    if (leftMissing || (right >= 0 && found.get(right).size() <= c.rightRank)) {
      waiting.computeIfAbsent(leftMissing ? left : right, v -> new ArrayList<>()).add(c);
    } else {
      agenda.add(new Queued(detours[c.node] + excess(c), depths[c.node], queued++, c));
    }
  }
}
