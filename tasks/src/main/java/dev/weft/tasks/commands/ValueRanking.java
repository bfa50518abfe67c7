package dev.weft.tasks.commands;

import dev.weft.core.LimitException;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.Link;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Ranks the values of one utterance by their summed probability. The sentences that may be meant
 * are weighed in order of their best analyses, until the rest together have less than {@link
 * #DOUBT} and cannot change which value is first.
 */
final class ValueRanking {
  static final double DOUBT = 5e-4;

  private static final double ROUNDING = 1e-9;
  private static final int MOST_TREES = 20_000;

  private final Composition<Weight> grammar;
  private final Function<Tree, Optional<Object>> values;
  private final Map<Optional<Object>, Share> shares = new LinkedHashMap<>();
  private int trees;

  /** A value's probability so far, and its likeliest sentence. */
  private static final class Share {
    double sum;
    double most;
    List<String> words = List.of();
    List<Link> edits = List.of();

    void add(double share, Supplier<List<String>> sentence, Supplier<List<Link>> alignment) {
      sum += share;
      if (share > most) {
        most = share;
        words = sentence.get();
        edits = alignment.get();
      }
    }
  }

  ValueRanking(Composition<Weight> grammar, Function<Tree, Optional<Object>> values) {
    this.grammar = grammar;
    this.values = values;
  }

  /**
   * Returns the values, the likeliest first, given the weight of "something else was said". Null is
   * always one.
   */
  List<Interpretation> of(Composition<Weight> observing, Weight other) {
    Weight total = observing.total();
    double commands = total.isZero() ? 0 : total.dividedBy(total.plus(other)).probability();
    double unseen = commands;
    // It is never zero, so that null is the answer where nothing else is.
    double none =
        total.isZero()
            ? 1
            : Math.max(Double.MIN_NORMAL, other.dividedBy(total.plus(other)).probability());
    shares.computeIfAbsent(Optional.empty(), value -> new Share()).add(none, List::of, List::of);
    Recovery<Weight> recovery = Recovery.of(observing);
    Iterator<Analysis<Weight>> sentences =
        isOpen(unseen) ? recovery.unique(Reading.INPUT) : Collections.emptyIterator();
    while (isOpen(unseen) && sentences.hasNext()) {
      Analysis<Weight> best = sentences.next();
      double share = commands * recovery.posterior(best.input()).probability();
      add(best, share);
      unseen -= share;
    }
    double all = shares.values().stream().mapToDouble(share -> share.sum).sum();
    return shares.entrySet().stream()
        .sorted(Comparator.comparingDouble(one -> -one.getValue().sum))
        .map(
            one ->
                new Interpretation(
                    one.getKey().orElse(null),
                    Math.rint(1000 * one.getValue().sum / all) / 1000,
                    one.getValue().words,
                    one.getValue().edits,
                    List.of()))
        .toList();
  }

  private boolean isOpen(double unseen) {
    double[] sums =
        DoubleStream.concat(
                DoubleStream.of(0), shares.values().stream().mapToDouble(share -> share.sum))
            .sorted()
            .toArray();
    return unseen
        > Math.max(
            ROUNDING,
            Math.min(
                DOUBT * Arrays.stream(sums).sum(), sums[sums.length - 1] - sums[sums.length - 2]));
  }

  /**
   * Of a sentence's trees, those count whose corrections take back the most: so a whole slot is
   * replaced, and not half of one. If none holds, the sentence counts for nothing.
   */
  private void add(Analysis<Weight> best, double share) {
    Composition<Weight> parsing = grammar.observing(best.input());
    Weight total = parsing.total();
    NavigableMap<Integer, List<Map.Entry<Corrections, Weight>>> byLength = new TreeMap<>();
    double left = 1;
    for (Iterator<Analysis<Weight>> parses = parsing.analyses();
        left > ROUNDING && parses.hasNext(); ) {
      if (++trees > MOST_TREES) {
        throw new LimitException(
            "the value is still open at the limit of "
                + MOST_TREES
                + " trees; the grammar is too ambiguous, or too much of it fits what was heard");
      }
      Analysis<Weight> parse = parses.next();
      left -= parse.weight().dividedBy(total).probability();
      Corrections.of(parse.tree().derivation())
          .ifPresent(
              made ->
                  byLength
                      .computeIfAbsent(made.places().size(), length -> new ArrayList<>())
                      .add(Map.entry(made, parse.weight())));
    }
    if (byLength.isEmpty()) {
      return;
    }
    List<Map.Entry<Corrections, Weight>> counted = byLength.firstEntry().getValue();
    Weight sum = counted.stream().map(Map.Entry::getValue).reduce(Weight.ZERO, Weight::plus);
    for (Map.Entry<Corrections, Weight> parse : counted) {
      Corrections made = parse.getKey();
      shares
          .computeIfAbsent(values.apply(made.tree()), value -> new Share())
          .add(
              share * parse.getValue().dividedBy(sum).probability(),
              () -> made.words(best.input()),
              () -> made.edits(best.edits()));
    }
  }
}
