package dev.weft.fst.answers;

import dev.weft.fst.spelling.Characters;
import java.util.function.Predicate;

/**
 * What {@link Fates} must know of the link of an alignment that is not yet complete. On letters
 * that is a link of {@link Alignments#inWords}, which joins those of the symbols. Immutable.
 *
 * @param from how many of the heard words came before it
 * @param meant its one input word, decomposed; or {@link #NOTHING}, or {@link #OTHER}
 * @param first its first output word so far, decomposed; or {@link #OTHER}
 * @param stage how far its output has come
 */
record OpenLink(int from, String meant, String first, Progress stage) {
  static final String NOTHING = "";

  /** Stands for any words that leave the input and the first output different. */
  static final String OTHER = Characters.SPOILED;

  /** How far the output has come. The first word may have come before those that were heard. */
  enum Progress {
    IN_FIRST_WORD,
    AFTER_HEARD_WORD,
    AFTER_EARLIER_WORD
  }

  static OpenLink at(int place) {
    return new OpenLink(place, NOTHING, NOTHING, Progress.IN_FIRST_WORD);
  }

  OpenLink reading(String word) {
    return word.isEmpty()
        ? this
        : new OpenLink(from, meant.isEmpty() ? word : OTHER, first, stage).settled();
  }

  /** Adds one character, or one byte, to the output. */
  OpenLink writing(String symbol, Predicate<String> startsWord) {
    if (stage != Progress.IN_FIRST_WORD || first.equals(OTHER)) {
      return this;
    }
    Characters.Text text = Characters.after(first, symbol);
    boolean fits =
        meant.isEmpty() ? startsWord.test(text.settled()) : meant.startsWith(text.settled());
    return new OpenLink(from, meant, fits ? text.settled() + text.pending() : OTHER, stage)
        .settled();
  }

  /** Ends an output word, if one has begun. So many of the heard words have by now. */
  OpenLink endingWord(int place) {
    return stage != Progress.IN_FIRST_WORD || first.isEmpty()
        ? this
        : new OpenLink(
                from,
                meant,
                first,
                place > from ? Progress.AFTER_HEARD_WORD : Progress.AFTER_EARLIER_WORD)
            .settled();
  }

  /** Forgets words that are known to differ, so that more states are equal. */
  private OpenLink settled() {
    boolean differ =
        first.equals(OTHER)
            || meant.equals(OTHER)
            || (stage != Progress.IN_FIRST_WORD && !meant.equals(first));
    return differ && !meant.isEmpty()
        ? new OpenLink(from, OTHER, first.isEmpty() ? first : OTHER, stage)
        : this;
  }

  /** Returns the fate of one of its heard words, once it is complete. */
  int fate(int place) {
    if (meant.equals(OTHER)) {
      return Fates.SUBSTITUTED;
    }
    return !meant.isEmpty() && place == from && stage == Progress.AFTER_HEARD_WORD
        ? Fates.MEANT
        : Fates.INSERTED;
  }
}
