package dev.weft.tasks.text;

import com.ibm.icu.text.Normalizer2;
import dev.weft.core.Symbol;
import dev.weft.fst.Composition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The words that a model can say, by their {@link Piece#fold}ed forms. Immutable. */
final class Vocabulary {

  private static final String CLASS = "@_UNSEEN_";

  private final Map<String, List<String>> byForm = new HashMap<>();

  /** Whether it writes letters, so that its words cannot be listed. */
  final boolean isSpelled;

  /** Whether it has GARBAGE, which takes an unknown word as it is. */
  final boolean hasGarbage;

  /** Whether it has classes of unseen words, and none for capitals. */
  final boolean wantsLowerCase;

  /** The length of the longest form. */
  final int longest;

  Vocabulary(Composition<?> model) {
    isSpelled = model.transducersOnWords() < model.transducers().size();
    List<String> symbols = isSpelled ? List.of() : model.outputSymbols();
    for (String symbol : symbols) {
      if (!Symbol.isReserved(symbol)) {
        List<String> words = byForm.computeIfAbsent(Piece.fold(symbol), form -> new ArrayList<>(1));
        String word = Normalizer2.getNFCInstance().normalize(symbol);
        if (!words.contains(word)) {
          words.add(word);
        }
      }
    }
    hasGarbage = model.grammar().terminals().contains(Symbol.GARBAGE);
    boolean hasClasses = symbols.stream().anyMatch(symbol -> symbol.startsWith(CLASS));
    wantsLowerCase =
        hasClasses && symbols.stream().noneMatch(symbol -> symbol.startsWith(CLASS + "X"));
    longest = byForm.keySet().stream().mapToInt(String::length).max().orElse(0);
  }

  /** Returns the words that have a form. */
  List<String> words(String form) {
    return byForm.getOrDefault(form, List.of());
  }

  boolean has(String form) {
    return byForm.containsKey(form);
  }

  Set<String> forms() {
    return byForm.keySet();
  }
}
