package dev.weft.core.util;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The terminals that decide what a grammar's classes of unseen words hold. A grammar that is made
 * from another may have fewer terminals, or more. It then lists the other's in a rule for {@link
 * #HEAD}, which no sentence uses, so that each class keeps its words.
 */
public final class SeenWords {
  public static final String HEAD = "_SEEN_WORDS_";

  private SeenWords() {}

  /** Returns those of a grammar. */
  public static <W> Set<String> of(Grammar<W> grammar) {
    Set<String> all = new LinkedHashSet<>();
    Set<String> listed = new LinkedHashSet<>();
    W zero = grammar.semiring().zero();
    for (Rule<W> rule : grammar.rules()) {
      if (!rule.weight().equals(zero)) {
        rule.body().stream()
            .filter(Symbol::isTerminal)
            .map(Symbol::name)
            .forEach((rule.head().equals(HEAD) ? listed : all)::add);
      }
    }
    return listed.isEmpty() ? all : listed;
  }

  /**
   * Returns the rule that a grammar with some terminals needs, if its sets are to stay as they
   * were.
   */
  public static <W> Optional<Rule<W>> rule(
      Set<String> terminals, Supplier<Set<String>> seen, W one) {
    if (terminals.stream().noneMatch(WordClasses::isSet)) {
      return Optional.empty();
    }
    return Optional.of(seen.get())
        .filter(words -> !words.equals(terminals))
        .map(words -> new Rule<>(HEAD, words.stream().map(Symbol::terminal).toList(), one));
  }
}
