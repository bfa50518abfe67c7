package dev.weft.tasks.transcripts;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Lists the cuts of a passage with their places, and shows them in its text. */
final class Cuts {
  final List<Cut> all = new ArrayList<>();
  private final Passage passage;
  private final StringBuilder marked = new StringBuilder();

  /** How far the text is gone through, and the line and the column there. */
  private int at;

  private long line;
  private int column;

  Cuts(Passage passage, List<List<Word>> sentences, boolean withProbabilities) {
    this.passage = passage;
    line = passage.line;
    column = passage.column;
    for (List<Word> sentence : sentences) {
      List<Word> words = sentence.stream().filter(Word::isWord).toList();
      for (int from = 0, to; from < words.size(); from = to) {
        to = from + 1;
        while (to < words.size() && continues(words.get(to - 1), words.get(to))) {
          to++;
        }
        Cut.Kind kind = words.get(from).cut;
        if (kind != null) {
          add(words.subList(from, to), kind, withProbabilities);
        }
      }
    }
  }

  private boolean continues(Word last, Word next) {
    return last.cut != null
        && last.cut == next.cut
        && passage
            .text
            .substring(last.piece.end(), next.piece.start())
            .chars()
            .noneMatch(c -> c == '\n' || c == '\r');
  }

  private void add(List<Word> words, Cut.Kind kind, boolean withProbability) {
    int start = words.get(0).piece.start();
    int end = words.get(words.size() - 1).piece.end();
    goTo(start);
    int first = column;
    marked.append("[-");
    goTo(end);
    marked.append("-]");
    all.add(
        new Cut(
            line,
            first,
            column,
            passage.text.substring(start, end),
            kind,
            withProbability
                ? words.stream().mapToDouble(word -> word.probability).min()
                : OptionalDouble.empty(),
            Optional.ofNullable(passage.cues.floorEntry(start)).map(Map.Entry::getValue)));
  }

  private void goTo(int place) {
    marked.append(passage.text, at, place);
    for (; at < place; at++) {
      char c = passage.text.charAt(at);
      boolean endsLine = c == '\n' || (c == '\r' && passage.text.charAt(at + 1) != '\n');
      line += endsLine ? 1 : 0;
      column = endsLine ? 0 : column + (Character.isLowSurrogate(c) ? 0 : 1);
    }
  }

  String marked() {
    return marked + passage.text.substring(at);
  }
}
