package dev.weft.io.corpus;

import dev.weft.io.Sentences;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where an observation comes from.
 *
 * @param line its number among all lines or lattices, or 0 if it is not from a file
 * @param key the key of a lattice
 */
public record Place(String file, long line, @Nullable String key) {
  /** The place of one that is not from a file. */
  public static final Place NONE = new Place("", 0, null);

  /** Returns what a message about it starts with. */
  public String prefix() {
    return line == 0 ? "" : file + ":" + (key == null ? Long.toString(line) : " " + key) + ": ";
  }

  /** Returns its line or its key as a column of text, if it is from a file. */
  public Optional<String> label() {
    return line == 0
        ? Optional.empty()
        : Optional.of(key == null ? Long.toString(line) : Sentences.format(List.of(key)));
  }
}
