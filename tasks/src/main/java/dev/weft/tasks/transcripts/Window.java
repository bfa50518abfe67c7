package dev.weft.tasks.transcripts;

import dev.weft.tasks.transcripts.Word.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Some words of a sentence that the model hears together: those between two marks that no repair
 * crosses, or a part of them if they are many.
 *
 * @param words neither fillers nor fragments
 * @param pauses by word: what best shows that the speaker stopped after it, if anything does
 */
record Window(List<Word> words, List<Optional<Word>> pauses) {
  /** Parsing takes time cubic in the words. */
  static final int MOST_WORDS = 36;

  /** Returns the windows of a sentence. */
  static List<Window> of(List<Word> sentence, Seams seams) {
    List<Window> all = new ArrayList<>();
    List<Word> words = new ArrayList<>();
    List<Optional<Word>> pauses = new ArrayList<>();
    for (Word word : sentence) {
      if (word.isSpoken()) {
        words.add(word);
        pauses.add(Optional.empty());
      } else if (word.role == Role.BREAK) {
        new Window(List.copyOf(words), List.copyOf(pauses)).addParts(seams, all);
        words.clear();
        pauses.clear();
      } else if (word.role != Role.QUOTE && word.role != Role.END && !words.isEmpty()) {
        int last = pauses.size() - 1;
        pauses.set(
            last,
            pauses
                .get(last)
                .filter(other -> strength(other) >= strength(word))
                .or(() -> Optional.of(word)));
      }
    }
    new Window(words, pauses).addParts(seams, all);
    return all;
  }

  private static int strength(Word pause) {
    return pause.cut == Cut.Kind.FRAGMENT ? 2 : pause.cut == Cut.Kind.FILLER ? 1 : 0;
  }

  private void addParts(Seams seams, List<Window> all) {
    List<String> forms = words.stream().map(Word::stem).toList();
    for (int from = 0, to; words.size() - from > 1; from = to) {
      to =
          words.size() - from <= MOST_WORDS
              ? words.size()
              : seams.safest(
                  forms,
                  from + MOST_WORDS / 3,
                  Math.min(from + MOST_WORDS, words.size() - Seams.REACH),
                  at -> pauses.get(at - 1).isPresent());
      all.add(new Window(words.subList(from, to), pauses.subList(from, to)));
    }
  }
}
