package dev.weft.fst.chart;

import dev.weft.core.Weight;
import dev.weft.core.solve.WeightArray;
import dev.weft.fst.words.ChartFailure;
import dev.weft.fst.words.WordCounts;
import dev.weft.fst.words.WordGraph;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The outside pass: the expected count of each label, as inside × outside / total.
 *
 * <p>It undoes {@link Inside} with {@link Reversal}, row by row from the first and each from the
 * right. That takes a few times as long as the chart did, and hardly more memory. An outside weight
 * here is the derivative of ln(total) by a value as it is stored, times 2^{@value #LIFT}. Nothing
 * has underflowed if, in each span, the least outside weight times the least factor is a normal
 * double.
 */
public final class Outside {

  /** The cost of 1e-150. A scaled count above that has lost no digit to underflow. */
  private static final double SAFE_COST = 345;

  /** Puts outside weights in the middle of a double's range, when values are near its top. */
  private static final double LIFT = 450;

  private final Chart chart;
  private final WordGraph graph;
  private final ChartGrammar grammar;
  private final Kernel kernel;
  private final Reversal reversal;
  private final double lift;
  private final WeightArray counts;
  private final WordCounts words;

  /** By end and then start: the outside weights of a span's values. */
  private final double[][][] symbols;

  /** The counts of the rules in hooks, in the order of {@link Layout#rulesByHook}. */
  private final double[] rules;

  private final ChartFailure.@Nullable Infinite suspect;
  private boolean suspectIsUsed;
  private boolean mayUnderflow;

  private Outside(Roots roots, ChartFailure.@Nullable Infinite suspect, Consumer<String> progress) {
    this.suspect = suspect;
    chart = roots.chart;
    graph = chart.graph;
    grammar = chart.grammar;
    kernel = grammar.kernel;
    reversal = new Reversal(grammar);
    lift = kernel.isScaled() ? LIFT : 0;
    counts = new WeightArray(kernel.picksBest(), graph.labels().size());
    words = new WordCounts(graph, counts);
    symbols = new double[graph.blocks()][][];
    Arrays.setAll(symbols, end -> new double[end + 1][]);
    rules = kernel.zeros(grammar.hooks.sources.length);
    roots.roots.forEach(root -> enter(root, roots.total()));
    for (int start = 0; start < graph.blocks() && !roots.roots.isEmpty(); start++) {
      progress.accept("counting, row " + (start + 1) + " of " + graph.blocks());
      reverseRow(start);
    }
    for (int term = 0; term < rules.length; term++) {
      kernel.addTo(counts, grammar.layout.rulesByHook.item(term), rules[term], -lift);
    }
    words.finish(progress);
  }

  /**
   * Returns the expected counts by label, from a chart of sums.
   *
   * @param structure gives the chart of least costs in which all cost 0. Where something may have
   *     underflowed, it tells a count that is tiny from one that is 0.
   * @throws ChartFailure if this kernel cannot hold them
   */
  public static WeightArray counts(
      Roots roots, Supplier<Roots> structure, Consumer<String> progress) {
    roots.requireComplete(Math.exp(-SAFE_COST) * 1e-13);
    Outside pass = new Outside(roots, null, progress);
    if (pass.mayUnderflow || !roots.isComplete()) {
      WeightArray used = new Outside(structure.get(), null, progress).counts;
      if (IntStream.range(0, used.size())
          .anyMatch(label -> !used.isZero(label) && pass.counts.cost(label) > SAFE_COST)) {
        throw ChartFailure.outOfRange();
      }
    }
    return pass.counts;
  }

  /** Tells whether some analysis uses a part, from a chart of least costs in which all cost 0. */
  public static boolean uses(Roots roots, ChartFailure.Infinite part, Consumer<String> progress) {
    Outside pass = new Outside(roots, part, progress);
    return pass.suspectIsUsed || pass.words.isUsed(part);
  }

  private double[] outsideOf(Span span, int start, int end) {
    if (symbols[end][start] == null) {
      symbols[end][start] = kernel.zeros(span.values.length);
    }
    return symbols[end][start];
  }

  /** Reverses total = Σ before × inside × after. */
  private void enter(Roots.Root root, Weight total) {
    int start = graph.blockOf(root.from());
    int end = graph.blockOf(root.to());
    Span span = Objects.requireNonNull(chart.span(start, end));
    int at = span.find(0, root.from() - graph.first(start), root.to() - graph.first(end));
    Weight around = root.before().times(root.after()).dividedBy(total);
    double[] outside = outsideOf(span, start, end);
    WeightArray one = WeightArray.of(kernel.picksBest(), 1, i -> around);
    double value = kernel.value(one, 0, -span.scale - lift);
    mayUnderflow |= kernel.isScaled() && !kernel.isPrecise(value);
    outside[at] = kernel.plus(outside[at], value);
    words.addStart(root.from(), root.weight().dividedBy(total));
    words
        .endings(root.to())
        .add(root.ending(), root.before().times(root.inside()).dividedBy(total));
  }

  private void reverseRow(int start) {
    Row row = new Row(chart, start, true);
    row.cell(graph.blocks() - 1);
    double[][] waiting = new double[graph.positions()][];
    int[] ends = IntStream.concat(IntStream.of(start), Arrays.stream(row.ends.toArray())).toArray();
    for (int end : ends) {
      System.arraycopy(
          Cell.zeros(grammar, graph.size(start), graph.size(end)),
          0,
          waiting,
          graph.first(end),
          graph.size(end));
    }
    for (int i = ends.length - 1; i >= 0; i--) {
      int end = ends[i];
      int width = graph.size(start);
      Cell outside =
          new Cell(
              width,
              Cell.zeros(grammar, width, graph.size(end)),
              Arrays.copyOfRange(waiting, graph.first(end), graph.first(end + 1)));
      Scaling.Extremes sizes = new Scaling.Extremes();
      reverseClosure(row, end, outside, sizes);
      noteRange(start, end, outside, sizes);
      for (int k = 0; k < i; k++) {
        reverseSplit(row, ends[k], end, outside, waiting);
      }
    }
  }

  /** Takes a span's cell of outside weights, and the sizes of those of its symbols. */
  private void noteRange(int start, int end, Cell outside, Scaling.Extremes sizes) {
    if (!kernel.isScaled() || mayUnderflow) {
      return;
    }
    sizes.seePrefixes(outside, chart.plans.at(end));
    Scaling.Extremes stored = new Scaling.Extremes();
    Span span = Objects.requireNonNull(chart.span(start, end));
    stored.see(outsideOf(span, start, end), 0, span.values.length);
    double least = Math.min(sizes.bottom(), stored.bottom() + chart.unit(start, end) - span.scale);
    double leastShare =
        start == end
            ? chart.loops[end].leastExponent + grammar.leastExponent
            : Objects.requireNonNull(chart.solved(start, end)).sizes().leastShare();
    mayUnderflow = !Scaling.isSafe(least + leastShare);
  }

  /** Reverses all within a span, and leaves in a cell the outside weights of its sums. */
  private void reverseClosure(Row row, int end, Cell outside, Scaling.Extremes sizes) {
    int start = row.start;
    Span span = Objects.requireNonNull(chart.span(start, end));
    Loops last = chart.loops[end];
    Plan plan = chart.plans.at(end);
    double unit = chart.unit(start, end);
    Reversal.Tally tally =
        new Reversal.Tally(
            Objects.requireNonNull(row.cell(end)),
            start == end ? null : outsideOf(last.span, end, end),
            rules);
    reversal.extend(outside, plan, last.span, tally);
    if (span.symbols.length == 0) {
      return;
    }
    double[] dense = kernel.zeros(grammar.layout.symbols * span.width * span.height);
    span.addTo(dense, outsideOf(span, start, end), kernel, kernel.power(unit - span.scale));
    double[] fromPrefixes = kernel.zeros(span.values.length);
    reversal.multiplyRight(
        outside, row.waiting, graph.first(start), span, kernel.one, fromPrefixes);
    span.addTo(dense, fromPrefixes, kernel, kernel.one);
    double[] seeds = chart.closure(start, end).reverse(span, dense, chart.isInverted(start, end));
    sizes.see(seeds, 0, kernel.isScaled() ? seeds.length : 0);
    countSeeds(start, end, seeds);

    if (last.isEmpty()) {
      reversal.heads(outside, plan, seeds);
      return;
    }
    Cell throughLoops = new Cell(grammar, span.width, span.height);
    reversal.heads(throughLoops, plan, seeds);
    reversal.extend(throughLoops, plan, last.span, tally);
    for (int q = 0; q < span.height; q++) {
      kernel.addMultiple(
          outside.sums[q], 0, outside.sums[q].length, throughLoops.sums[q], kernel.one);
    }
  }

  /** Hands the outside weights of a span's seeds to its words and its empty rules. */
  private void countSeeds(int start, int end, double[] seeds) {
    Layout layout = grammar.layout;
    int width = graph.size(start);
    double unit = -chart.unit(start, end) - lift;
    chart.forEachWord(
        start,
        end,
        (position, entry, place) -> kernel.addTo(words.words(position), entry, seeds[place], unit));
    WeightArray pair = new WeightArray(kernel.picksBest(), 2);
    for (int i = 0; start == end && i < layout.emptyRulesByHead.size(); i++) {
      int rule = layout.emptyRulesByHead.item(i);
      pair.clear(0);
      pair.clear(1);
      pair.add(0, grammar.weighing.weight(rule));
      for (int p = 0; p < width; p++) {
        kernel.addTo(
            pair, 1, seeds[(p * layout.symbols + layout.grammar.head(rule)) * width + p], unit);
      }
      counts.addProduct(rule, pair, 0, pair, 1);
    }
    if (suspect instanceof ChartFailure.Infinite.Triple triple
        && graph.blockOf(triple.from()) == start
        && graph.blockOf(triple.to()) == end) {
      int column = (triple.to() - graph.first(end)) * layout.symbols;
      suspectIsUsed =
          seeds[(column + triple.symbol()) * width + triple.from() - graph.first(start)]
              != kernel.zero;
    }
  }

  /** Reverses waiting(I,K) S(K,J). For K = I, the closure has already seen to the right side. */
  private void reverseSplit(Row row, int middle, int end, Cell outside, double[][] waiting) {
    Span right = chart.span(middle, end);
    if (right == null || right.symbols.length == 0) {
      return;
    }
    double factor = row.factor(middle, right, chart.unit(row.start, end));
    reversal.multiplyLeft(outside, waiting, graph.first(middle), right, factor);
    if (middle != row.start) {
      reversal.multiplyRight(
          outside, row.waiting, graph.first(middle), right, factor, outsideOf(right, middle, end));
    }
  }
}
