package dev.weft.core;

/**
 * A terminal or a nonterminal. The two kinds are different symbols even when they share a name.
 *
 * @param name any text
 * @param isTerminal whether this is a word of the language
 */
public record Symbol(String name, boolean isTerminal) {
  /** Returns the terminal of this name. */
  public static Symbol terminal(String name) {
    return new Symbol(name, true);
  }

  /** Returns the nonterminal of this name. */
  public static Symbol nonterminal(String name) {
    return new Symbol(name, false);
  }

  /** Returns the name, in quotes for a terminal. */
  @Override
  public String toString() {
    return isTerminal ? "'" + name + "'" : name;
  }
}
