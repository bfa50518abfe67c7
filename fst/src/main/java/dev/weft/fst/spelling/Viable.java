package dev.weft.fst.spelling;

import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Tells whether the pending end of a text could still become part of some given words. */
public final class Viable {
  private final List<String> markRuns = new ArrayList<>();

  /** The first bytes of each character that decomposes into those of the words. */
  private final Lazy<Set<String>> firstBytes;

  public Viable(Collection<String> words) {
    String text = Accents.decomposed(String.join(Spelling.SPACE, words) + Spelling.SPACE);
    Set<String> runs = new HashSet<>();
    StringBuilder run = new StringBuilder();
    for (int character : text.codePoints().toArray()) {
      if (Characters.isMark(character)) {
        run.appendCodePoint(character);
      } else {
        runs.add(run.toString());
        run.setLength(0);
      }
    }
    markRuns.addAll(runs);
    firstBytes = new Lazy<>(() -> firstBytes(new HashSet<>(Spelling.letters(text))));
  }

  private static Set<String> firstBytes(Set<String> letters) {
    Set<String> starts = new HashSet<>();
    Stream.concat(
            letters.stream(),
            Characters.decomposable().stream()
                .filter(c -> letters.containsAll(Spelling.letters(c))))
        .forEach(
            character -> {
              StringBuilder start = new StringBuilder();
              Characters.bytes(character)
                  .forEach(b -> starts.add(start.append(Characters.text(b)).toString()));
            });
    return starts;
  }

  public boolean test(String pending) {
    int marks = (int) pending.codePoints().takeWhile(c -> !Characters.isHeldByte(c)).count();
    int end = pending.offsetByCodePoints(0, marks);
    return (end == pending.length() || firstBytes.get().contains(pending.substring(end)))
        && markRuns.stream().anyMatch(run -> holds(run, pending.substring(0, end)));
  }

  /** Both are in canonical order, so a part of a run is a subsequence of it. */
  private static boolean holds(String run, String marks) {
    int at = 0;
    for (int mark : marks.codePoints().toArray()) {
      at = run.indexOf(mark, at) + 1;
      if (at == 0) {
        return false;
      }
    }
    return true;
  }
}
