package dev.weft.fst.cascade;

import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The symbols that a cascade's last stage can write, and how heard words map to them. Immutable.
 */
public final class Outputs {
  private final Names alphabet;
  private final BitSet symbols;
  private final boolean spelled;
  private final boolean hasClasses;

  /** By word with composed accents: the outputs that are other encodings of it. */
  private final Map<String, List<Integer>> otherEncodings = new HashMap<>();

  /** Takes some symbols, and adds to the alphabet the composed form of each. */
  Outputs(Names alphabet, BitSet symbols, boolean spelled, boolean hasClasses) {
    this.alphabet = alphabet;
    this.symbols = symbols;
    this.spelled = spelled;
    this.hasClasses = hasClasses;
    for (int symbol : symbols()) {
      if (!Accents.isComposed(alphabet.name(symbol))) {
        otherEncodings
            .computeIfAbsent(Accents.composed(alphabet.name(symbol)), word -> new ArrayList<>())
            .add(symbol);
      }
    }
    otherEncodings.keySet().stream().sorted().forEach(alphabet::add);
  }

  public int[] symbols() {
    return symbols.stream().toArray();
  }

  public List<String> names() {
    return symbols.stream().mapToObj(alphabet::name).toList();
  }

  /** Tells whether they are letters, and some are bytes of UTF-8. */
  public boolean haveBytes() {
    return spelled && symbols.stream().anyMatch(s -> Characters.isByte(alphabet.name(s)));
  }

  /** Tells whether some output does not have its accents composed. */
  public boolean haveOtherEncodings() {
    return !otherEncodings.isEmpty();
  }

  /** Returns the outputs that are other encodings of a word. */
  List<Integer> otherEncodings(String word) {
    return otherEncodings.getOrDefault(word, List.of());
  }

  /** Returns the symbol that is an output with its accents composed. */
  int composed(int output) {
    return haveOtherEncodings() ? alphabet.find(Accents.composed(alphabet.name(output))) : output;
  }

  /** Returns some words with each that is no output as its class, if that is one. */
  public List<String> hearing(List<String> words) {
    return spelled || !hasClasses ? words : words.stream().map(this::hearing).toList();
  }

  String hearing(String word) {
    return spelled || !hasClasses ? word : WordClasses.orItsClass(word, this::has);
  }

  /**
   * Returns the outputs that a word is heard as: it or its class, in each encoding. One may be -1.
   */
  Stream<Integer> heardAs(String word) {
    String heard = hearing(word);
    return Stream.concat(Stream.of(alphabet.find(heard)), otherEncodings(heard).stream());
  }

  boolean has(String word) {
    return otherEncodings.containsKey(word)
        || (alphabet.find(word) >= 0 && symbols.get(alphabet.find(word)));
  }

  /** Returns a test of whether a word can be written, or if it is spelled each of its letters. */
  Predicate<String> canSay() {
    if (!spelled || haveBytes()) {
      return word -> spelled || has(hearing(word));
    }
    Set<String> letters = new HashSet<>(Spelling.letters(String.join("", names())));
    return word -> letters.containsAll(Spelling.letters(word));
  }
}
