package dev.weft.tasks.transcripts;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.speaker.Announcing;
import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import dev.weft.tasks.text.Piece;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The models that a {@link Cleaner} has by default. The speaker's editing terms are the {@link
 * Sign}s. The manual says how the rates were fitted.
 */
final class Speakers {

  /** The classes of words with a capital, and of numerals. */
  private static final String CAPITALISED = "@_UNSEEN_Xx_@";

  private static final String NUMERAL = "@_UNSEEN_9_@";

  /**
   * Is never heard. It takes the chances that a language's own words leave, so that theirs do not
   * depend on their number.
   */
  private static final String OTHERS = " ";

  /** Without a grammar, each word is one of so many. */
  private static final double WORDS = 500;

  /**
   * A word that is taken back is one of so many, or if it is a slip one of so many function words.
   */
  private static final double TAKEN_BACK = 330;

  private static final double SLIPS = 110;

  /** The frequency of a sign among the words that are taken back. */
  private static final double NEVER = 1e-6;

  private Speakers() {}

  /** Returns the grammar in which any word may follow any other, with one chance for all. */
  static Grammar<Weight> anyWords(Language language) {
    Set<String> words = new LinkedHashSet<>(List.of(Symbol.UNSEEN, CAPITALISED, NUMERAL, OTHERS));
    words.addAll(language.kinds.keySet());
    Stream.concat(language.asides.stream(), language.announcements.keySet().stream())
        .forEach(phrase -> words.addAll(List.of(phrase.split(" "))));
    words.removeAll(language.fillers);
    Symbol word = Symbol.nonterminal("W");
    Grammar.Builder<Weight> grammar =
        Grammar.builder(Semirings.REAL, "S")
            .rule(new Rule<>("S", List.of(word), Weight.ONE))
            .rule(new Rule<>("S", List.of(Symbol.nonterminal("S"), word), Weight.ONE));
    words.forEach(
        one -> grammar.rule(new Rule<>("W", List.of(Symbol.terminal(one)), Weight.of(1 / WORDS))));
    return grammar.build();
  }

  /**
   * Returns the speaker for {@link #anyWords}. Nothing shows a slip there, so an attempt has few.
   */
  static Speaker withoutGrammar(Language language, Grammar<Weight> grammar) {
    Map<String, Double> slips = new TreeMap<>();
    double slip = 1 / Math.max(SLIPS, language.functionWords.size() + 1);
    language.functionWords.forEach(word -> slips.put(word, slip));
    slips.put(OTHERS, 1 - slip * slips.size());
    Speaker speaker =
        speaker(
            language,
            grammar,
            Map.of(
                Sign.PAUSE,
                0.12,
                Sign.STOP,
                0.04,
                Sign.SETTING_OFF,
                0.02,
                Sign.FILLER,
                0.008,
                Sign.FRAGMENT,
                0.02));
    Announcing words = speaker.announcing();
    // The class of numerals stands for as many words as the other numbers together.
    double numbers = Collections.frequency(words.kinds().values(), Language.NUMBER);
    Map<String, Double> frequencies = new LinkedHashMap<>(words.frequencies());
    frequencies.put(NUMERAL, numbers);
    frequencies.put(OTHERS, Math.max(1, TAKEN_BACK - numbers - grammar.terminals().size()));
    return speaker
        .withSlips(slips)
        .withAnnouncing(words.withFrequencies(frequencies))
        .with(Rate.REPAIR, 0.1)
        .with(Rate.RETRY, 0.11)
        .with(Rate.LONGER, 0.45)
        .with(Rate.SLIP, 0.0015)
        .with(Rate.SLIP_AFTER_COPY, 0.0015)
        .with(Rate.SLIP_AFTER_SLIP, 0.005)
        .with(Rate.SLIP_EXTRA, 0.25)
        .with(Rate.AHEAD_AFTER_COPY, 0.007)
        .with(Rate.RESTART, 0)
        .with(Rate.ANNOUNCED, announces(language) * 0.03)
        .with(Rate.ANNOUNCED_COPY, 0.5)
        .with(Rate.ANNOUNCED_ALIKE, 0.99)
        .with(Rate.ANNOUNCED_LONGER, 0.05)
        .with(Rate.ANNOUNCED_AGAIN, 0.45);
  }

  /** Returns the speaker for a treebank's grammar. */
  static Speaker withGrammar(Language language, Grammar<Weight> grammar) {
    return speaker(
            language,
            grammar,
            Map.of(
                Sign.PAUSE,
                0.01,
                Sign.STOP,
                0.15,
                Sign.SETTING_OFF,
                0.008,
                Sign.FILLER,
                0.12,
                Sign.FRAGMENT,
                0.05))
        .with(Rate.REPAIR, 0.11)
        .with(Rate.RETRY, 0.02)
        .with(Rate.LONGER, 0.3)
        .with(Rate.SLIP, 0.0001)
        .with(Rate.SLIP_AFTER_COPY, 0.01)
        .with(Rate.SLIP_AFTER_SLIP, 0.05)
        .with(Rate.SLIP_EXTRA, 0.35)
        .with(Rate.AHEAD_AFTER_COPY, 0.6)
        .with(Rate.RESTART, 0.00001)
        .with(Rate.ASIDE, 0.95)
        .with(Rate.ANNOUNCED, announces(language) * 0.05)
        .with(Rate.ANNOUNCED_COPY, 0.88)
        .with(Rate.ANNOUNCED_ALIKE, 0.96)
        .with(Rate.ANNOUNCED_LONGER, 0.21)
        .with(Rate.ANNOUNCED_AGAIN, 0.7);
  }

  private static Speaker speaker(
      Language language, Grammar<Weight> grammar, Map<Sign, Double> signs) {
    Map<String, Double> terms = new LinkedHashMap<>();
    for (Sign sign : Sign.values()) {
      terms.put(sign.word(language), signs.getOrDefault(sign, 0.0));
    }
    return Speaker.CONVERSATION
        .withFillers(Map.of())
        .withEditingTerms(terms)
        .withAsides(language.asides)
        .withLongestAttempt(6)
        .with(Rate.AHEAD, 0)
        .withAnnouncing(announcing(language, grammar));
  }

  private static int announces(Language language) {
    return language.announcements.isEmpty() ? 0 : 1;
  }

  private static Announcing announcing(Language language, Grammar<Weight> grammar) {
    Map<String, String> kinds = new LinkedHashMap<>();
    for (String word : grammar.terminals()) {
      List<String> own = language.kinds.getOrDefault(Piece.fold(word), List.of());
      if (word.equals(NUMERAL) || Character.isDigit(word.codePointAt(0))) {
        kinds.put(word, Language.NUMBER);
      } else if (word.equals(CAPITALISED)) {
        kinds.put(word, Language.NAME);
      } else if (!own.isEmpty()) {
        kinds.put(word, own.get(0));
      }
    }
    Map<String, Double> signs = new LinkedHashMap<>();
    Arrays.stream(Sign.values()).forEach(sign -> signs.put(sign.word(language), NEVER));
    Announcing known = Announcing.ENGLISH.withKinds(kinds).withFrequencies(signs);
    return language.announcements.isEmpty()
        ? known
        : known.withAnnouncements(language.announcements);
  }
}
