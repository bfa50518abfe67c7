package dev.weft.fst.repairs;

import dev.weft.fst.machine.Machine;
import dev.weft.fst.speaker.Rate;
import java.util.List;

/**
 * A word that a speaker says, and the ways in which that can come about.
 *
 * @param word a label, or ε, or {@link Machine#ANY} for no word in particular
 * @param keep the choice that keeps it, or -1 if it cannot be meant
 * @param slips the events by which it is a slip
 * @param insertions those by which it is inserted
 */
record Saying(
    int word,
    int keep,
    List<Integer> slips,
    List<Integer> insertions,
    List<Edit> edits,
    List<Guess> guesses) {
  Saying(int word, int keep, List<Integer> slips, List<Integer> insertions, List<Edit> edits) {
    this(word, keep, slips, insertions, edits, List.of());
  }

  /**
   * An event by which it is a word of an announced attempt.
   *
   * @param slot what the word meant must then be: {@link Upcoming#SOME}, or one {@link
   *     Upcoming#ofKind}
   */
  record Guess(int event, int slot) {}

  /** An error that puts one word for another, by an event that reads the word meant. */
  record Edit(Rate rate, int event, int meant) {}

  static final Saying NOTHING = new Saying(Machine.EPSILON, -1, List.of(), List.of(), List.of());

  static Saying anySlip(int event) {
    return new Saying(Machine.ANY, -1, List.of(event), List.of(), List.of());
  }

  static Saying anyInsertion(int event) {
    return new Saying(Machine.ANY, -1, List.of(), List.of(event), List.of());
  }

  static Saying anyGuess(int event, int slot) {
    return new Saying(
        Machine.ANY, -1, List.of(), List.of(), List.of(), List.of(new Guess(event, slot)));
  }

  /** Returns any typo of a word, or any word that replaces it. */
  static Saying anyFor(Rate rate, int event, int meant) {
    return new Saying(Machine.ANY, -1, List.of(), List.of(), List.of(new Edit(rate, event, meant)));
  }

  /** Returns the same word, as it is meant, as a guess or by some edits. */
  Saying only(List<Edit> some) {
    return new Saying(word, keep, List.of(), List.of(), some, guesses);
  }

  Saying guessing(List<Guess> some) {
    return new Saying(word, keep, slips, insertions, edits, some);
  }
}
