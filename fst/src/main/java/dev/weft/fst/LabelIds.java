package dev.weft.fst;

import java.util.Map;

/**
 * The integers that stood for a transducer's symbols in its file, so that it can be written with
 * the same.
 *
 * @param kind how the symbols follow from the integers
 * @param input the ids of those input symbols that a table named
 * @param output the same for the output
 */
public record LabelIds(Kind kind, Map<String, Long> input, Map<String, Long> output) {
  /** Those of a transducer whose file had names alone. */
  public static final LabelIds NONE = of(Kind.NAMES);

  /** What a label's integer stands for. */
  public enum Kind {
    /** A name, by a table. */
    NAMES,
    /** Its own digits. */
    NUMBERS,
    /** A byte of UTF-8. */
    BYTES,
    /** A Unicode character. */
    CODE_POINTS
  }

  /** Copies the maps. */
  public LabelIds {
    input = Map.copyOf(input);
    output = Map.copyOf(output);
  }

  /** Returns the ids of a kind that needs no table. */
  public static LabelIds of(Kind kind) {
    return new LabelIds(kind, Map.of(), Map.of());
  }
}
