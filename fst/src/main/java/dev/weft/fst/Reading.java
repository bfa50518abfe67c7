package dev.weft.fst;

/** What to read off an analysis. Many analyses can have the same reading. */
public enum Reading {
  /** The words that the last transducer writes. */
  OUTPUT,

  /** The words that are meant. */
  INPUT,

  /** The list of {@link dev.weft.core.transform.Slot}s, by their tags and words alone. */
  SLOTS
}
