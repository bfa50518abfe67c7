package dev.weft.fst.engine;

import dev.weft.core.util.Names;
import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Spelling;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.List;

/**
 * The start of a deterministic acceptor: a chain that reads some words, whole or letter by letter.
 */
final class PrefixChain {
  final Machine.Builder acceptor = new Machine.Builder();

  /** By number of words: the state just after them, which for letters is after a space too. */
  private final int[] after;

  /**
   * By number of words: the state after their last letter, and that after further spaces; or -1.
   */
  private final int[] beforeSpace;

  private final int[] afterSpaces;

  private PrefixChain(int words) {
    after = new int[words + 1];
    beforeSpace = new int[words + 1];
    afterSpaces = new int[words + 1];
    Arrays.fill(beforeSpace, -1);
    Arrays.fill(afterSpaces, -1);
    acceptor.setInitial(acceptor.state(), true);
  }

  static PrefixChain ofWords(List<String> words, Names symbols) {
    PrefixChain chain = new PrefixChain(words.size());
    for (int i = 0; i < words.size(); i++) {
      chain.after[i + 1] = chain.extend(symbols.find(words.get(i)), chain.after[i]);
    }
    return chain;
  }

  /** Any run of spaces is one, and one is imagined at the start. */
  static PrefixChain ofLetters(List<String> words, Names characters) {
    PrefixChain chain = new PrefixChain(words.size());
    int space = characters.find(Spelling.SPACE);
    int[] here = {0, chain.moreSpaces(0, space)};
    chain.afterSpaces[0] = here[1];
    for (int i = 1; i <= words.size(); i++) {
      List<String> parts = Spelling.join(List.of(words.get(i - 1)));
      for (String part : parts.isEmpty() ? List.of("\0") : parts) {
        for (String letter : Spelling.letters(part)) {
          here = new int[] {chain.extend(characters.find(letter), here)};
        }
        chain.beforeSpace[i] = here[0];
        chain.after[i] = chain.extend(space, here);
        chain.afterSpaces[i] = chain.moreSpaces(chain.after[i], space);
        here = new int[] {chain.after[i], chain.afterSpaces[i]};
      }
    }
    return chain;
  }

  /** Returns a new state that a letter leads to from some others. */
  int extend(int letter, int... from) {
    int state = acceptor.state();
    for (int source : from) {
      Acceptors.copy(acceptor, source, state, letter);
    }
    return state;
  }

  private int moreSpaces(int from, int space) {
    int state = extend(space, from);
    Acceptors.copy(acceptor, state, state, space);
    return state;
  }

  /** Returns the states at which the next word starts. */
  int[] beforeNextWord() {
    return existing(after[after.length - 1], afterSpaces[after.length - 1]);
  }

  /** Accepts the outputs that are all the words, and returns the states that they end in. */
  int[] endAfterAll() {
    int last = after.length - 1;
    return accepting(existing(beforeSpace[last], after[last], afterSpaces[last]));
  }

  /**
   * Accepts the outputs that start with some of the words, if a mark follows just after those, and
   * returns the states that they end in.
   */
  int[] breakOffAfter(int words, int mark) {
    return accepting(existing(beforeSpace[words], extend(mark, after[words])));
  }

  private static int[] existing(int... states) {
    return Arrays.stream(states).filter(state -> state >= 0).toArray();
  }

  private int[] accepting(int[] states) {
    Arrays.stream(states).forEach(state -> acceptor.setFinal(state, true));
    return states;
  }

  Machine build() {
    return acceptor.build(Trace.stage(Trace.OBSERVATION));
  }
}
