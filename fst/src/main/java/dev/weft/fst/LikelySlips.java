package dev.weft.fst;

import dev.weft.core.DivergenceException;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Finds the words that a speaker is likely to take back. That is mostly the start of a clause, so
 * they follow the first words of drawn sentences.
 */
final class LikelySlips {
  /** So many frequent words have their own chance of being a slip. */
  private static final int FREQUENT = 100;

  /** The share of slips that are those words. People seldom take back a rare one. */
  private static final double FREQUENT_SHARE = 0.97;

  /** As likely slips, these would turn "years and years" into a repair. */
  private static final Set<String> CONJUNCTIONS = Set.of("and", "or", "but");

  private static final int SENTENCES = 20_000;
  private static final int FIRST_WORDS = 3;

  private LikelySlips() {}

  /** Returns a speaker with the slips of a model, and with its kinds of words if it needs them. */
  static <W> Speaker set(Speaker speaker, Composition<W> source) {
    boolean slips =
        Stream.of(Rate.SLIP, Rate.SLIP_AFTER_COPY, Rate.RESTART)
            .anyMatch(rate -> speaker.rate(rate) > 0);
    Speaker slipping = speaker.withSlips(slips ? of(source) : Map.of());
    return speaker.rate(Rate.ANNOUNCED) == 0
        ? slipping
        : slipping.withAnnouncing(WordKinds.added(speaker.announcing(), source));
  }

  /** Returns their chances. There are none if the model cannot be sampled. */
  private static <W> Map<String, Double> of(Composition<W> source) {
    Map<String, Double> uses = new TreeMap<>();
    try {
      Iterator<Analysis<W>> samples = source.samples(new SplittableRandom(0));
      for (int i = 0; i < SENTENCES && samples.hasNext(); i++) {
        samples.next().output().stream()
            .limit(FIRST_WORDS)
            .forEach(word -> uses.merge(word, 1.0, Double::sum));
      }
    } catch (DivergenceException | LimitException | ImpossibleException noFrequencies) {
      return Map.of();
    }
    List<Map.Entry<String, Double>> frequent =
        uses.entrySet().stream()
            .filter(
                word -> !word.getKey().startsWith("@_") && !CONJUNCTIONS.contains(word.getKey()))
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(FREQUENT)
            .toList();
    double all = frequent.stream().mapToDouble(Map.Entry::getValue).sum();
    Map<String, Double> shares = new LinkedHashMap<>();
    for (Map.Entry<String, Double> word : frequent) {
      BigDecimal share = BigDecimal.valueOf(FREQUENT_SHARE * word.getValue() / all);
      shares.put(word.getKey(), share.round(new MathContext(3, RoundingMode.DOWN)).doubleValue());
    }
    return shares;
  }
}
