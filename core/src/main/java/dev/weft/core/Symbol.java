package dev.weft.core;

/**
 * A terminal or a nonterminal. The two kinds are different symbols even when they share a name.
 *
 * @param name any text
 * @param isTerminal whether this is a word of the language
 */
public record Symbol(String name, boolean isTerminal) {
  /** The terminal that stands for any one word, seen or not. */
  public static final String GARBAGE = "@_GARBAGE_@";

  /** The terminal that stands for any word that its grammar has not seen. */
  public static final String UNSEEN = "@_UNSEEN_@";

  /** Tells whether a name has the form of Weft's and HFST's own, and so is no word. */
  public static boolean isReserved(String name) {
    return name.startsWith("@_") && name.endsWith("_@");
  }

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
