package dev.weft.tasks.transcripts;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Some words that a {@link Cleaner} leaves out, all on one line.
 *
 * @param line counts from 1
 * @param start the number of characters (code points) before the first word in its line
 * @param end the same, after the last word
 * @param text what stands between those
 * @param probability the chance that the words were not meant, or of several the least; given if
 *     {@link Cleaner#withProbabilities} asks for it
 * @param cue in subtitles, the line with the times of its cue
 */
public record Cut(
    long line,
    int start,
    int end,
    String text,
    Kind kind,
    OptionalDouble probability,
    Optional<String> cue) {
  /** Why words go. */
  public enum Kind {
    /** A filled pause, such as "um". */
    FILLER,
    /** The beginning of a word, such as "st-". */
    FRAGMENT,
    /** Words that are said again just as they were. */
    REPETITION,
    /** Words that are taken back, with what announces that, such as "Tuesday, no". */
    CORRECTION,
    /** Words that are taken back without an announcement. */
    REPAIR
  }
}
