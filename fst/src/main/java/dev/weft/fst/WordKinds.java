package dev.weft.fst;

import dev.weft.core.DivergenceException;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.transform.Treebank;
import dev.weft.fst.speaker.Announcing;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Finds the kinds and frequencies of a grammar's words. A word's frequency is its expected count in
 * a sentence, in units of the rarest word's. Its kind is the category that writes it most often.
 */
final class WordKinds {
  /** In a treebank's tags, so many letters name the part of speech, as NN does for NNS. */
  private static final int TAG_LETTERS = 2;

  /** No word counts as rarer than this, beside the commonest. */
  private static final double RAREST = 1e-9;

  private WordKinds() {}

  /**
   * Adds those of a model to what a speaker has. After transducers the words are others, so none
   * are added.
   */
  static <W> Announcing added(Announcing given, Composition<W> source) {
    if (!source.transducers().isEmpty()) {
      return given;
    }
    IntToDoubleFunction uses = uses(source);
    boolean hasTags = Treebank.isAnnotated(source.grammar());
    Map<String, Map<String, Double>> byWord = new LinkedHashMap<>();
    List<Rule<W>> rules = source.grammar().rules();
    for (int r = 0; r < rules.size(); r++) {
      Rule<W> rule = rules.get(r);
      for (Symbol symbol : rule.body()) {
        if (symbol.isTerminal() && uses.applyAsDouble(r) > 0) {
          byWord
              .computeIfAbsent(symbol.name(), word -> new LinkedHashMap<>())
              .merge(hasTags ? tag(rule.head()) : rule.head(), uses.applyAsDouble(r), Double::sum);
        }
      }
    }
    Map<String, String> kinds = new LinkedHashMap<>();
    Map<String, Double> counts = new LinkedHashMap<>();
    byWord.forEach(
        (word, byKind) -> {
          kinds.put(
              word, Collections.max(byKind.entrySet(), Map.Entry.comparingByValue()).getKey());
          counts.put(word, byKind.values().stream().mapToDouble(count -> count).sum());
        });
    DoubleSummaryStatistics range =
        counts.values().stream().mapToDouble(count -> count).summaryStatistics();
    double unit = Math.max(range.getMin(), RAREST * range.getMax());
    counts.replaceAll(
        (word, count) ->
            Math.max(1, new BigDecimal(count / unit, new MathContext(2)).doubleValue()));
    kinds.putAll(given.kinds());
    counts.putAll(given.frequencies());
    return given.withKinds(kinds).withFrequencies(counts);
  }

  /** Where the expected counts are not finite, each rule counts once. */
  private static <W> IntToDoubleFunction uses(Composition<W> source) {
    try {
      ExpectedCounts counts = source.expectedCounts();
      return rule -> counts.ofRule(rule).probability();
    } catch (DivergenceException | LimitException | ImpossibleException noFrequencies) {
      return rule -> 1;
    }
  }

  private static String tag(String category) {
    String tag = category.substring(category.startsWith("@") ? 1 : 0).split("\\^", -1)[0];
    return tag.codePoints()
        .limit(TAG_LETTERS)
        .mapToObj(Character::toString)
        .collect(Collectors.joining());
  }
}
