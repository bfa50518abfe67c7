package dev.weft.fst.cascade;

import dev.weft.core.util.Accents;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.spelling.Characters;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** What a stage can write, as an observation after it needs to know. Immutable. */
public final class Outputs {
  private final Vocabulary vocabulary;
  private final boolean areLetters;

  /** By word with composed accents: the outputs that are other encodings of it. */
  private final Map<String, List<Integer>> otherEncodings = new HashMap<>();

  Outputs(Vocabulary vocabulary, Alphabet alphabet, boolean areLetters) {
    this.vocabulary = vocabulary;
    this.areLetters = areLetters;
    for (int symbol : vocabulary.listed().stream().toArray()) {
      if (!Accents.isComposed(alphabet.name(symbol))) {
        otherEncodings
            .computeIfAbsent(Accents.composed(alphabet.name(symbol)), word -> new ArrayList<>())
            .add(symbol);
      }
    }
  }

  public Vocabulary vocabulary() {
    return vocabulary;
  }

  public boolean areLetters() {
    return areLetters;
  }

  /** Tells whether some output does not have its accents composed. */
  public boolean haveOtherEncodings() {
    return !otherEncodings.isEmpty();
  }

  /** Returns the symbols by which a word with composed accents can be written. */
  public int[] encodings(String word, Alphabet alphabet) {
    List<Integer> others = otherEncodings.getOrDefault(word, List.of());
    int[] all = new int[others.size() + (vocabulary.has(word, alphabet) ? 1 : 0)];
    Arrays.setAll(all, i -> i < others.size() ? others.get(i) : alphabet.add(word));
    return all;
  }

  /** Returns the symbol that is an output with its accents composed, or -1. */
  int composed(int output, Alphabet alphabet) {
    return haveOtherEncodings() ? alphabet.find(Accents.composed(alphabet.name(output))) : output;
  }

  /**
   * Returns the symbols of texts that hold some words. Any unknown symbol may be a letter of those,
   * or a space.
   */
  public BitSet lettersFor(List<String> words, Alphabet alphabet) {
    BitSet symbols = vocabulary.listedIn(alphabet).listed();
    (String.join("", words) + Spelling.SPACE)
        .codePoints()
        .distinct()
        .mapToObj(Character::toString)
        .filter(vocabulary::isMember)
        .forEach(letter -> symbols.set(alphabet.add(letter)));
    return symbols;
  }

  /**
   * Returns a test of whether one of some words can be written, or if it is spelled each of its
   * letters.
   */
  public Predicate<String> canSay(List<String> words, Alphabet alphabet) {
    if (!areLetters) {
      return word -> encodings(word, alphabet).length > 0;
    }
    List<String> symbols = alphabet.names(lettersFor(words, alphabet));
    Set<String> letters = new HashSet<>(Spelling.letters(String.join("", symbols)));
    boolean haveBytes = symbols.stream().anyMatch(Characters::isByte);
    return word -> haveBytes || letters.containsAll(Spelling.letters(word));
  }
}
