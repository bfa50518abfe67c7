package dev.weft.io.lexicon;

import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.fst.Convention;
import dev.weft.fst.Transducer;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Settings;
import dev.weft.io.text.Settings.DictionaryNumbers;
import dev.weft.io.text.Source;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a pronouncing dictionary. A line has a word, perhaps HTK's output in brackets, perhaps some
 * numbers, and the phones. Where the word ends and what the numbers are is decided once, for the
 * whole file.
 */
public final class Dictionary {
  private static final Pattern VARIANT = Pattern.compile("(?<=.)\\(\\d+\\)$");

  /** Kaldi's and the Montreal aligner's lists may have three numbers more, for silences. */
  private static final int MOST_NUMBERS = 4;

  private final Lines lines;
  private final List<Entry> entries = new ArrayList<>();

  /** A line, with the fields after its word and any output. */
  private record Entry(long line, String word, List<String> fields) {
    /** A number that is the only field can only be a phone. */
    boolean hasNumber() {
      return fields.size() > 1 && isNumber(fields.get(0));
    }

    long wholeNumber() {
      return hasNumber() ? Words.integer(fields.get(0)) : -1;
    }
  }

  private Dictionary(Source input, Settings options) {
    lines = input.lines(options).unchecked();
    boolean byTabs =
        options.separator == Settings.Separator.DETECT
            ? wordsEndAtTabs(input.lines())
            : options.separator == Settings.Separator.TABS;
    for (String line = nextEntry(lines); line != null; line = nextEntry(lines)) {
      int tab = lines.checked(line).indexOf('\t');
      int end =
          tab >= 0 && (byTabs || tab < line.indexOf(' ') || line.indexOf(' ') < 0)
              ? tab
              : line.indexOf(' ');
      List<String> fields = end < 0 ? List.of() : Words.split(line.substring(end));
      if (fields.isEmpty() || (fields.size() == 1 && isDecimal(fields.get(0)))) {
        throw lines.error("the word has no phones: " + Words.quote(line));
      }
      String word = line.substring(0, end).strip();
      boolean hasOutput =
          fields.size() > 1 && fields.get(0).startsWith("[") && fields.get(0).endsWith("]");
      entries.add(
          new Entry(
              lines.number(),
              word.endsWith(")") ? VARIANT.matcher(word).replaceFirst("") : word,
              hasOutput ? fields.subList(1, fields.size()) : fields));
    }
  }

  /** Tells a dictionary from a transducer's text. */
  public static boolean recognises(Source input) {
    Lines lines = input.lines();
    String line = lines.next();
    while (line != null && (WordList.isComment(line) || line.stripLeading().startsWith("#"))) {
      line = lines.next();
    }
    return line != null
        && Words.count(line) > 1
        && !WordList.startsLikeAnArc(line)
        && !WordList.hasStates(input);
  }

  public static Transducer<Weight> read(Source input, Settings options) {
    Dictionary dictionary = new Dictionary(input, options);
    return dictionary.build(
        options.dictionaryNumbers == DictionaryNumbers.DETECT
            ? dictionary.numbers()
            : options.dictionaryNumbers);
  }

  /** Returns the next line that is no comment, without one at its end. */
  private static @Nullable String nextEntry(Lines lines) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!WordList.isComment(line)) {
        int comment = line.indexOf(" # ");
        return (comment < 0 ? line : line.substring(0, comment)).strip();
      }
    }
    return null;
  }

  /** A word may hold spaces if each line has a tab after its word. */
  private static boolean wordsEndAtTabs(Lines lines) {
    long firstSpaced = 0;
    boolean allTabbed = true;
    boolean allEndInNumbers = true;
    for (String line = nextEntry(lines); line != null; line = nextEntry(lines)) {
      int tab = line.indexOf('\t');
      List<String> before = tab < 0 ? List.of() : Words.split(line.substring(0, tab));
      allTabbed &= tab >= 0;
      allEndInNumbers &= before.size() > 1 && isNumber(before.get(before.size() - 1));
      firstSpaced = firstSpaced == 0 && before.size() > 1 ? lines.number() : firstSpaced;
    }
    if (firstSpaced > 0 && (!allTabbed || allEndInNumbers)) {
      throw lines.error(
          firstSpaced,
          Message.of(
                  "the word may end at the space or at the tab; say ",
                  Setting.SEPARATOR.to("BLANKS"))
              .and(" or ", Setting.SEPARATOR.to("TABS")));
    }
    return allTabbed;
  }

  /** A syllable such as "nan" is no number here. */
  private static boolean isNumber(String field) {
    return field.charAt(0) <= '9' && WeightReader.isNumber(field);
  }

  private static boolean isDecimal(String field) {
    return isNumber(field) && Words.integer(field) < 0;
  }

  /** Returns the one reading that fits each number after a word. */
  private DictionaryNumbers numbers() {
    List<Entry> numbered = entries.stream().filter(Entry::hasNumber).toList();
    if (numbered.isEmpty()) {
      return DictionaryNumbers.PHONES;
    }
    boolean onAll = numbered.size() == entries.size();
    List<Entry> whole = numbered.stream().filter(entry -> entry.wholeNumber() >= 0).toList();
    boolean digitsArePhones =
        entries.stream()
            .anyMatch(entry -> Words.integer(entry.fields.get(entry.fields.size() - 1)) >= 0);
    if (whole.size() < numbered.size()) {
      if (onAll || whole.stream().allMatch(entry -> entry.wholeNumber() == 1 && !digitsArePhones)) {
        return DictionaryNumbers.PROBABILITIES;
      }
    } else if (numberTheVariants()) {
      if (onAll || !digitsArePhones) {
        return DictionaryNumbers.VARIANTS;
      }
    } else if (!onAll && (digitsArePhones || areTooHighForVariants(whole))) {
      return DictionaryNumbers.PHONES;
    } else if (onAll && whole.stream().allMatch(entry -> entry.wholeNumber() == 1)) {
      return DictionaryNumbers.PROBABILITIES;
    }
    Entry doubtful = whole.get(0);
    throw lines.error(
        doubtful.line,
        Message.of(
            Words.quote(doubtful.fields.get(0))
                + " may be a probability, the number of a variant or a phone; say which with ",
            Setting.DICTIONARY_NUMBERS));
  }

  /** Tells whether each number is the count of its word's lines so far. */
  private boolean numberTheVariants() {
    Map<String, Integer> counts = new HashMap<>();
    for (Entry entry : entries) {
      if (counts.merge(entry.word, 1, Integer::sum) != entry.wholeNumber() && entry.hasNumber()) {
        return false;
      }
    }
    return true;
  }

  private boolean areTooHighForVariants(List<Entry> numbered) {
    Map<String, Integer> counts = new HashMap<>();
    entries.forEach(entry -> counts.merge(entry.word, 1, Integer::sum));
    return numbered.stream()
        .anyMatch(entry -> entry.wholeNumber() > 1 && counts.getOrDefault(entry.word, 0) == 1);
  }

  private Transducer<Weight> build(DictionaryNumbers kind) {
    WordList list = new WordList(lines, true);
    WeightReader weights = new WeightReader(lines, Unit.PROB);
    // Marks for noises, such as <unk> and [noise], do not count.
    boolean inCapitals =
        entries.stream()
            .noneMatch(
                entry ->
                    Character.isLetter(entry.word.charAt(0))
                        && entry.word.chars().anyMatch(Character::isLowerCase));
    for (Entry entry : entries) {
      List<String> fields = entry.fields;
      int numbers = kind != DictionaryNumbers.PHONES && entry.hasNumber() ? 1 : 0;
      boolean weighted = numbers > 0 && kind == DictionaryNumbers.PROBABILITIES;
      if (weighted
          && fields.size() > MOST_NUMBERS
          && fields.subList(0, MOST_NUMBERS).stream().allMatch(Dictionary::isNumber)) {
        numbers = MOST_NUMBERS;
      }
      List<String> phones = fields.subList(numbers, fields.size());
      if (weighted && isDecimal(phones.get(0))) {
        throw lines.error(entry.line, "expected one number or four before the phones");
      }
      Weight weight = weighted ? weights.read(fields.get(0), entry.line) : Weight.ONE;
      list.add(entry.word, phones, weight);
      if (inCapitals) {
        list.add(entry.word.toLowerCase(Locale.ROOT), phones, weight);
      }
    }
    weights.finish();
    return list.build().withConvention(Convention.PRONUNCIATIONS);
  }
}
