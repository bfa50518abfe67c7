package dev.weft.io;

import dev.weft.fst.channel.ErrorModel;
import dev.weft.io.text.Lines;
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
   * Adds each line {@code meant heard [weight]} to a model. A missing weight is 1, and a line that
   * starts with {@code # } is a comment. It warns once of the lines whose meant word is not in the
   * vocabulary.
   */
  public static void read(
      Input input, ReadOptions options, ErrorModel model, Collection<String> vocabulary) {
    Set<String> words = Set.copyOf(vocabulary);
    Map<String, Long> unused = new LinkedHashMap<>();
    Lines lines = input.lines(options).withComments(line -> line.stripLeading().startsWith("# "));
    WeightReader weights = new WeightReader(lines, WeightUnit.PROB);
    boolean any = false;
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> fields = Sentences.parse(line);
      if (fields.isEmpty() || fields.get(0).equals("#")) {
        continue;
      }
      if (fields.size() < 2 || fields.size() > 3) {
        throw lines.error("expected the word meant, the word heard, and perhaps a weight");
      }
      try {
        model.confusion(
            fields.get(0),
            fields.get(1),
            fields.size() == 2 ? 1 : weights.read(fields.get(2)).probability());
      } catch (IllegalArgumentException e) {
        throw lines.error(String.valueOf(e.getMessage()));
      }
      any = true;
      if (!words.contains(fields.get(0))) {
        unused.putIfAbsent(fields.get(0), lines.number());
      }
    }
    weights.finish();
    if (!any) {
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
  }
}
