package dev.weft.fst.speaker;

import dev.weft.core.util.Accents;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The rates at which a speaker repairs and errs. They define a distribution over what is heard for
 * each sentence that is meant. Immutable: each {@code with} method returns a changed copy, and
 * throws {@link IllegalArgumentException} if that would be no distribution.
 *
 * <p>Fillers come before each word and at the end. Before a word the speaker may make an
 * <i>attempt</i> at the next few, then perhaps say an editing term, and go back. An attempt copies
 * the words, and may start after an aside. The words up to the last copy, and at least one, are
 * then its <i>repair</i>: they are said as meant, though with fillers and retries. Until the first
 * of them is said, the attempts may <i>miss</i> once in all: by a run of slips, or by running a
 * word or two ahead. A word outside a repair may have an error, or be where the speaker breaks off.
 *
 * <p>An <i>announced</i> attempt may be any words, and ends in an announcement such as "sorry".
 */
public final class Speaker {
  /** The most words that an attempt may be allowed. */
  public static final int MOST_IN_ATTEMPT = 8;

  /** Says each sentence as it is meant. The rates within a repair have default values. */
  public static final Speaker FLUENT =
      new Speaker()
          .with(Rate.RESTART_LONGER, 0.02)
          .with(Rate.RETRY, 0.4)
          .with(Rate.ASIDE, 0.5)
          .with(Rate.AHEAD_FURTHER, 0.5)
          .with(Rate.LONGER, 0.33)
          .with(Rate.SLIP, 0.0004)
          .with(Rate.SLIP_AFTER_COPY, 0.15)
          .with(Rate.SLIP_AFTER_SLIP, 0.006)
          .with(Rate.SLIP_EXTRA, 0.5)
          .with(Rate.ANNOUNCED_COPY, 0.4)
          .with(Rate.ANNOUNCED_ALIKE, 0.7)
          .with(Rate.ANNOUNCED_LONGER, 0.5)
          .with(Rate.ANNOUNCED_AGAIN, 0.3);

  /** Has 2% each of drops, repeats and substitutions, and 1.5% each of uh and um. */
  public static final Speaker TYPICAL =
      FLUENT
          .with(Rate.DROP, 0.02)
          .with(Rate.REPEAT, 0.02)
          .with(Rate.SUBSTITUTE, 0.02)
          .withFillers(new TreeMap<>(Map.of("uh", 0.015, "um", 0.015)));

  /**
   * Has repairs, false starts and fillers, and never breaks off, so silence is no sentence. The
   * rates are those that find the most repairs in English conversation: copies are cheaper than
   * they really are, and slips far dearer.
   */
  public static final Speaker CONVERSATION =
      FLUENT
          .with(Rate.REPAIR, 0.15)
          .withSlipsOfModel()
          .withLongestAttempt(5)
          .with(Rate.RETRY, 0.25)
          .with(Rate.LONGER, 0.45)
          .with(Rate.SLIP, 0.000006)
          .with(Rate.SLIP_AFTER_COPY, 0.07)
          .with(Rate.SLIP_AFTER_SLIP, 0.01)
          .with(Rate.AHEAD, 0.008)
          .with(Rate.AHEAD_AFTER_COPY, 0.025)
          .with(Rate.AHEAD_FURTHER, 0)
          .with(Rate.ASIDE, 0.9)
          .with(Rate.RESTART, 0.00025)
          .with(Rate.RESTART_LONGER, 0.0015)
          .withAsides(List.of("you know", "i mean"))
          .withFillers(new TreeMap<>(Map.of("uh", 0.025, "um", 0.005)))
          .withEditingTerms(
              new TreeMap<>(Map.of("uh", 0.04, "um", 0.006, "i mean", 0.007, "uh i mean", 0.001)));

  /**
   * Has the fillers, the repeats and the announced repairs of spoken commands. The articles are
   * fillers too, since recognisers write them for "uh". It leaves no word out and has no slips, so
   * nothing is completed, and no word goes unless it is said again or its repair is announced.
   */
  public static final Speaker COMMANDS =
      FLUENT
          .withSlipsOfModel()
          .withEditingTerms(new TreeMap<>(Map.of("uh", 0.05, "um", 0.05, "oh", 0.02)))
          .with(Rate.REPAIR, 0.02)
          .with(Rate.RETRY, 0.1)
          .with(Rate.LONGER, 0.5)
          .with(Rate.SLIP, 0)
          .with(Rate.SLIP_AFTER_COPY, 0)
          .with(Rate.ANNOUNCED, 0.01)
          .with(Rate.ANNOUNCED_COPY, 0.6)
          .withFillers(
              new TreeMap<>(
                  Map.of(
                      "uh", 0.02, "um", 0.02, "er", 0.002, "erm", 0.002, "hmm", 0.001, "a", 0.002,
                      "the", 0.001, "oh", 0.001)))
          .withAnnouncing(Announcing.COMMANDS);

  private static final double ROUNDING = 1e-12;

  private Map<Rate, Double> rates = Map.of();
  private Map<String, Double> fillers = Map.of();
  private Map<String, Double> editingTerms = Map.of();
  private List<String> asides = List.of();
  private Map<String, Double> slips = Map.of();
  private Map<String, Map<String, Double>> confusions = Map.of();
  private Announcing announcing = Announcing.ENGLISH;
  private boolean hasSlipsOfModel;
  private int longestAttempt = 4;
  private OptionalInt maxErrors = OptionalInt.empty();

  private Speaker() {}

  private Speaker with(Consumer<Speaker> change) {
    Speaker copy = new Speaker();
    copy.rates = rates;
    copy.fillers = fillers;
    copy.editingTerms = editingTerms;
    copy.asides = asides;
    copy.slips = slips;
    copy.announcing = announcing;
    copy.hasSlipsOfModel = hasSlipsOfModel;
    copy.confusions = confusions;
    copy.longestAttempt = longestAttempt;
    copy.maxErrors = maxErrors;
    change.accept(copy);
    require(
        sum(copy.fillers.values()) + copy.rate(Rate.INSERT) < 1 - ROUNDING,
        "the fillers must sum to less than 1"
            + (copy.rate(Rate.INSERT) > 0 ? ", with the rate insert" : ""));
    return copy;
  }

  static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }

  private static double sum(Collection<Double> chances) {
    chances.forEach(
        p -> require(p >= 0 && p <= 1, "a probability lies between 0 and 1, but got " + p));
    return chances.stream().mapToDouble(p -> p).sum();
  }

  static Map<String, Double> composed(Map<String, Double> byWord) {
    Map<String, Double> result = new LinkedHashMap<>();
    byWord.forEach((word, p) -> result.merge(Accents.composed(word), p, Double::sum));
    return Collections.unmodifiableMap(result);
  }

  /** Sets a rate. The errors may sum to at most 1, and what can recur must be below 1. */
  public Speaker with(Rate rate, double probability) {
    sum(List.of(probability));
    boolean recurs =
        Set.of(Rate.RESTART, Rate.RESTART_LONGER, Rate.RETRY, Rate.ANNOUNCED, Rate.ANNOUNCED_AGAIN)
            .contains(rate);
    require(!recurs || probability < 1, "the rate " + rate.key() + " must be below 1");
    Map<Rate, Double> changed = new EnumMap<>(Rate.class);
    changed.putAll(rates);
    changed.put(rate, probability);
    require(
        sum(
                changed.entrySet().stream()
                    .filter(e -> e.getKey().isError())
                    .map(Map.Entry::getValue)
                    .toList())
            <= 1 + ROUNDING,
        "a word's errors must sum to at most 1");
    return with(copy -> copy.rates = changed);
  }

  /** Sets the fillers, each with its chance of being inserted. Those sum to less than 1. */
  public Speaker withFillers(Map<String, Double> chances) {
    sum(chances.values());
    return with(copy -> copy.fillers = composed(chances));
  }

  /** Sets what may be said after an attempt, such as "I mean", with a space between its words. */
  public Speaker withEditingTerms(Map<String, Double> chances) {
    require(sum(chances.values()) <= 1 + ROUNDING, "the editing terms must sum to at most 1");
    chances.keySet().forEach(Speaker::requirePhrase);
    return with(copy -> copy.editingTerms = composed(chances));
  }

  /**
   * Sets phrases such as "you know", which are meant, and which an attempt may pass over. None may
   * start another.
   */
  public Speaker withAsides(List<String> phrases) {
    phrases.forEach(Speaker::requirePhrase);
    List<String> all = Accents.composed(phrases).stream().distinct().toList();
    all.forEach(
        aside ->
            require(
                all.stream().noneMatch(other -> other.startsWith(aside + " ")),
                "the aside '" + aside + "' starts another"));
    return with(copy -> copy.asides = all);
  }

  /** Sets the words of announced repairs, which are made at the rate {@link Rate#ANNOUNCED}. */
  public Speaker withAnnouncing(Announcing words) {
    return with(copy -> copy.announcing = words);
  }

  /** Returns those words. */
  public Announcing announcing() {
    return announcing;
  }

  static void requirePhrase(String phrase) {
    require(phrase.matches("[^ ]+( [^ ]+)*"), "a phrase is words with one space between them");
  }

  /** Sets the chance that a slip is each of some words. All words share what is left evenly. */
  public Speaker withSlips(Map<String, Double> chances) {
    require(sum(chances.values()) <= 1 + ROUNDING, "the slips must sum to at most 1");
    return with(
        copy -> {
          copy.slips = composed(chances);
          copy.hasSlipsOfModel = false;
        });
  }

  /**
   * Leaves the slips to be set once it follows a model in a composition. They are then the words
   * that this model's sentences mostly start with. The words of announced attempts get their kinds
   * and frequencies from it too, as far as they have none.
   */
  public Speaker withSlipsOfModel() {
    return withSlips(Map.of()).with(copy -> copy.hasSlipsOfModel = true);
  }

  /** Tells whether its slips are still to be set by a model. */
  public boolean hasSlipsOfModel() {
    return hasSlipsOfModel;
  }

  /**
   * Sets, for each word meant, the words that share its substitutions by their positive weights.
   */
  public Speaker withConfusions(Map<String, Map<String, Double>> weights) {
    Map<String, Map<String, Double>> all = new LinkedHashMap<>();
    weights.forEach(
        (meant, heard) -> {
          heard
              .values()
              .forEach(
                  w ->
                      require(
                          w > 0 && Double.isFinite(w),
                          "a confusion's weight must be positive, but got " + w));
          all.put(Accents.composed(meant), composed(heard));
        });
    return with(copy -> copy.confusions = Collections.unmodifiableMap(all));
  }

  /** Sets the most words in an attempt, from 1 to {@link #MOST_IN_ATTEMPT}. */
  public Speaker withLongestAttempt(int words) {
    require(
        words >= 1 && words <= MOST_IN_ATTEMPT,
        "the longest attempt has from 1 to " + MOST_IN_ATTEMPT + " words");
    return with(copy -> copy.longestAttempt = words);
  }

  /**
   * Allows at most so many errors in a sentence, after which the rest is said as it is meant. Each
   * filler, inserted word, false start, attempt and break-off counts, as each word's error does.
   */
  public Speaker withMaxErrors(int errors) {
    require(errors >= 0, "the most errors in a sentence cannot be negative");
    return with(copy -> copy.maxErrors = OptionalInt.of(errors));
  }

  /** Returns the most errors in a sentence, if there is a limit. */
  public OptionalInt maxErrors() {
    return maxErrors;
  }

  /** Returns a rate. */
  public double rate(Rate rate) {
    return rates.getOrDefault(rate, 0.0);
  }

  /** Returns the fillers with their chances. */
  public Map<String, Double> fillers() {
    return fillers;
  }

  /** Returns the editing terms with their chances. */
  public Map<String, Double> editingTerms() {
    return editingTerms;
  }

  /** Returns the phrases that an attempt may pass over. */
  public List<String> asides() {
    return asides;
  }

  /** Returns the words that have their own chance of being a slip. */
  public Map<String, Double> slips() {
    return slips;
  }

  /** Returns the confusions by the word meant. */
  public Map<String, Map<String, Double>> confusions() {
    return confusions;
  }

  /** Returns the most words in an attempt. */
  public int longestAttempt() {
    return longestAttempt;
  }

  /**
   * Returns the chance of each choice that the speaker makes, by name: {@code repair}, {@code no
   * repair}, {@code filler uh} and so on. Expected counts number them in this order, in place of
   * arcs. The last four keep a word, and also have the chances of the errors that it cannot have.
   * {@code replace} and {@code insert} are there only if they have a chance, and so are those of
   * announced repairs.
   */
  public Map<String, Double> choices() {
    Map<String, Double> all = new LinkedHashMap<>();
    double keep = 1;
    boolean announces = rate(Rate.ANNOUNCED) > 0;
    for (Rate rate : Rate.values()) {
      if (rate.isAnnounced() && !announces) {
        continue;
      }
      if (rate.compareTo(Rate.REPLACE) < 0 || rate.isAnnounced() || rate(rate) > 0) {
        all.put(rate.key(), rate(rate));
      }
      if (rate.isError()) {
        keep -= rate(rate);
      } else if (rate != Rate.INSERT) {
        all.put("no " + rate.key(), 1 - rate(rate));
      }
    }
    fillers.forEach((word, p) -> all.put("filler " + word, p));
    all.put("no filler", 1 - sum(fillers.values()) - rate(Rate.INSERT));
    editingTerms.forEach((term, p) -> all.put("editing-term " + term, p));
    all.put("no editing-term", orZero(1 - sum(editingTerms.values())));
    if (announces) {
      announcing.announcements().forEach((words, p) -> all.put("announcement " + words, p));
    }
    all.put("keep", orZero(keep));
    all.put("keep without substitute", orZero(keep) + rate(Rate.SUBSTITUTE));
    all.put("keep without typos", orZero(keep) + rate(Rate.TYPOS));
    all.put("keep without either", orZero(keep) + rate(Rate.SUBSTITUTE) + rate(Rate.TYPOS));
    return Collections.unmodifiableMap(all);
  }

  private static double orZero(double rest) {
    return rest < ROUNDING ? 0 : rest;
  }

  /** Returns the choices that have a chance. */
  @Override
  public String toString() {
    return "Speaker"
        + choices().entrySet().stream().filter(choice -> choice.getValue() > 0).toList();
  }
}
