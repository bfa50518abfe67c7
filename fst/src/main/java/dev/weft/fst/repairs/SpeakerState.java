package dev.weft.fst.repairs;

import dev.weft.fst.machine.Symbols;

/**
 * Where the speaker is.
 *
 * @param mayMiss whether a repair is under way that has had only copies, and has read no word
 * @param errors how many have been made, if there is a limit on them
 */
record SpeakerState(
    Phase phase, Upcoming upcoming, int count, int item, boolean mayMiss, int errors) {
  /** How a word that was read as {@link Symbols named}, or not, must be said the second time. */
  static final int EITHER = 0;

  static final int UNNAMED = 1;
  static final int NAMED = 2;

  static final SpeakerState START = new SpeakerState(Phase.OPENING, Upcoming.NOTHING);

  /** What the speaker has just done. */
  enum Phase {
    /** Nothing, or only fillers and false starts. */
    OPENING,
    BETWEEN,
    FALSE_START,
    /** Chose to make an attempt at the words after an aside. */
    PASSING,
    /** Tried {@code count} words, and has come to the slot {@code item}. */
    TRYING,
    /** The same, but the last words were slips, which began at that slot. */
    SLIPPED,
    /** Said {@code count} words of the {@link Terms} numbered {@code item}. */
    EDITING,
    /** Said {@code count} words of an announced attempt. */
    GUESSING,
    /** Said the editing term before an announcement. */
    ANNOUNCING,
    /** Said an announcement. */
    ANNOUNCED,
    /** Said the word {@code item}, which is to be said again as {@code count} says. */
    REPEATING,
    /** Said the second of two words. */
    SWAPPING,
    /** Said both, and has yet to read the second. */
    SWAPPED,
    BROKEN,
    DONE,
    /** Said all that matters, so that only the upcoming words remain. No move starts here. */
    SUMMED
  }

  SpeakerState(Phase phase, Upcoming upcoming) {
    this(phase, upcoming, 0, 0, false, 0);
  }

  /** Returns the state at the start of a repair. */
  static SpeakerState repairing(Phase phase, Upcoming upcoming) {
    return new SpeakerState(phase, upcoming, 0, 0, true, 0);
  }

  SpeakerState after(int made) {
    return new SpeakerState(phase, upcoming, count, item, mayMiss, isFinal() ? 0 : made);
  }

  SpeakerState in(Phase other, int newCount, int newItem) {
    return new SpeakerState(other, upcoming, newCount, newItem, mayMiss, errors);
  }

  SpeakerState expecting(Upcoming other) {
    return new SpeakerState(phase, other, count, item, mayMiss, errors);
  }

  SpeakerState missed() {
    return new SpeakerState(phase, upcoming, count, item, false, errors);
  }

  boolean isFinal() {
    return phase == Phase.DONE || phase == Phase.BROKEN;
  }

  boolean isSwapping() {
    return phase == Phase.SWAPPING || phase == Phase.SWAPPED;
  }

  /** Tells whether it read a member of a set that nothing has named yet. */
  boolean awaitsName() {
    return phase == Phase.REPEATING && count == NAMED;
  }
}
