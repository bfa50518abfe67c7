package dev.weft.tasks.transcripts;

import dev.weft.tasks.transcripts.Word.Role;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the words that are cut out of a passage, and mends the commas, capitals and blanks beside
 * them. No other character changes.
 */
final class Mending {
  private static final Pattern LINE = Pattern.compile("([^\\r\\n]*)(\\r\\n?|\\n|$)");

  private static final Map<String, String> CLOSERS =
      Map.of("(", ")", "“", "”", "«", "»", "„", "“", "\"", "\"", "'", "'", "*", "*");

  private final Passage passage;
  private final Language language;
  private final StringBuilder text;
  private final BitSet removed = new BitSet();

  /** The places where a word that goes starts. */
  private final BitSet wordStarts = new BitSet();

  private Mending(Passage passage, Language language) {
    this.passage = passage;
    this.language = language;
    text = new StringBuilder(passage.text);
  }

  static String of(Passage passage, List<List<Word>> sentences, Language language) {
    Mending mending = new Mending(passage, language);
    sentences.forEach(mending::mend);
    return mending.rest();
  }

  private void remove(Word word) {
    removed.set(word.piece.start(), word.piece.end());
    wordStarts.set(word.piece.start(), word.isWord());
  }

  /** Goes through the stretches between the words that stay. */
  private void mend(List<Word> sentence) {
    for (int from = 0, to; from < sentence.size(); from = to + 1) {
      to = from;
      while (to < sentence.size() && !sentence.get(to).isKept()) {
        to++;
      }
      List<Word> gap = sentence.subList(from, to);
      if (gap.stream().anyMatch(Word::isWord)) {
        mend(
            from == 0 ? null : sentence.get(from - 1),
            gap,
            to == sentence.size() ? null : sentence.get(to),
            sentence.subList(to, sentence.size()));
      }
    }
  }

  private void mend(@Nullable Word before, List<Word> gap, @Nullable Word after, List<Word> rest) {
    List<Word> cut = gap.stream().filter(Word::isWord).toList();
    List<Word> left = gap.subList(0, gap.indexOf(cut.get(0)));
    List<Word> right = gap.subList(gap.indexOf(cut.get(cut.size() - 1)) + 1, gap.size());
    cut.forEach(this::remove);
    removePairs(gap);
    boolean opens =
        before == null
            || left.stream()
                .anyMatch(
                    mark ->
                        (mark.role == Role.QUOTE || mark.role == Role.BREAK)
                            && !before.touches(mark)
                            && !removed.get(mark.piece.start()))
            || left.stream().anyMatch(mark -> mark.role == Role.BREAK && mark.form.matches("[;:]"));
    boolean closes =
        after == null
            || right.stream()
                .anyMatch(
                    mark ->
                        mark.role == Role.BREAK
                            && mark.form.matches("[;:)]")
                            && !removed.get(mark.piece.start()));
    List<Word> staying =
        opens && closes
            ? List.of()
            : closes
                ? right
                : before == null || after == null || opens || cut.get(0).cut != Cut.Kind.FILLER
                    ? left
                    : aroundFiller(before, left, right, rest);
    for (Word mark : gap) {
      boolean isAlone = mark.role == Role.END && before == null;
      if ((mark.role == Role.PAUSE || isAlone) && !staying.contains(mark)) {
        remove(mark);
      }
    }
    if (after != null
        && opens
        && cut.get(0).piece.isCapitalised()
        && (before == null || !cut.get(0).stem().equals("i"))) {
      capitalise(after);
    }
  }

  /** Removes the quotes and brackets that hold only what is cut. */
  private void removePairs(List<Word> gap) {
    for (int open = 0; open < gap.size(); open++) {
      String closer = CLOSERS.get(gap.get(open).form);
      boolean opens =
          closer != null
              && open + 1 < gap.size()
              && gap.get(open + 1).isWord()
              && gap.get(open).touches(gap.get(open + 1));
      for (int close = open + 2; opens && close < gap.size(); close++) {
        if (gap.get(close).form.equals(closer) && gap.get(close - 1).touches(gap.get(close))) {
          remove(gap.get(open));
          remove(gap.get(close));
          opens = false;
        }
      }
    }
  }

  /**
   * Returns the marks that stay around a filler. Commas, and a dash on each side, only set the
   * filler off, unless the sentence needs one there too.
   */
  private List<Word> aroundFiller(Word before, List<Word> left, List<Word> right, List<Word> rest) {
    List<String> onRight = right.stream().map(mark -> mark.form).toList();
    List<Word> dashes =
        left.stream()
            .filter(mark -> !mark.form.equals(",") && !onRight.contains(mark.form))
            .toList();
    Word after = rest.get(0);
    String next = rest.size() < 2 ? "" : rest.get(1).form;
    boolean isList =
        !language.functionWords.contains(before.stem())
            && !language.functionWords.contains(after.stem())
            && next.equals(",")
            && rest.stream()
                .limit(Seams.REACH)
                .anyMatch(word -> language.isOfKind(word, Language.CONJUNCTION));
    boolean needsComma =
        language.setOff.contains(before.form)
            || language.setOff.contains(after.form)
            || (language.isOfKind(after, Language.CONJUNCTION)
                && !language.functionWords.contains(before.stem()))
            || language.asides.contains(after.form + " " + next)
            || isList
            || (language.isOfKind(before, Language.NUMBER)
                && language.isOfKind(after, Language.NUMBER));
    if (dashes.stream().anyMatch(mark -> mark.role == Role.PAUSE) || !needsComma) {
      return dashes;
    }
    return left.stream().anyMatch(mark -> mark.role == Role.PAUSE) ? left : right;
  }

  /** A word such as "iPhone" keeps its spelling. */
  private void capitalise(Word word) {
    int start = word.piece.start();
    if (word.piece.text().codePoints().noneMatch(Character::isUpperCase)
        && !word.piece.text().matches(".*\\p{L}[@/.]\\p{L}.*")) {
      text.setCharAt(start, Character.toTitleCase(text.charAt(start)));
    }
  }

  /**
   * Returns the text without what is removed. A line of subtitles goes if nothing is left of it,
   * since an empty one would end its cue.
   */
  private String rest() {
    StringBuilder result = new StringBuilder();
    for (Matcher line = LINE.matcher(text); line.find(); ) {
      int first = removed.nextSetBit(line.start());
      String own =
          first < 0 || first >= line.end() ? line.group(1) : restOfLine(line.start(), line.end(1));
      if (passage.cues.isEmpty() || own.equals(line.group(1)) || !own.matches("[\\s–—-]*")) {
        result.append(own).append(line.group(2));
      }
    }
    return result.toString();
  }

  /**
   * Each run of blanks, tags and what is removed keeps its tags, and one run of its blanks if words
   * stand on both sides.
   */
  private String restOfLine(int start, int end) {
    StringBuilder result = new StringBuilder();
    for (int from = start, to; from < end; from = to) {
      to = from;
      while (to < end && (removed.get(to) || isBlank(to) || passage.tags.get(to))) {
        to++;
      }
      if (to == from || removed.get(from, to).isEmpty()) {
        to = Math.max(to, from + 1);
        result.append(text, from, to);
        continue;
      }
      int first = removed.nextSetBit(from);
      boolean isIndent = from == start;
      boolean blankBefore = IntStream.range(from, first).anyMatch(this::isBlank);
      boolean blankAfter =
          IntStream.range(removed.previousSetBit(to - 1), to).anyMatch(this::isBlank);
      boolean needsBlank =
          !isIndent
              && to < end
              && (blankBefore || !wordStarts.get(first))
              && (blankAfter || isSpacedLetter(to));
      boolean isPlaced = !needsBlank;
      for (int at = from; at < to; at++) {
        if (passage.tags.get(at)
            || (isBlank(at) && (isIndent ? at < first && to < end : !isPlaced))) {
          result.append(text.charAt(at));
          isPlaced |= !passage.tags.get(at) && !(at + 1 < to && isBlank(at + 1));
        }
      }
      result.append(isPlaced ? "" : " ");
    }
    return result.toString();
  }

  private boolean isBlank(int at) {
    return !passage.tags.get(at) && (Character.isSpaceChar(text.charAt(at)) && !removed.get(at));
  }

  private boolean isSpacedLetter(int at) {
    return Character.isLetterOrDigit(text.codePointAt(at))
        && !Character.isIdeographic(text.codePointAt(at));
  }
}
