package dev.weft.fst.chart;

import dev.weft.core.util.Lazy;
import dev.weft.fst.words.ChartFailure;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A solved diagonal span: what a block's cycles and the empty rules derive. All blocks with the
 * same words share one. Its values have the unit 1. Safe to share between threads.
 */
final class Loops {
  final int size;
  final Cell cell;
  final Span span;

  /** The span, as the right side of (multiply). */
  final Terms terms;

  /** The most by which these values magnify an error in each rule and word. */
  final double amplification;

  /** In a scaled kernel, ⌊log₂⌋ of the least symbol or waiting value, and at most 0. */
  final double leastExponent;

  /** Whether some value or product may have underflowed. */
  final boolean lossy;

  private final ChartGrammar grammar;
  private final Map<Loops, Closure> closures = new ConcurrentHashMap<>();

  /**
   * Solves a block.
   *
   * @param seeds its words and the empty rules, as a dense vector
   * @throws ChartFailure if that fails; the positions of an infinite part count from the block's
   *     first
   */
  Loops(
      ChartGrammar grammar,
      int size,
      double[] seeds,
      boolean lossySeeds,
      Consumer<String> progress) {
    this.grammar = grammar;
    this.size = size;
    Kernel kernel = grammar.kernel;
    Recurrence recurrence = new Recurrence(grammar);
    Plan plan = grammar.fullPlan();
    Cell own = new Cell(grammar, size, size);
    for (int p = 0; p < size; p++) {
      own.sums[p][grammar.layout.emptyPrefix * size + p] = kernel.one;
    }
    Terms current = new Terms(grammar, size);
    Terms direction = new Terms(grammar, size);
    Lazy<Cell> tangent = new Lazy<>(() -> new Cell(grammar, size, size));
    AtomicInteger passes = new AtomicInteger();
    Runnable report =
        () ->
            progress.accept(
                "solving a cycle of " + size + " states, pass " + passes.incrementAndGet());
    Function<double[], Span> asSpan = dense -> new Span(kernel, dense, size, size, kernel.one, 0);
    FixedPoint solved =
        new FixedPoint(
            kernel,
            seeds.length,
            true,
            x -> {
              report.run();
              own.fillSums(plan, kernel.zero);
              recurrence.extend(
                  own,
                  plan,
                  current.clear().add(asSpan.apply(x), 0, kernel.one),
                  Recurrence.Slots.ALL);
              double[] next = recurrence.heads(own, plan);
              kernel.addMultiple(next, 0, next.length, seeds, kernel.one);
              return next;
            },
            v -> {
              report.run();
              direction.clear().add(asSpan.apply(v), 0, kernel.one);
              return recurrence.chain(tangent.get(), plan, own.waiting, direction, current);
            },
            entry -> Closure.divergence(grammar, size, entry));
    cell = own;
    terms = current;
    span = asSpan.apply(solved.solution());
    amplification = span.symbols.length == 0 ? 0 : solved.amplification();

    Scaling.Extremes extremes = new Scaling.Extremes();
    if (kernel.isScaled()) {
      extremes.see(span.values, 0, span.values.length);
      Arrays.stream(cell.waiting).forEach(column -> extremes.see(column, 0, column.length));
    }
    if (extremes.top() > Scaling.LARGEST_LOOP) {
      throw ChartFailure.outOfRange();
    }
    leastExponent = Math.min(0, extremes.bottom());
    lossy = kernel.isScaled() && (lossySeeds || !Scaling.multipliesSafely(this, grammar));
  }

  boolean isEmpty() {
    return terms.isEmpty();
  }

  /** Returns the closure of the spans from this kind of block to another. */
  Closure closureTo(Loops last) {
    Closure known = closures.get(last);
    return known != null
        ? known
        : closures.computeIfAbsent(last, key -> new Closure(grammar, this, key));
  }
}
