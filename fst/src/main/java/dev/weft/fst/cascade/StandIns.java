package dev.weft.fst.cascade;

import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Builds the hidden first stage that puts words in place of the terminals that stand for many:
 * {@link WordClasses#GARBAGE}, and where words are spelled, the classes of unseen words. What it
 * writes is what was meant.
 */
final class StandIns {
  private StandIns() {}

  /** Tells whether a cascade needs the stage. */
  static boolean areNeeded(CompiledGrammar<?> grammar, Cascade.Parts<?> parts) {
    return grammar.shape().terminals().find(WordClasses.GARBAGE) >= 0
        || (parts.isSpelled() && grammar.hasClasses());
  }

  /**
   * Returns the stage. On words, one class stands for all that no part of the model names. On
   * letters, the words are those that were observed.
   *
   * <p>With no such words, its first arcs read the terminals in their order, as a copier's do.
   *
   * @param isOpen whether a class that has none of those words stands for itself
   */
  static <W> WeightedMachine<W> of(
      CompiledGrammar<W> grammar,
      Cascade.Parts<W> parts,
      @Nullable List<String> observed,
      boolean isOpen) {
    Names terminals = grammar.shape().terminals();
    Names names = new Names();
    Machine.Builder result = Acceptors.chain(new int[0]);
    BiConsumer<String, String> arc =
        (from, to) -> result.arc(0, 0, names.add(from)).write(names.add(to));
    Set<String> words = new LinkedHashSet<>();
    Map<String, String> terminalOf = new LinkedHashMap<>();
    Objects.requireNonNullElse(observed, List.<String>of())
        .forEach(
            word ->
                terminalOf.put(
                    word, WordClasses.orItsClass(word, name -> terminals.find(name) >= 0)));
    for (String terminal : Accents.composed(terminals.all()).stream().distinct().toList()) {
      String word = terminal.equals(WordClasses.GARBAGE) ? WordClasses.ANY : terminal;
      if (observed == null
          || !WordClasses.isClass(word)
          || (isOpen && !terminalOf.containsValue(word))) {
        arc.accept(terminal, word);
        words.add(word);
      }
    }
    terminalOf.forEach(
        (word, terminal) -> {
          if (words.add(word) && terminals.find(terminal) >= 0) {
            arc.accept(terminal, word);
          }
        });
    if (terminals.find(WordClasses.GARBAGE) >= 0) {
      parts
          .transducers()
          .subList(0, parts.onWords())
          .forEach(
              t -> words.addAll(new TreeSet<>(Accents.composed(List.copyOf(t.inputSymbols())))));
      words.stream()
          .filter(word -> !word.equals(WordClasses.ANY))
          .forEach(word -> arc.accept(WordClasses.GARBAGE, word));
    }
    return WeightedMachine.unweighted(
        grammar.grammar().semiring(), result.build(Trace.stage(0)), names);
  }
}
