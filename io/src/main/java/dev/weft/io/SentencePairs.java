package dev.weft.io;

import dev.weft.io.text.Lines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Reads lines of what was meant, a tab, and what was heard. */
public final class SentencePairs {
  private SentencePairs() {}

  /** The words of one line. Either side may have none. */
  public record Pair(long line, List<String> meant, List<String> heard) {}

  /** Returns the pairs of a file. Blank lines without a tab are skipped. */
  public static List<Pair> read(Input input, ReadOptions options) {
    List<Pair> pairs = new ArrayList<>();
    Lines lines = input.lines(options);
    for (String line = lines.next(); line != null; line = lines.next()) {
      String[] sides = line.split("\t", -1);
      if (sides.length > 1 && Arrays.stream(sides).skip(2).allMatch(String::isBlank)) {
        pairs.add(new Pair(lines.number(), Sentences.parse(sides[0]), Sentences.parse(sides[1])));
      } else if (!line.isBlank()) {
        throw lines.error("expected the words meant, one tab, and the words heard");
      }
    }
    return Collections.unmodifiableList(pairs);
  }
}
