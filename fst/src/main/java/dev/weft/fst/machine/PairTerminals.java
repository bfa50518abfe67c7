package dev.weft.fst.machine;

import java.util.List;

/** The terminals that stand for an arc: a word that it reads, and one that it writes. */
public final class PairTerminals {
  private static final String PREFIX = "@_PAIR_";

  private PairTerminals() {}

  /** Names a pair. The empty string is ε. The input's length keeps any two words apart. */
  public static String of(String input, String output) {
    return PREFIX + input.length() + "_" + input + output;
  }

  /** Returns what a terminal reads, and what it writes. An ordinary one copies itself. */
  public static List<List<String>> sides(String terminal) {
    if (!terminal.startsWith(PREFIX) || !terminal.matches("(?s)@_PAIR_\\d{1,9}_.*")) {
      return List.of(List.of(terminal), List.of(terminal));
    }
    int start = terminal.indexOf('_', PREFIX.length()) + 1;
    int end =
        Math.min(
            terminal.length(), start + Integer.parseInt(terminal, PREFIX.length(), start - 1, 10));
    return List.of(words(terminal.substring(start, end)), words(terminal.substring(end)));
  }

  private static List<String> words(String word) {
    return word.isEmpty() ? List.of() : List.of(word);
  }
}
