package dev.weft.fst.speaker;

import java.util.Locale;

/** The chances that make up a {@link Speaker}. Each is the same for all words. */
public enum Rate {
  /** That the speaker begins with some slips, and starts afresh. */
  RESTART,
  /** That such a false start goes on for one more word. */
  RESTART_LONGER,
  /** That the speaker first tries the next words, and then goes back. */
  REPAIR,
  /** That a speaker within a repair starts its words once more. */
  RETRY,
  /** That an attempt just before one of the speaker's asides is at the words after it. */
  ASIDE,
  /** That an attempt runs ahead: it leaves out the next word, and copies those after it. */
  AHEAD,
  /** The same after a copy. */
  AHEAD_AFTER_COPY,
  /** That it leaves out two words. */
  AHEAD_FURTHER,
  /** That an attempt goes on to one more word. */
  LONGER,
  /** That the first word of an attempt is a slip, and no copy of the word meant. */
  SLIP,
  /** The same for a word after a copy. */
  SLIP_AFTER_COPY,
  /** The same for a word after a slip. */
  SLIP_AFTER_SLIP,
  /** That the slips before a copy were extra words, and did not stand for a word meant. */
  SLIP_EXTRA,
  /** That the speaker says none of the words that are left. */
  BREAK_OFF,
  /** That a word is left out. */
  DROP,
  /** That a word is said twice. */
  REPEAT,
  /** That a word is replaced by a confusion, or if none are listed by a near spelling. */
  SUBSTITUTE,
  /** That a word changes places with the next. */
  SWAP,
  /** That a word has one letter added, left out or changed, or two neighbours swapped. */
  TYPOS,

  /** That any other word of the vocabulary is put for a word. */
  REPLACE,

  /** That any word of the vocabulary is added, where a filler could be. */
  INSERT,
  /** That the speaker says something else first, and announces its repair, as with "no, sorry". */
  ANNOUNCED,
  /** That such an attempt starts with a copy of the word meant. */
  ANNOUNCED_COPY,
  /** That it otherwise starts with a word of the same kind, and not with just any. */
  ANNOUNCED_ALIKE,
  /** That it goes on for one more word. */
  ANNOUNCED_LONGER,
  /** That one more announcement follows an announcement. */
  ANNOUNCED_AGAIN;

  /** Returns its name in files and options, such as {@code break-off}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Tells whether it is one of the errors, of which a word has at most one. */
  public boolean isError() {
    return compareTo(DROP) >= 0 && compareTo(INSERT) < 0;
  }

  /** Tells whether it is about announced repairs. */
  public boolean isAnnounced() {
    return compareTo(ANNOUNCED) >= 0;
  }

  /** Tells whether a channel with listed arcs can have it. */
  public boolean hasArcs() {
    return this == DROP || this == REPEAT || this == SUBSTITUTE || this == SWAP;
  }
}
