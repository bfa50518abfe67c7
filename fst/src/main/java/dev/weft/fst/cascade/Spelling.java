package dev.weft.fst.cascade;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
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
public final class Spelling {
  /** The symbol between two words. */
  public static final String SPACE = " ";

  /** The symbols by their first character, the longest first. */
  private final Map<Character, List<String>> symbols = new HashMap<>();

  public Spelling(WeightedMachine<?> reader) {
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
  public List<String> split(String word) {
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
  public <W> WeightedMachine<W> speller(Semiring<W> semiring, List<String> words) {
    Names names = new Names();
    Machine.Builder result = new Machine.Builder();
    result.setInitial(0, true);
    result.setFinal(0, true);
    result.setFinal(1, true);
    for (String word : words) {
      boolean wild = word.equals(Stage.IDENTITY) || word.equals(Stage.UNKNOWN);
      if (wild) {
        throw new ImpossibleException("cannot spell the wildcard " + word);
      }
      int input = names.add(word);
      int[] letters = split(word).stream().mapToInt(names::add).toArray();
      Arrays.stream(letters).forEach(result.arc(0, 1, input)::write);
      Arrays.stream(letters).forEach(result.arc(1, 1, input).write(names.add(SPACE))::write);
    }
    return WeightedMachine.unweighted(semiring, result.build(Trace.stage(0)), names);
  }

  /** Returns the characters of a text, with each accent as one of its own. */
  public static List<String> letters(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD)
        .codePoints()
        .mapToObj(Character::toString)
        .toList();
  }

  /** Returns a word with its accents composed, as the readers have them. */
  public static String composed(String word) {
    return Normalizer.normalize(word, Normalizer.Form.NFC);
  }

  public static List<String> composed(List<String> words) {
    return words.stream().map(Spelling::composed).toList();
  }

  /** Returns the words that symbols spell. */
  public static List<String> join(List<String> symbols) {
    String text = Normalizer.normalize(String.join("", symbols), Normalizer.Form.NFC);
    List<String> words = new ArrayList<>(Arrays.asList(text.split(SPACE, -1)));
    words.removeIf(String::isEmpty);
    return Collections.unmodifiableList(words);
  }
}
