package dev.weft.tasks.text;

import com.ibm.icu.text.MeasureFormat;
import com.ibm.icu.text.RuleBasedNumberFormat;
import com.ibm.icu.util.Measure;
import com.ibm.icu.util.MeasureUnit;
import com.ibm.icu.util.ULocale;
import java.text.ParsePosition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Spells numerals out in the language of a vocabulary, which is the one whose number words it has
 * most of. Safe to share.
 */
final class Numerals {
  private static final Pattern NUMERAL = Pattern.compile("(-?\\d[\\d.,]{0,14})(\\p{L}{0,3})");

  /** With so many of its number words, English needs no comparing with other languages. */
  private static final int ENOUGH = 3;

  private static final Map<String, MeasureUnit> UNITS =
      Map.of("%", MeasureUnit.PERCENT, "°", MeasureUnit.DEGREE);

  private static final int MOST_SPELLED = 10_000;

  private final Vocabulary vocabulary;
  private @Nullable ULocale language;
  private @Nullable RuleBasedNumberFormat rules;
  private @Nullable Map<String, List<String>> byWords;

  Numerals(Vocabulary vocabulary) {
    this.vocabulary = vocabulary;
  }

  /**
   * Returns the ways to say a numeral: as a number or a year and digit by digit, or with an ending
   * as an ordinal. Or those to say % and °.
   */
  Set<String> spellings(String text) {
    MeasureUnit unit = UNITS.get(text);
    if (unit != null) {
      return new LinkedHashSet<>(List.of(name(unit, 2), name(unit, 1)));
    }
    Matcher numeral = NUMERAL.matcher(text);
    return numeral.matches() ? spellings(numeral.group(1), numeral.group(2)) : Set.of();
  }

  private synchronized String name(MeasureUnit unit, int count) {
    rules();
    return MeasureFormat.getInstance(
            Objects.requireNonNull(language), MeasureFormat.FormatWidth.WIDE)
        .format(new Measure(count, unit))
        .replaceAll("\\d", "");
  }

  private synchronized Set<String> spellings(String digits, String ending) {
    RuleBasedNumberFormat speller = rules();
    ParsePosition end = new ParsePosition(0);
    com.ibm.icu.text.NumberFormat reader =
        com.ibm.icu.text.NumberFormat.getInstance(Objects.requireNonNull(language));
    reader.setParseStrict(true);
    Number value = reader.parse(digits, end);
    Set<String> all = new LinkedHashSet<>();
    if (value == null
        || end.getIndex() < digits.length()
        || !(ending.isEmpty() || isOrdinal(value.longValue(), ending))) {
      return all;
    }
    for (String rule : speller.getRuleSetNames()) {
      if (rule.contains("ordinal") != ending.isEmpty()) {
        all.add(speller.format(value.doubleValue(), rule));
      }
    }
    if (ending.isEmpty() && digits.matches("\\d+")) {
      all.add(
          digits
              .chars()
              .mapToObj(digit -> speller.format(digit - '0'))
              .collect(Collectors.joining(" ")));
    }
    all.removeIf(words -> words.chars().anyMatch(Character::isDigit));
    return all;
  }

  /** Tells "2nd" from "2km". */
  private boolean isOrdinal(long value, String ending) {
    RuleBasedNumberFormat digits =
        new RuleBasedNumberFormat(Objects.requireNonNull(language), RuleBasedNumberFormat.ORDINAL);
    return Arrays.stream(digits.getRuleSetNames())
        .anyMatch(rule -> Piece.fold(digits.format(value, rule)).endsWith(ending));
  }

  /** Returns the vocabulary's numerals that some words, with spaces between them, spell out. */
  synchronized List<String> spelledBy(String words) {
    if (byWords == null) {
      Map<String, List<String>> index = new HashMap<>();
      vocabulary.forms().stream()
          .filter(form -> form.matches("\\d{1,9}"))
          .sorted()
          .limit(MOST_SPELLED)
          .forEach(
              numeral ->
                  index
                      .computeIfAbsent(
                          key(rules().format(Long.parseLong(numeral))), key -> new ArrayList<>())
                      .addAll(vocabulary.words(numeral)));
      byWords = index;
    }
    return byWords.getOrDefault(key(words), List.of());
  }

  private static String key(String words) {
    return Piece.fold(words).replace('-', ' ');
  }

  private RuleBasedNumberFormat rules() {
    if (rules == null) {
      ULocale best = ULocale.ENGLISH;
      long most = known(best);
      for (String code : most < ENOUGH ? languages() : List.<String>of()) {
        long count = known(new ULocale(code));
        best = count > Math.max(most, 1) ? new ULocale(code) : best;
        most = Math.max(most, count);
      }
      language = best;
      rules = new RuleBasedNumberFormat(best, RuleBasedNumberFormat.SPELLOUT);
    }
    return rules;
  }

  private static List<String> languages() {
    return Arrays.stream(ULocale.getAvailableLocales())
        .map(ULocale::getLanguage)
        .distinct()
        .toList();
  }

  private long known(ULocale locale) {
    RuleBasedNumberFormat speller =
        new RuleBasedNumberFormat(locale, RuleBasedNumberFormat.SPELLOUT);
    return IntStream.rangeClosed(0, 100)
        .filter(n -> n <= 20 || n % 10 == 0)
        .filter(n -> vocabulary.has(Piece.fold(speller.format(n))))
        .count();
  }
}
