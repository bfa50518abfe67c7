package dev.weft.fst.cascade;

import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Makes deterministic acceptors for observations, so that each output is counted once. */
public final class Acceptors {
  private static final int DEAD = -1;

  /** A character that no word has. */
  private static final String SPOILED = "\uDC00";

  private final int[] pattern;
  private final boolean anyStart;
  private final boolean anyEnd;

  /** By length of a match: the longest proper suffix of it that is a match too. */
  private final int[] fallback;

  private record Held(int state, String pending) {}

  private Acceptors(int[] pattern, boolean anyStart, boolean anyEnd) {
    this.pattern = pattern;
    this.anyStart = anyStart;
    this.anyEnd = anyEnd;
    fallback = new int[pattern.length + 1];
    for (int length = 2; anyStart && length <= pattern.length; length++) {
      fallback[length] = step(fallback[length - 1], pattern[length - 1]);
    }
  }

  /**
   * Returns the acceptor for the outputs of a cascade that hold some words, perhaps with others
   * before or after.
   */
  static Machine.Builder of(
      Cascade<?> cascade, List<String> words, boolean anyStart, boolean anyEnd) {
    return cascade.isSpelled()
        ? overLetters(cascade, words, anyStart, anyEnd)
        : overWords(cascade, words, anyStart, anyEnd);
  }

  /** Starts an acceptor whose state i has read i symbols. A negative symbol matches nothing. */
  public static Machine.Builder chain(int[] symbols) {
    Machine.Builder result = new Machine.Builder();
    result.setInitial(0, true);
    result.setFinal(symbols.length, true);
    for (int i = 0; i < symbols.length; i++) {
      copy(result, i, i + 1, symbols[i]);
    }
    return result;
  }

  /** Returns the acceptor for any string of some symbols. */
  public static Machine any(int[] symbols, Trace trace) {
    Machine.Builder result = chain(new int[0]);
    Arrays.stream(symbols).forEach(symbol -> copy(result, 0, 0, symbol));
    return result.build(trace);
  }

  /** Adds an arc that copies a symbol, unless the symbol or the target is negative. */
  public static void copy(Machine.Builder acceptor, int from, int to, int symbol) {
    if (to >= 0 && symbol >= 0) {
      acceptor.arc(from, to, symbol).write(symbol);
    }
  }

  private static Machine.Builder overWords(
      Cascade<?> cascade, List<String> words, boolean anyStart, boolean anyEnd) {
    Acceptors matcher =
        new Acceptors(
            words.stream().mapToInt(cascade.alphabet()::find).toArray(), anyStart, anyEnd);
    Machine.Builder result = chain(matcher.pattern);
    for (int i = 0; i < words.size(); i++) {
      for (int symbol : cascade.outputs().otherEncodings(words.get(i))) {
        copy(result, i, i + 1, symbol);
      }
    }
    int[] outputs = anyStart || anyEnd ? cascade.outputs().symbols() : new int[0];
    for (int state = matcher.anyStart ? 0 : words.size(); state <= words.size(); state++) {
      for (int symbol : outputs) {
        if (state == words.size() || cascade.outputs().composed(symbol) != matcher.pattern[state]) {
          copy(result, state, matcher.step(state, cascade.outputs().composed(symbol)), symbol);
        }
      }
    }
    return result;
  }

  /**
   * Matches the characters of the symbols, so it does not matter how an output is cut into symbols.
   * A space is imagined at each end of the output and of the pattern, and a run of spaces is one.
   */
  private static Machine.Builder overLetters(
      Cascade<?> cascade, List<String> words, boolean anyStart, boolean anyEnd) {
    Acceptors matcher =
        new Acceptors(
            characters(words.stream().map(word -> " " + word).collect(Collectors.joining()) + " "),
            anyStart,
            anyEnd);
    if (cascade.outputs().haveBytes() || words.stream().anyMatch(Characters::hasFreeOrder)) {
      return matcher.holdingBack(cascade, new Viable(words));
    }
    Machine.Builder result = new Machine.Builder();
    result.setInitial(matcher.spell(0, ' '), true);
    for (int symbol : cascade.outputs().symbols()) {
      int[] characters = characters(cascade.alphabet().name(symbol));
      for (int state = 0; state < 2 * matcher.fallback.length; state++) {
        int reached = state;
        for (int c : characters) {
          reached = matcher.spell(reached, c);
        }
        copy(result, state, reached, symbol);
      }
    }
    for (int state = 0; state < 2 * matcher.fallback.length; state++) {
      result.setFinal(state, matcher.spell(state, ' ') / 2 == matcher.pattern.length);
    }
    return result;
  }

  /**
   * Does the same where marks may come in another order, or characters as bytes. A state also has
   * the text that is pending. Text that fits none of the words spoils the word that it is in.
   */
  private Machine.Builder holdingBack(Cascade<?> cascade, Viable viable) {
    Machine.Builder result = new Machine.Builder();
    List<Held> states = new ArrayList<>(List.of(new Held(spell(0, ' '), "")));
    Map<Held, Integer> ids = new HashMap<>(Map.of(states.get(0), 0));
    Map<String, List<Characters.Text>> texts = new HashMap<>();
    int[] outputs = cascade.outputs().symbols();
    result.setInitial(0, true);
    for (int from = 0; from < states.size(); from++) {
      Held held = states.get(from);
      result.setFinal(from, spell(held.state, held.pending + " ") / 2 == pattern.length);
      List<Characters.Text> after =
          texts.computeIfAbsent(
              held.pending,
              pending ->
                  Arrays.stream(outputs)
                      .mapToObj(
                          symbol -> Characters.after(pending, cascade.alphabet().name(symbol)))
                      .map(
                          text ->
                              viable.test(text.pending())
                                  ? text
                                  : new Characters.Text(text.settled() + SPOILED, ""))
                      .toList());
      for (int i = 0; i < outputs.length; i++) {
        Held next = new Held(spell(held.state, after.get(i).settled()), after.get(i).pending());
        if (next.state != DEAD) {
          int to = ids.computeIfAbsent(next, fresh -> states.size());
          if (to == states.size()) {
            states.add(next);
          }
          copy(result, from, to, outputs[i]);
        }
      }
    }
    return result;
  }

  private int spell(int state, String text) {
    return text.codePoints().reduce(state, this::spell);
  }

  private static int[] characters(String text) {
    return Accents.decomposed(text).codePoints().toArray();
  }

  /** A state is twice the length matched, plus one just after a space. */
  private int spell(int state, int character) {
    if (state == DEAD || (character == ' ' && state % 2 == 1)) {
      return state;
    }
    int matched = step(state / 2, character);
    return matched == DEAD ? DEAD : 2 * matched + (character == ' ' ? 1 : 0);
  }

  /** Returns the length matched after one more symbol, as Knuth, Morris and Pratt do. */
  private int step(int matched, int symbol) {
    if (matched == pattern.length && anyEnd) {
      return matched;
    }
    int length = matched;
    while (length == pattern.length || pattern[length] != symbol) {
      if (!anyStart || length == 0) {
        return anyStart ? 0 : DEAD;
      }
      length = fallback[length];
    }
    return length + 1;
  }
}
