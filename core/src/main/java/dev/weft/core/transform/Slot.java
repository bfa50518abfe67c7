package dev.weft.core.transform;

import java.util.List;

/**
 * A tag of JSGF or SRGS, with the words of the item that it follows.
 *
 * @param start how many words of the sentence come before them
 */
public record Slot(String tag, List<String> words, int start) {
  /** Copies the words. */
  public Slot {
    words = List.copyOf(words);
  }

  /** Returns the place just after the last word. */
  public int end() {
    return start + words.size();
  }
}
