package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.fst.words.WordGraph;
import org.jspecify.annotations.Nullable;

/**
 * Fills a chart without loops, and visits only the slots that are not zero and that the {@link
 * Lookahead} wants. On a plain sentence those are under a tenth of a treebank's slots.
 *
 * <p>Each row numbers such slots as it meets them, so its cells are short dense vectors. The slots
 * that wait for a phrase are numbered apart from those that wait for a word, which few splits have.
 */
final class SparseFiller implements Filler {
  /** A chart counts as dense once each position starts one in so many of the word symbols. */
  private static final int DENSE_SHARE = 5;

  private final Chart chart;
  private final Layout layout;
  private final Kernel kernel;
  private final Lookahead lookahead;
  private final Continuations continuations;

  private final RowSlots phrases;
  private final RowSlots words;

  /** By slot: one more than its number in the row, or 0. */
  private int[] numbers = new int[0];

  /** By symbol, and by slot. Each is all zeros between steps. */
  private final double[] right;

  private final double[] cell;

  /** The newest span's prefixes, and then the terms of (wait) that they give. */
  private final Listed prefixes;

  private final Listed terms;
  private int start;
  private double roomToKeep;

  /** Slots with values. */
  private static final class Listed {
    final int[] slots;
    final double[] values;
    int count;

    Listed(int most) {
      slots = new int[most + 1];
      values = new double[most + 1];
    }
  }

  /** A span's vectors, with its row's {@link #numbers}. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Values(
      ChartGrammar grammar,
      int[] numbers,
      double[] phraseSums,
      double[] phraseWaiting,
      double[] wordSums,
      double[] wordWaiting)
      implements Chart.Kept {
    @Override
    public double value(int slot, int pair, boolean waiting) {
      int number = numbers[slot] - 1;
      if (number < 0) {
        return grammar.kernel.zero;
      }
      double[] values =
          grammar.layout.endsInPhrase(slot)
              ? (waiting ? phraseWaiting : phraseSums)
              : (waiting ? wordWaiting : wordSums);
      return number < values.length ? values[number] : grammar.kernel.zero;
    }
  }

  SparseFiller(Chart chart, boolean ranked) {
    this.chart = chart;
    layout = chart.grammar.layout;
    kernel = chart.grammar.kernel;
    lookahead = new Lookahead(chart);
    continuations = chart.grammar.continuations();
    phrases = new RowSlots(chart.grammar, chart.graph.positions());
    words = new RowSlots(chart.grammar, chart.graph.positions());
    right = kernel.zeros(layout.symbols);
    cell = kernel.zeros(layout.emptyPrefix);
    prefixes = new Listed(layout.emptyPrefix);
    terms = new Listed(continuations.slots.length);
    roomToKeep = ranked ? Chart.ROOM_TO_KEEP : 0;
  }

  /**
   * Tells whether a chart has no loops, rules with long prefixes, and few symbols for each word.
   */
  static boolean suits(Chart chart) {
    WordGraph graph = chart.graph;
    Layout layout = chart.grammar.layout;
    long words = 0;
    for (int block = 0; block < graph.blocks(); block++) {
      if (graph.size(block) > 1 || !chart.loops[block].isEmpty() || chart.loops[block].lossy) {
        return false;
      }
      words += graph.words(block).size();
    }
    int wordSymbols = layout.symbols - layout.hookHeads.cardinality();
    return layout.hookLevel > 1
        && words <= graph.blocks() * Math.max(1L, wordSymbols / DENSE_SHARE);
  }

  @Override
  public void startRow(int start) {
    this.start = start;
    numbers = new int[layout.emptyPrefix];
    roomToKeep -= 4.0 * numbers.length;
    phrases.startRow();
    words.startRow();

    lookahead.goBackTo(start + 1);
  }

  @Override
  public double[] seeds(IntArrayList middles, int end, double unit) {
    phrases.startSpan();
    words.startSpan();
    for (int i = 0; i < middles.size(); i++) {
      int middle = middles.buffer[i];
      Span span = chart.span(middle, end);
      if (span != null) {
        multiply(middle, end, span, kernel.power(chart.unit(start, middle) + span.scale - unit));
      }
    }
    double[] seeds = kernel.zeros(layout.symbols);
    phrases.addHooks(seeds);
    words.addHooks(seeds);
    return seeds;
  }

  private void multiply(int middle, int end, Span span, double factor) {
    int[] symbols = span.symbols;
    for (int i = 0; i != symbols.length; i++) {
      right[symbols[i]] = kernel.times(span.values[i], factor);
    }
    phrases.multiply(middle, right);
    if (end <= lookahead.reach[middle]) {
      words.multiply(middle, right);
    }
    for (int i = 0; i != symbols.length; i++) {
      right[symbols[i]] = kernel.zero;
    }
  }

  @Override
  public boolean finish(int end, Span span, double unit) {
    prefixes.count = 0;
    listPrefixes(phrases, lookahead.useful[end]);
    listPrefixes(words, lookahead.useful[end]);
    double factor = kernel.power(span.scale - unit);
    for (int i = 0; i != span.symbols.length; i++) {
      int slot = layout.firstSlot[span.symbols[i]];
      if (slot < layout.firstHook[span.symbols[i]] && layout.parents[slot] == layout.emptyPrefix) {
        prefixes.slots[prefixes.count] = slot;
        prefixes.values[prefixes.count++] = kernel.times(span.values[i], factor);
      }
    }
    return prefixes.count > 0;
  }

  /** Lists the useful prefixes that are not zero, without a branch for each. */
  private void listPrefixes(RowSlots some, long[] useful) {
    int count = prefixes.count;
    for (int i = 0; i < some.sums.length; i++) {
      int slot = some.slots.buffer[i];
      prefixes.slots[count] = slot;
      prefixes.values[count] = some.sums[i];
      count += kernel.presence(some.sums[i]) & (int) (useful[slot >> 6] >>> slot);
    }
    prefixes.count = count;
  }

  @Override
  public Scaling.Extremes prefixes() {
    Scaling.Extremes extremes = new Scaling.Extremes();
    extremes.see(prefixes.values, 0, prefixes.count);
    return extremes;
  }

  @Override
  public Chart.@Nullable Kept add(int end) {
    listTerms(lookahead.wanted[end]);
    sumTerms();
    phrases.takeWaiting(end, cell);
    words.takeWaiting(end, cell);

    roomToKeep -= 16.0 * (phrases.slots.size() + words.slots.size()) + 100;
    return roomToKeep <= 0
        ? null
        : new Values(
            chart.grammar,
            numbers,
            phrases.sums,
            phrases.waiting[end],
            words.sums,
            words.waiting[end]);
  }

  /** Lists the wanted terms of (wait). With != the JIT leaves these short loops plain. */
  private void listTerms(long[] wanted) {
    int[] first = continuations.first;
    int[] slots = continuations.slots;
    double[] factors = continuations.factors;
    int[] listed = terms.slots;
    double[] values = terms.values;
    int count = 0;
    for (int i = 0; i != prefixes.count; i++) {
      double sum = prefixes.values[i];
      for (int term = first[prefixes.slots[i]], end = first[prefixes.slots[i] + 1];
          term != end;
          term++) {
        int slot = slots[term];
        listed[count] = slot;
        values[count] = kernel.times(sum, factors[term]);
        count += (int) (wanted[slot >> 6] >>> slot) & 1;
      }
    }
    terms.count = count;
  }

  private void sumTerms() {
    for (int i = 0; i < terms.count; i++) {
      int slot = terms.slots[i];
      kernel.addAt(cell, slot, terms.values[i]);
      if (numbers[slot] == 0) {
        numbers[slot] = (layout.endsInPhrase(slot) ? phrases : words).add(slot);
      }
    }
  }
}
