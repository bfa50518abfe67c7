package dev.weft.tasks.transcripts;

import java.util.Locale;

/**
 * What a transcript shows of a place where the speaker stopped. The model may hear it as an editing
 * term, or pass over it.
 */
enum Sign {
  /** A comma or a dash. */
  PAUSE(200),
  /** The same after a function word, where a fluent sentence seldom has one. */
  STOP(2000),
  /**
   * The same beside what may be an announcement, an aside or a word such as "well", which have
   * commas anyway.
   */
  SETTING_OFF(100),
  FILLER(300),
  FRAGMENT(40);

  /** How many times more a reading weighs if it hears this sign, than if it passes over it. */
  final double weight;

  Sign(double weight) {
    this.weight = weight;
  }

  /** Returns the model's word for it. A filler is one that speakers of any channel say. */
  String word(Language language) {
    return this == FILLER && !language.fillers.isEmpty()
        ? language.fillers.iterator().next()
        : "<" + name().toLowerCase(Locale.ROOT) + ">";
  }
}
