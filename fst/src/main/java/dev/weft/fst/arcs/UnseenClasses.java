package dev.weft.fst.arcs;

import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Names;
import dev.weft.core.util.SeenWords;
import dev.weft.core.util.WordClasses;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A grammar's classes of unseen words. A word is unseen if it is no terminal, and then it is in the
 * narrowest class that the grammar has for it. Immutable.
 */
public final class UnseenClasses {
  /** Those of a grammar that has none. */
  public static final UnseenClasses NONE = new UnseenClasses(Set.of());

  /** The terminals with their accents composed, or nothing if none of them is a class. */
  private final Set<String> terminals;

  private UnseenClasses(Set<String> terminals) {
    this.terminals = terminals;
  }

  /** GARBAGE is any terminal or any unseen word, so it brings the widest class with it. */
  public static UnseenClasses of(Names terminals) {
    boolean garbage = terminals.find(Symbol.GARBAGE) >= 0;
    if (!garbage && terminals.all().stream().noneMatch(WordClasses::isClass)) {
      return NONE;
    }
    Set<String> all = new HashSet<>(Accents.composed(terminals.all()));
    if (garbage) {
      all.add(Symbol.UNSEEN);
    }
    return new UnseenClasses(all);
  }

  /** Returns those of a grammar, by its {@link SeenWords}. */
  public static UnseenClasses of(Grammar<?> grammar, IntGrammar shape) {
    if (shape.nonterminals().find(SeenWords.HEAD) < 0) {
      return of(shape.terminals());
    }
    Names seen = new Names();
    SeenWords.of(grammar).forEach(seen::add);
    return of(seen);
  }

  public boolean isEmpty() {
    return terminals.isEmpty();
  }

  public boolean isClass(String symbol) {
    return !isEmpty() && WordClasses.isClass(symbol) && terminals.contains(symbol);
  }

  /**
   * Returns the class that writes a word, if any. It writes each just once, with composed accents.
   */
  public @Nullable String writing(String word) {
    return Accents.isComposed(word) ? of(word) : null;
  }

  /** Returns the class that a word is in, if any. A reserved name is no word. */
  public @Nullable String of(String word) {
    if (isEmpty() || Symbol.isReserved(word)) {
      return null;
    }
    String composed = Accents.composed(word);
    String found = WordClasses.orItsClass(composed, terminals::contains);
    return found.equals(composed) ? null : found;
  }
}
