package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Composition;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.io.Sentences;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code errors} that ask for a file of rates. */
final class SpeakerFlags {
  /** So many frequent words have their own chance of being a slip. */
  private static final int FREQUENT = 100;

  /** The share of slips that are those words. People seldom take back a rare one. */
  private static final double FREQUENT_SHARE = 0.97;

  /** As likely slips, these would turn "years and years" into a repair. */
  private static final Set<String> CONJUNCTIONS = Set.of("and", "or", "but");

  private static final int SENTENCES = 20_000;
  private static final int FIRST_WORDS = 3;

  private final Map<Rate, Double> rates = new EnumMap<>(Rate.class);

  @Option(
      names = "--speech",
      order = 10,
      description = "Start from rates of repairs and fillers that are fit for conversation.")
  boolean speech;

  @Option(
      names = "--rates",
      order = 11,
      description = "Write a file of rates even if the errors could be written out as arcs.")
  boolean asRates;

  @Option(
      names = "--editing-term",
      paramLabel = "WORDS=P",
      order = 22,
      description = "The chance of these words after an attempt. Repeatable.")
  Map<String, Double> editingTerms = new LinkedHashMap<>();

  @Option(
      names = "--aside-words",
      paramLabel = "WORDS",
      order = 22,
      description =
          "An aside: words such as 'you know' that are meant, and may follow an attempt. Repeatable.")
  List<String> asides = new ArrayList<>();

  @Option(
      names = "--longest-attempt",
      paramLabel = "N",
      order = 23,
      description = "The most words in an attempt.")
  @Nullable Integer longestAttempt;

  @Option(
      names = "--max-errors",
      paramLabel = "N",
      order = 9,
      description = "Allow at most so many errors of all kinds in a sentence.")
  @Nullable Integer maxErrors;

  @Option(
      names = "--insert",
      paramLabel = "P",
      order = 7,
      description =
          "The chance of adding any word of the vocabulary, before each word and at the end.")
  void insert(double p) {
    rates.put(Rate.INSERT, p);
  }

  @Option(
      names = "--replace",
      paramLabel = "P",
      order = 8,
      description = "The chance that any other word of the vocabulary is put for a word.")
  void replace(double p) {
    rates.put(Rate.REPLACE, p);
  }

  @Option(
      names = "--repair",
      paramLabel = "P",
      order = 12,
      description = "The chance of trying the next words, and going back.")
  void repair(double p) {
    rates.put(Rate.REPAIR, p);
  }

  @Option(
      names = "--longer",
      paramLabel = "P",
      order = 13,
      description = "The chance that an attempt goes on to one more word.")
  void longer(double p) {
    rates.put(Rate.LONGER, p);
  }

  @Option(
      names = "--slip",
      paramLabel = "P",
      order = 14,
      description = "The chance that an attempt starts with a slip, and no copy.")
  void slip(double p) {
    rates.put(Rate.SLIP, p);
  }

  @Option(
      names = "--slip-after-copy",
      paramLabel = "P",
      order = 15,
      description = "The same after a copy.")
  void slipAfterCopy(double p) {
    rates.put(Rate.SLIP_AFTER_COPY, p);
  }

  @Option(
      names = "--slip-after-slip",
      paramLabel = "P",
      order = 16,
      description = "The same after a slip.")
  void slipAfterSlip(double p) {
    rates.put(Rate.SLIP_AFTER_SLIP, p);
  }

  @Option(
      names = "--slip-extra",
      paramLabel = "P",
      order = 16,
      description = "The chance that the slips before a copy were extra words, and stood for none.")
  void slipExtra(double p) {
    rates.put(Rate.SLIP_EXTRA, p);
  }

  @Option(
      names = "--retry",
      paramLabel = "P",
      order = 17,
      description = "The chance of trying the same words once more.")
  void retry(double p) {
    rates.put(Rate.RETRY, p);
  }

  @Option(
      names = "--ahead",
      paramLabel = "P",
      order = 17,
      description =
          "The chance that an attempt leaves out the next word, and copies those after it.")
  void ahead(double p) {
    rates.put(Rate.AHEAD, p);
  }

  @Option(
      names = "--ahead-after-copy",
      paramLabel = "P",
      order = 17,
      description = "The same after a copy.")
  void aheadAfterCopy(double p) {
    rates.put(Rate.AHEAD_AFTER_COPY, p);
  }

  @Option(
      names = "--ahead-further",
      paramLabel = "P",
      order = 17,
      description = "The chance that it leaves out two.")
  void aheadFurther(double p) {
    rates.put(Rate.AHEAD_FURTHER, p);
  }

  @Option(
      names = "--aside",
      paramLabel = "P",
      order = 17,
      description = "The chance that an attempt just before an aside is at the words after it.")
  void aside(double p) {
    rates.put(Rate.ASIDE, p);
  }

  @Option(
      names = "--restart",
      paramLabel = "P",
      order = 18,
      description = "The chance of a false start.")
  void restart(double p) {
    rates.put(Rate.RESTART, p);
  }

  @Option(
      names = "--restart-longer",
      paramLabel = "P",
      order = 19,
      description = "The chance that it goes on for one more word.")
  void restartLonger(double p) {
    rates.put(Rate.RESTART_LONGER, p);
  }

  @Option(
      names = "--break-off",
      paramLabel = "P",
      order = 20,
      description = "The chance of stopping before a word, for good.")
  void breakOff(double p) {
    rates.put(Rate.BREAK_OFF, p);
  }

  @Option(
      names = "--typos",
      paramLabel = "P",
      order = 21,
      description = "The chance that a word has one typo.")
  void typos(double p) {
    rates.put(Rate.TYPOS, p);
  }

  /** Tells whether any option asks for more than the errors that can be written out. */
  boolean asksForMore() {
    return speech
        || !rates.isEmpty()
        || !editingTerms.isEmpty()
        || !asides.isEmpty()
        || longestAttempt != null;
  }

  /** Returns the speaker with these options and some errors. */
  Speaker speaker(Speaker errors, Composition<Weight> source) {
    Speaker speaker =
        (speech ? Speaker.CONVERSATION : Speaker.FLUENT).withConfusions(errors.confusions());
    for (Rate rate : Rate.values()) {
      speaker =
          speaker.with(
              rate, rates.getOrDefault(rate, (rate.isError() ? errors : speaker).rate(rate)));
    }
    speaker = errors.fillers().isEmpty() ? speaker : speaker.withFillers(errors.fillers());
    Map<String, Double> terms = new LinkedHashMap<>();
    editingTerms.forEach((term, p) -> terms.put(String.join(" ", Sentences.parse(term)), p));
    speaker = terms.isEmpty() ? speaker : speaker.withEditingTerms(terms);
    speaker =
        asides.isEmpty()
            ? speaker
            : speaker.withAsides(
                asides.stream().map(aside -> String.join(" ", Sentences.parse(aside))).toList());
    speaker = longestAttempt == null ? speaker : speaker.withLongestAttempt(longestAttempt);
    speaker = maxErrors == null ? speaker : speaker.withMaxErrors(maxErrors);
    boolean slips = speaker.rate(Rate.REPAIR) + speaker.rate(Rate.RESTART) > 0;
    return slips ? speaker.withSlips(frequentWords(source)) : speaker;
  }

  /**
   * What people take back is mostly the start of a clause, so slips follow the first words of drawn
   * sentences. There are none if the grammar cannot be sampled.
   */
  private static Map<String, Double> frequentWords(Composition<Weight> source) {
    Map<String, Double> uses = new TreeMap<>();
    try {
      Iterator<Analysis<Weight>> samples = source.samples(new SplittableRandom(0));
      for (int i = 0; i < SENTENCES && samples.hasNext(); i++) {
        samples.next().output().stream()
            .limit(FIRST_WORDS)
            .forEach(word -> uses.merge(word, 1.0, Double::sum));
      }
    } catch (DivergenceException | LimitException noFrequencies) {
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
