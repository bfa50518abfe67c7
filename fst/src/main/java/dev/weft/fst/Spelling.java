package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Splits words into a transducer's symbols by longest match, and joins symbols into words. */
final class Spelling {
  /** The symbol between two words. */
  static final String SPACE = " ";

  /** The symbols by their first character, the longest first. */
  private final Map<Character, List<String>> symbols = new HashMap<>();

  Spelling(Transducer<?> reader) {
    reader.inputSymbols().stream()
        .filter(symbol -> !symbol.isEmpty())
        .sorted(Comparator.comparingInt(String::length).reversed())
        .forEach(
            symbol ->
                symbols.computeIfAbsent(symbol.charAt(0), c -> new ArrayList<>()).add(symbol));
  }

  /**
   * Returns a word's symbols. A character that starts none is a symbol by itself, unless it is an
   * accented letter whose accent the transducer reads as a symbol of its own.
   */
  List<String> split(String word) {
    List<String> result = new ArrayList<>();
    for (int at = 0; at < word.length(); ) {
      String match = longestAt(word, at);
      String taken = match != null ? match : Character.toString(word.codePointAt(at));
      List<String> parts = match != null ? List.of() : letters(taken);
      boolean decompose = parts.size() > 1 && longestAt(parts.get(1), 0) != null;
      result.addAll(decompose ? parts : List.of(taken));
      at += taken.length();
    }
    return result;
  }

  private @Nullable String longestAt(String word, int at) {
    for (String symbol : symbols.getOrDefault(word.charAt(at), List.of())) {
      if (word.startsWith(symbol, at)) {
        return symbol;
      }
    }
    return null;
  }

  /**
   * Returns a transducer that spells these words, with a space between them and none at the ends.
   */
  <W> Transducer<W> speller(Semiring<W> semiring, List<String> words) {
    W one = semiring.one();
    Transducer.Builder<W> result =
        Transducer.builder(semiring).initial(0, one).accepting(0, one).accepting(1, one);
    for (String word : words) {
      boolean wild = word.equals(Transducer.IDENTITY) || word.equals(Transducer.UNKNOWN);
      if (wild) {
        throw new ImpossibleException("cannot spell the wildcard " + word);
      }
      List<String> letters = split(word);
      result.arc(new Arc<>(0, 1, List.of(word), letters, one));
      letters.add(0, SPACE);
      result.arc(new Arc<>(1, 1, List.of(word), letters, one));
    }
    return result.build();
  }

  /** Returns the characters of a text, with each accent as one of its own. */
  static List<String> letters(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD)
        .codePoints()
        .mapToObj(Character::toString)
        .toList();
  }

  /** Returns the words that symbols spell. */
  static List<String> join(List<String> symbols) {
    String text = Normalizer.normalize(String.join("", symbols), Normalizer.Form.NFC);
    List<String> words = new ArrayList<>(Arrays.asList(text.split(SPACE, -1)));
    words.removeIf(String::isEmpty);
    return Collections.unmodifiableList(words);
  }
}
