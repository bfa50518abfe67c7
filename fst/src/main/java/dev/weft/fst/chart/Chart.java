package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntObjectHashMap;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Heap;
import dev.weft.fst.words.ChartFailure;
import dev.weft.fst.words.WordGraph;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The weight of each symbol between each two positions, in one kernel. It takes time cubic in the
 * positions, and memory quadratic. Not safe to share between threads.
 */
public final class Chart {
  /** The bytes of slots that a chart may keep for a ranking. The rest are computed again. */
  static final double ROOM_TO_KEEP = Heap.room() / 6;

  final ChartGrammar grammar;
  final WordGraph graph;

  /** By block. */
  final Loops[] loops;

  final Plans plans;
  private final Kernel kernel;

  /** By end and then start: the spans that are not empty. */
  private final @Nullable Solved[][] spans;

  /** By kind of loops: the number of blocks that have it. */
  private final Map<Loops, Integer> kinds = new HashMap<>();

  private final IntObjectHashMap<Terms> terms = new IntObjectHashMap<>();
  final boolean isSparse;
  final boolean keepsHooks;
  private double mostSteps = 1;

  /**
   * A span, and what is known about it.
   *
   * @param roundings a bound on its relative error, in units of one rounding
   */
  record Solved(Span span, Scaling.Sizes sizes, double roundings, @Nullable Kept kept) {}

  /**
   * What spares a ranking from computing a span's row again: the hooks' waiting values, and in a
   * sparse chart the prefixes' sums too.
   */
  interface Kept {
    /** Returns a slot's value between a span's pair of positions q × width + p. */
    double value(int slot, int pair, boolean waiting);
  }

  /**
   * Fills the chart.
   *
   * @param ranked whether analyses will be ranked, which is quicker if the hooks are kept
   * @throws ChartFailure if this kernel cannot be exact here, or a cycle diverges
   */
  public Chart(ChartGrammar grammar, ChartSize size, boolean ranked, Consumer<String> progress) {
    this.grammar = grammar;
    graph = size.graph;
    kernel = grammar.kernel;

    loops = new Loops[graph.blocks()];
    for (int block = 0; block < loops.length; block++) {
      loops[block] = solveLoops(block, progress);
      kinds.merge(loops[block], 1, Integer::sum);
    }
    plans = new Plans(grammar, graph, loops);
    spans = new Solved[loops.length][];
    Arrays.setAll(spans, Solved[]::new);
    isSparse = SparseFiller.suits(this);
    keepsHooks =
        ranked
            && !isSparse
            && grammar.layout.hookLevel > 1
            && 8 * size.pairs * grammar.hooks.targets.length < ROOM_TO_KEEP;
    Inside inside =
        new Inside(this, isSparse ? new SparseFiller(this, ranked) : new DenseFiller(this));
    for (int start = loops.length - 2; start >= 0; start--) {
      progress.accept(
          "filling the chart, row " + (loops.length - 1 - start) + " of " + (loops.length - 1));
      inside.solveRow(start, size.reachable[start]);
    }
  }

  private Loops solveLoops(int block, Consumer<String> progress) {
    int size = graph.size(block);
    int symbols = grammar.layout.symbols;
    double[] seeds = words(block, block, 0);
    boolean lossy = false;
    for (int p = 0; p < size; p++) {
      int position = graph.first(block) + p;
      int end = graph.firstWord(position, block + 1);
      for (int w = 0; w < end && kernel.isScaled(); w++) {
        lossy |= !Scaling.isSafe(graph.words(position).weights.exponent(w));
      }
      for (int i = 0; i < grammar.layout.emptyRulesByHead.size(); i++) {
        int head = grammar.layout.grammar.head(grammar.layout.emptyRulesByHead.item(i));
        if (grammar.layout.emptyRulesByHead.start(head) == i) {
          int at = (p * symbols + head) * size + p;
          seeds[at] = kernel.plus(seeds[at], kernel.value(grammar.emptyRules, head, 0));
          lossy |= kernel.isScaled() && !Scaling.isSafe(grammar.emptyRules.exponent(head));
        }
      }
    }
    try {
      return grammar.loops(size, seeds, lossy, progress);
    } catch (ChartFailure failure) {
      throw located(failure, block, block);
    }
  }

  /** Returns a span's failure with the positions of its infinite part counted from 0. */
  ChartFailure located(ChartFailure failure, int start, int end) {
    if (failure.infinite().orElse(null) instanceof ChartFailure.Infinite.Triple local) {
      return new ChartFailure(
          String.valueOf(failure.getMessage()),
          new ChartFailure.Infinite.Triple(
              graph.first(start) + local.from(), local.symbol(), graph.first(end) + local.to()));
    }
    return failure;
  }

  /** Visits a span's words, each with its place in a dense vector. */
  void forEachWord(int start, int end, WordVisitor visitor) {
    int width = graph.size(start);
    int offset = graph.first(end) * grammar.layout.symbols;
    for (int p = 0; p < width; p++) {
      int position = graph.first(start) + p;
      int limit = graph.firstWord(position, end + 1);
      for (int w = graph.firstWord(position, end); w < limit; w++) {
        visitor.visit(position, w, (graph.words(position).index(w) - offset) * width + p);
      }
    }
  }

  /** Receives one of {@link WordGraph#words}. */
  interface WordVisitor {
    void visit(int position, int entry, int place);
  }

  /** Returns a span's words as a dense vector, in some unit. */
  double[] words(int start, int end, double unit) {
    return words(start, end, unit, position -> graph.words(position).weights);
  }

  /** Does the same with other weights for each position's words. */
  double[] words(int start, int end, double unit, IntFunction<WeightArray> weights) {
    double[] dense = kernel.zeros(grammar.layout.symbols * graph.size(start) * graph.size(end));
    double factor = grammar.wordFactor();
    forEachWord(
        start,
        end,
        (position, entry, place) ->
            dense[place] =
                kernel.times(kernel.value(weights.apply(position), entry, unit), factor));
    return dense;
  }

  void put(int start, int end, Solved solved) {
    spans[end][start] = solved;
    plans.noteStarts(start, solved.span);
  }

  /** Returns a span between two different blocks, or null if it is empty. */
  @Nullable Solved solved(int start, int end) {
    return spans[end][start];
  }

  /** Returns a span's symbols, or null if it is empty. */
  @Nullable Span span(int start, int end) {
    Solved solved = start == end ? null : spans[end][start];
    return start == end ? loops[start].span : solved == null ? null : solved.span;
  }

  /** Returns the unit of a span's cell. */
  double unit(int start, int end) {
    Solved solved = start == end ? null : spans[end][start];
    return solved == null ? 0 : solved.sizes.unit();
  }

  Closure closure(int start, int end) {
    return loops[start].closureTo(loops[end]);
  }

  /**
   * Tells whether a span uses L*. That depends on this chart alone, and not on what others have
   * computed, so the same question always has the same digits. Small loops recur in other charts.
   */
  boolean isInverted(int start, int end) {
    double uses = 0.5 * kinds.getOrDefault(loops[start], 1) * kinds.getOrDefault(loops[end], 1);
    boolean recurs = kinds.size() <= 4 && loops[start].size * loops[end].size <= 4;
    return closure(start, end).paysToInvert(recurs ? Math.max(uses, 1000) : uses);
  }

  /** Returns empty terms for spans of some height, which the next call takes back. */
  Terms terms(int height) {
    if (!terms.containsKey(height)) {
      terms.put(height, new Terms(grammar, height));
    }
    return terms.get(height).clear();
  }

  /** Returns the roundings in the values of a block's loops. */
  double roundingsOfLoops(int block) {
    double amplification = loops[block].amplification;
    return amplification == 0 ? 0 : amplification * (FixedPoint.STEP + graph.roundingsInBlock());
  }

  /** Returns the roundings that closing adds to a span: each step is a rule, with its loops. */
  double roundingsOfClosing(int start, int end, double steps) {
    mostSteps = Math.max(mostSteps, steps);
    double ofLoops = Math.max(roundingsOfLoops(start), roundingsOfLoops(end));
    return steps * (FixedPoint.STEP + grammar.layout.hookLevel * ofLoops);
  }

  /**
   * Returns the roundings that a count has besides those of the total. The derivations that use a
   * rule on a cycle are larger than most, by up to the cycle's amplification.
   */
  double roundingsOfCounting() {
    double ofLoops =
        IntStream.range(0, loops.length).mapToDouble(this::roundingsOfLoops).max().orElse(0);
    double steps =
        Arrays.stream(loops).mapToDouble(kind -> kind.amplification).reduce(mostSteps, Math::max);
    return steps * (FixedPoint.STEP + grammar.layout.hookLevel * ofLoops);
  }

  /** Returns −ln S[symbol](from,to), for two positions. */
  double cost(int symbol, int from, int to) {
    int start = graph.blockOf(from);
    int end = graph.blockOf(to);
    Span span = start > end ? null : span(start, end);
    int at =
        span == null ? -1 : span.find(symbol, from - graph.first(start), to - graph.first(end));
    return span == null || at < 0
        ? Double.POSITIVE_INFINITY
        : kernel.cost(span.values[at], span.scale);
  }

  /** Returns the cost of each symbol in each span that it covers. */
  DoubleStream costs() {
    return Stream.concat(
            Arrays.stream(loops).map(kind -> kind.span),
            Arrays.stream(spans).flatMap(Arrays::stream).filter(Objects::nonNull).map(Solved::span))
        .flatMapToDouble(
            span -> Arrays.stream(span.values).map(value -> kernel.cost(value, span.scale)))
        .filter(Double::isFinite);
  }
}
