package dev.weft.io;

import dev.weft.fst.speaker.Speaker;
import dev.weft.io.numbers.Unit;
import dev.weft.io.text.Lines;
import dev.weft.io.text.WeightReader;
import dev.weft.io.text.Words;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads lists of words that are mistaken for each other. */
public final class Confusions {
  private Confusions() {}

  /**
   * Reads lines of {@code meant heard [weight]}, for {@link Speaker#withConfusions}. A missing
   * weight is 1, and a line that starts with {@code # } is a comment. It warns once of the lines
   * whose meant word is not in the vocabulary.
   */
  public static Map<String, Map<String, Double>> read(
      Input input, ReadOptions options, Collection<String> vocabulary) {
    Map<String, Map<String, Double>> all = new LinkedHashMap<>();
    Set<String> words = Set.copyOf(vocabulary);
    Map<String, Long> unused = new LinkedHashMap<>();
    Lines lines =
        input
            .source
            .lines(options.settings)
            .withComments(line -> line.stripLeading().startsWith("# "));
    WeightReader weights = new WeightReader(lines, Unit.PROB);

    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> fields = Sentences.parse(line);
      if (fields.isEmpty() || fields.get(0).equals("#")) {
        continue;
      }
      if (fields.size() < 2 || fields.size() > 3) {
        throw lines.error("expected the word meant, the word heard, and perhaps a weight");
      }
      double weight = fields.size() == 2 ? 1 : weights.read(fields.get(2)).probability();
      if (!(weight > 0 && Double.isFinite(weight))) {
        throw lines.error("a confusion's weight must be positive, but got " + weight);
      }
      all.computeIfAbsent(fields.get(0), word -> new LinkedHashMap<>())
          .merge(fields.get(1), weight, Double::sum);
      if (!words.contains(fields.get(0))) {
        unused.putIfAbsent(fields.get(0), lines.number());
      }
    }
    weights.finish();
    if (all.isEmpty()) {
      throw lines.error(1, "the file lists no confusions");
    }
    unused.entrySet().stream()
        .findFirst()
        .ifPresent(
            first ->
                lines.warn(
                    first.getValue(),
                    Words.quote(first.getKey())
                        + (unused.size() == 1
                            ? " is no word"
                            : " and " + (unused.size() - 1) + " more are no words")
                        + " of the model, so such confusions are never used"));
    return all;
  }
}
