package dev.weft.io.rules;

import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.io.text.Words;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the two forms of SRGS have in common. */
final class Srgs {
  private static final int MOST_COPIES = 10_000;
  private static final Pattern NUMBER = Pattern.compile("\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30}");
  private static final Pattern COUNTS = Pattern.compile("(\\d+)\\s*(-\\s*(\\d+)?)?");

  private Srgs() {}

  /** Checks the declarations, once all are known. */
  static void checkHeader(RuleFile file) {
    if (!Set.of("", "voice", "dtmf").contains(file.declared("mode"))) {
      throw file.error(
          file.lineOf("mode"),
          "the mode is voice or dtmf, not " + Words.quote(file.declared("mode")));
    }
    if (!isKeys(file) && file.declared("language").isEmpty()) {
      file.warn(file.lineOf("mode"), "the grammar does not declare its language, as SRGS requires");
    }
  }

  static boolean isKeys(RuleFile file) {
    return file.declared("mode").equals("dtmf");
  }

  static String ruleName(RuleFile file, String name, long line) {
    if (!name.matches("[\\p{L}_][\\p{L}\\p{M}\\p{N}_.:\\u00B7-]*")) {
      throw file.error(line, Words.quote(name) + " is no name for a rule");
    }
    return name;
  }

  static Optional<Phrase> special(String name) {
    return Optional.ofNullable(
        Map.of("NULL", Phrase.NULL, "VOID", Phrase.VOID, "GARBAGE", Phrase.GARBAGE).get(name));
  }

  /** Returns the words of a token. */
  static Phrase token(RuleFile file, String text, long line) {
    List<String> words = Words.split(Accents.composed(text).replace('\n', ' ').replace('\r', ' '));
    if (words.isEmpty()) {
      throw file.error(line, "a token is empty");
    }
    Map<String, String> keys = isKeys(file) ? Map.of("star", "*", "pound", "#") : Map.of();
    return new Phrase.Sequence(
        words.stream()
            .<Phrase>map(word -> new Phrase.Word(keys.getOrDefault(word, word)))
            .toList());
  }

  static Phrase reference(RuleFile file, String uri, String mediaType, long line) {
    int hash = uri.indexOf('#');
    if (uri.isEmpty() || hash == uri.length() - 1) {
      throw file.error(line, "a reference names no rule");
    }
    return file.refer(
        hash < 0 ? uri : uri.substring(0, hash),
        hash < 0 ? "" : Accents.composed(uri.substring(hash + 1)),
        mediaType,
        line);
  }

  static Weight weight(RuleFile file, String text, long line) {
    return Weight.parse(number(file, text, line).toPlainString());
  }

  private static BigDecimal number(RuleFile file, String text, long line) {
    if (!NUMBER.matcher(text.strip()).matches()) {
      throw file.error(
          line, "bad weight " + Words.quote(text) + ": expected digits, perhaps with a point");
    }
    return new BigDecimal(text.strip());
  }

  /** Returns a repeat, given its counts as in {@code 2}, {@code 2-4} or {@code 1-}. */
  static Phrase repeat(
      RuleFile file, Phrase phrase, String counts, @Nullable String chance, long line) {
    Matcher range = COUNTS.matcher(counts.strip());
    if (!range.matches()) {
      throw file.error(
          line, "expected a repeat such as 2, 2-4 or 1-, but found " + Words.quote(counts));
    }
    int fewest = count(file, range.group(1), line);
    int most =
        range.group(2) == null
            ? fewest
            : range.group(3) == null ? Phrase.Repeat.ENDLESS : count(file, range.group(3), line);
    if (most != Phrase.Repeat.ENDLESS && most < fewest) {
      throw file.error(line, "the repeat " + counts.strip() + " ends before it starts");
    }
    BigDecimal p = chance == null ? null : number(file, chance, line);
    if (p != null && p.compareTo(BigDecimal.ONE) > 0) {
      throw file.error(line, "the probability of a repeat is at most 1, but got " + p);
    }
    return new Phrase.Repeat(phrase, fewest, most, p, line);
  }

  private static int count(RuleFile file, String digits, long line) {
    long count = Words.integer(digits);
    if (count < 0 || count > MOST_COPIES) {
      throw file.limit(
          line,
          "a repeat count is above the limit of " + MOST_COPIES + "; leave the end open, as in 1-");
    }
    return (int) count;
  }
}
