package dev.weft.tasks.sentences;

import dev.weft.tasks.text.Writing;
import java.util.List;

/** A sentence of a grammar: its words, and its text as it is written. */
public record Sentence(List<String> words, String text) {
  static Sentence of(List<String> words) {
    return new Sentence(words, Writing.sentence(words));
  }

  /** Returns its text. */
  @Override
  public String toString() {
    return text;
  }
}
