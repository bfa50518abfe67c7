package dev.weft.io;

import dev.weft.io.text.Lines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Reads lines of what was meant, a tab, and what was heard. */
public final class SentencePairs {
  private static final String EXPECTED = "expected the words meant, one tab, and the words heard";

  private SentencePairs() {}

  /** The words of one line. */
  public record Pair(long line, List<String> meant, List<String> heard) {}

  /**
   * The pairs of a file.
   *
   * @param skipped the number of lines that hold no pair
   */
  public record Corpus(List<Pair> pairs, long skipped) {}

  /**
   * Reads a file. It skips each line on which nothing is heard, and above the first pair a title,
   * which has one side, and the header "meant, heard".
   */
  public static Corpus read(Input input, ReadOptions options) {
    List<Pair> pairs = new ArrayList<>();
    Lines lines = input.source.lines(options.settings);
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] sides = line.split("\t", -1);
      boolean isAbove =
          pairs.isEmpty()
              && (Arrays.stream(sides).filter(side -> !side.isBlank()).count() < 2
                  || line.strip().equalsIgnoreCase("meant\theard"));
      if (isAbove || line.isBlank()) {
        continue;
      }
      if (sides.length < 2 || !Arrays.stream(sides).skip(2).allMatch(String::isBlank)) {
        throw lines.error(EXPECTED);
      }
      if (!sides[1].isBlank()) {
        pairs.add(new Pair(lines.number(), Sentences.parse(sides[0]), Sentences.parse(sides[1])));
      }
    }
    if (pairs.isEmpty()) {
      throw lines.error(1, EXPECTED);
    }
    return new Corpus(Collections.unmodifiableList(pairs), lines.number() - pairs.size());
  }
}
