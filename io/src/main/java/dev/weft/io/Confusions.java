package dev.weft.io;

import dev.weft.fst.channel.ErrorModel;
import dev.weft.io.text.Lines;
import java.util.List;

/** Reads lists of words that are mistaken for each other. */
public final class Confusions {
  private Confusions() {}

  /**
   * Adds each line {@code meant heard [weight]} to a model. A missing weight is 1, and a line that
   * starts with {@code # } is a comment.
   */
  public static void read(Input input, ReadOptions options, ErrorModel model) {
    Lines lines = input.lines(options);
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
    }
    weights.finish();
    if (!any) {
      throw lines.error(1, "the file lists no confusions");
    }
  }
}
