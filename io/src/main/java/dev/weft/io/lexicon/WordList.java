package dev.weft.io.lexicon;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.att.LabelReader;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Source;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Builds a transducer from a list of what each terminal becomes. */
final class WordList {
  private final Lines lines;
  private final boolean asGenerator;
  private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
  private final Set<Entry> seen = new HashSet<>();

  private record Entry(String terminal, String output) {}

  /** A generator reads one entry and writes its letters. In a cascade, each word is an entry. */
  WordList(Lines lines, boolean asGenerator) {
    this.lines = lines;
    this.asGenerator = asGenerator;
    builder.initial(0, Weight.ONE).accepting(asGenerator ? 1 : 0, Weight.ONE);
  }

  static boolean isComment(String line) {
    return line.isBlank()
        || line.startsWith(";;")
        || line.startsWith("# ")
        || line.startsWith("##");
  }

  /** Tells whether a line starts as an arc between numbered states does, or is a final one's. */
  static boolean startsLikeAnArc(String line) {
    return Words.split(line).stream().limit(2).allMatch(WeightReader::isNumber);
  }

  /** Tells whether some line can only be a final state: a target, or the start, and any weight. */
  static boolean hasStates(Source input) {
    Set<String> states = new HashSet<>();
    List<String> finals = new ArrayList<>();
    Lines lines = input.lines();
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> fields = isComment(line) ? List.of() : Words.split(line);
      if (states.isEmpty() && !fields.isEmpty()) {
        states.add(fields.get(0));
      }
      if (fields.size() > 4
          && !WeightReader.isNumber(fields.get(fields.size() - 1))
          && line.split("\t", -1).length < 4) {
        return false; // It is too long for an arc, and has too few tabs for one whose labels hold
        // spaces.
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

  /** An entry that stands twice counts once. */
  void add(String terminal, List<String> words, Weight weight) {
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

  Transducer<Weight> build() {
    return builder.build();
  }
}
