package dev.weft.fst.generator;

import dev.weft.core.Symbol;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Paths;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The forms that a generator is run on for a grammar's terminals. GARBAGE never reaches it, but its
 * class of unseen words does. A generator that lists an unseen word names it, as an arc would.
 */
public final class Forms {
  private static final int MOST_PATHS = 500_000;

  private Forms() {}

  private static String form(String terminal) {
    return terminal.equals(Symbol.GARBAGE) ? Symbol.UNSEEN : terminal;
  }

  /** An arc reads each encoding of its form, so only the first of them is one. */
  public static List<String> of(Collection<String> terminals) {
    if (terminals instanceof Set
        && !terminals.contains(Symbol.GARBAGE)
        && terminals.stream().allMatch(Accents::isComposed)) {
      return List.copyOf(terminals);
    }
    Set<String> seen = new HashSet<>();
    return terminals.stream()
        .map(Forms::form)
        .filter(form -> seen.add(Accents.composed(form)))
        .toList();
  }

  /** Returns the terminals that have one of some forms. */
  public static List<String> terminals(Collection<String> all, Stream<String> forms) {
    Set<String> names = forms.map(Accents::composed).collect(Collectors.toSet());
    return names.isEmpty()
        ? List.of()
        : all.stream()
            .filter(terminal -> names.contains(Accents.composed(form(terminal))))
            .distinct()
            .toList();
  }

  /**
   * Returns the unseen words that a generator lists, each with its class among some forms. One with
   * a cycle, a wildcard or too many paths lists none.
   */
  public static Map<String, String> unseen(List<String> forms, WeightedMachine<?> generator) {
    if (forms.stream().noneMatch(WordClasses::isClass) || !isList(generator)) {
      return Map.of();
    }
    Names names = new Names();
    forms.forEach(names::add);
    UnseenClasses classes = UnseenClasses.of(names);
    Map<String, String> listed = new LinkedHashMap<>();
    Paths.visit(
        generator.inverted().trimmed(),
        (end, symbols, weight) -> {
          List<String> letters =
              symbols.stream().filter(s -> !generator.obeysFlags() || !Flags.isFlag(s)).toList();
          String word = String.join(Spelling.SPACE, Spelling.join(letters));
          String itsClass = word.isEmpty() ? null : classes.of(word);
          if (itsClass != null) {
            listed.put(word, itsClass);
          }
        },
        state -> new IllegalStateException("a list has no cycle"));
    return listed;
  }

  /**
   * Tells whether a form is a class of unseen words, whose name a wildcard would take for letters.
   */
  static boolean lacksLetters(String form, WeightedMachine<?> generator) {
    return WordClasses.isClass(form) && generator.symbols().find(form) < 0 && generator.readsAny();
  }

  /** Tells whether a generator's words can be listed, so that a class of unseen words has them. */
  public static boolean isList(WeightedMachine<?> generator) {
    return generator.symbols().all().stream().noneMatch(generator::isOpen)
        && Paths.count(Rewrites.trim(generator.machine())) <= MOST_PATHS;
  }
}
