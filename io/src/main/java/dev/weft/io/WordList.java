package dev.weft.io;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a list of what each terminal becomes: a table of forms, or a pronouncing dictionary. */
final class WordList {
  private static final int LOOKED_AT = 200;
  private static final Pattern VARIANT = Pattern.compile("(?<=.)\\(\\d+\\)$");

  /** Kaldi's and the Montreal aligner's lists may have three numbers more, for silences. */
  private static final int MOST_NUMBERS = 4;

  private final Lines lines;
  private final boolean asGenerator;
  private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
  private final Set<Entry> seen = new HashSet<>();

  private record Entry(String terminal, String output) {}

  /** A generator reads one entry and writes its letters. In a cascade, each word is an entry. */
  private WordList(Lines lines, boolean asGenerator) {
    this.lines = lines;
    this.asGenerator = asGenerator;
    builder.initial(0, Weight.ONE).accepting(asGenerator ? 1 : 0, Weight.ONE);
  }

  private static boolean isComment(String line) {
    return line.isBlank()
        || line.startsWith(";;;")
        || line.startsWith("# ")
        || line.startsWith("##");
  }

  /** Tells a table of forms from an acceptor whose states have names. */
  static boolean isTable(Input input) {
    int rows = 0;
    int withFeatures = 0;
    int all = 0;
    Lines lines = input.lines();
    for (String line = lines.next(); line != null && all < LOOKED_AT; line = lines.next()) {
      String[] fields = line.strip().split("\t", -1);
      if (isComment(line)) {
        continue;
      }
      if (all++ == 0 && startsLikeAnArc(line)) {
        return false;
      }
      boolean isRow = fields.length > 2 && !WeightReader.isNumber(fields[1]);
      rows += isRow && fields.length == 3 ? 1 : 0;
      withFeatures += isRow && fields[2].indexOf(';') > 0 ? 1 : 0;
    }
    return 2 * withFeatures > all || (2 * rows > all && !hasStates(input));
  }

  /** Tells a dictionary from a transducer's text. */
  static boolean isDictionary(Input input) {
    Lines lines = input.lines();
    String line = lines.next();
    while (line != null && (isComment(line) || line.startsWith("#"))) {
      line = lines.next();
    }
    return line != null && !startsLikeAnArc(line) && !hasStates(input);
  }

  private static boolean startsLikeAnArc(String line) {
    return Words.split(line).stream().limit(2).allMatch(WeightReader::isNumber);
  }

  /** Tells whether some line can only be a final state: a target, or the start, and any weight. */
  private static boolean hasStates(Input input) {
    Set<String> states = new HashSet<>();
    List<String> finals = new ArrayList<>();
    Lines lines = input.lines();
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> fields = isComment(line) ? List.of() : Words.split(line);
      if (states.isEmpty() && !fields.isEmpty()) {
        states.add(fields.get(0));
      }
      if (fields.size() > 2) {
        states.add(fields.get(1));
      } else if (fields.size() == 1
          || (fields.size() == 2 && WeightReader.isNumber(fields.get(1)))) {
        finals.add(fields.get(0));
      }
    }
    return finals.stream().anyMatch(states::contains);
  }

  /** Reads lines of a lemma, a form and its features, for the terminals {@code lemma;features}. */
  static Transducer<Weight> table(Lines lines, boolean asGenerator) {
    WordList list = new WordList(lines, asGenerator);
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] fields = line.stripTrailing().split("\t", -1);
      if (isComment(line)) {
        continue;
      }
      if (fields.length < 3 || fields[0].isBlank() || fields[1].isBlank() || fields[2].isBlank()) {
        throw lines.error(
            "expected a lemma, a form and its features with tabs between them, but found "
                + Words.quote(line));
      }
      list.add(fields[0].strip() + ";" + fields[2].strip(), Words.split(fields[1]), Weight.ONE);
    }
    return list.builder.build();
  }

  /** Reads lines of a word, perhaps its probability, and its phones. */
  static Transducer<Weight> dictionary(Input input, ReadOptions options) {
    WordList list = new WordList(input.lines(options), true);
    boolean inCapitals = isInCapitals(input.lines());
    WeightReader weights = new WeightReader(list.lines, WeightUnit.PROB);
    int numbers = -1;
    for (String line = list.lines.next(); line != null; line = list.lines.next()) {
      if (isComment(line)) {
        continue;
      }
      List<String> fields =
          Words.split(line.contains(" # ") ? line.substring(0, line.indexOf(" # ")) : line);
      numbers = numbers >= 0 ? numbers : numbers(fields);
      if (fields.size() < numbers + 2) {
        throw list.lines.error("the word has no phones: " + Words.quote(line));
      }
      if (numbers == 0 && fields.get(1).indexOf('.') > 0 && WeightReader.isNumber(fields.get(1))) {
        throw list.lines.error("this word has a probability, but the first one has none");
      }
      String word =
          fields.get(0).endsWith(")")
              ? VARIANT.matcher(fields.get(0)).replaceFirst("")
              : fields.get(0);
      List<String> phones = fields.subList(numbers + 1, fields.size());
      Weight weight = numbers > 0 ? weights.read(fields.get(1)) : Weight.ONE;
      list.add(word, phones, weight);
      if (inCapitals) {
        list.add(word.toLowerCase(Locale.ROOT), phones, weight);
      }
    }
    weights.finish();
    return list.builder.build();
  }

  /** Counts the numbers after a word. */
  private static int numbers(List<String> fields) {
    long count = fields.stream().skip(1).takeWhile(WeightReader::isNumber).count();
    return count >= MOST_NUMBERS ? MOST_NUMBERS : (int) Math.min(count, 1);
  }

  /** Marks for noises, such as {@code <unk>} and {@code [noise]}, do not count. */
  private static boolean isInCapitals(Lines lines) {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!isComment(line)
          && Character.isLetter(line.strip().charAt(0))
          && Words.split(line).get(0).chars().anyMatch(Character::isLowerCase)) {
        return false;
      }
    }
    return true;
  }

  /** An entry that stands twice counts once. */
  private void add(String terminal, List<String> words, Weight weight) {
    String output = String.join(" ", words);
    if (seen.add(new Entry(terminal, output))) {
      Arc<Weight> arc =
          new Arc<>(
              0,
              asGenerator ? 1 : 0,
              List.of(terminal),
              asGenerator ? List.of(output) : words,
              weight);
      LabelReader.addArc(builder, arc, lines::error);
    }
  }
}
