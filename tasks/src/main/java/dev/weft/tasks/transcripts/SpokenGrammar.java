package dev.weft.tasks.transcripts;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.tasks.text.Piece;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns a grammar of written sentences into one of their words as they are said: in lower case, and
 * without punctuation and fillers. A transcript's capitals and commas follow other rules than a
 * treebank's.
 */
final class SpokenGrammar {
  private static final Pattern MARK = Pattern.compile("[\\p{P}`&&[^&%#@/*]]+|-[LR][RSC]B-");

  /**
   * A category is punctuation if so much of its weight is. The rest is what an induced grammar
   * keeps for unseen words.
   */
  private static final double MOSTLY = 0.9;

  private SpokenGrammar() {}

  /**
   * Returns that grammar. It also has the {@link Sign}s, in a rule that no sentence uses: otherwise
   * they could be meant, as unseen words.
   */
  static Grammar<Weight> of(Grammar<Weight> grammar, Language language) {
    Set<Symbol> marks = marks(grammar, language);
    Map<Map.Entry<String, List<Symbol>>, Weight> rules = new LinkedHashMap<>();
    for (Rule<Weight> rule : grammar.rules()) {
      boolean isLexical = rule.body().size() == 1 && rule.body().get(0).isTerminal();
      if (!marks.contains(Symbol.nonterminal(rule.head()))
          && !(isLexical && marks.containsAll(rule.body()))) {
        List<Symbol> body =
            rule.body().stream()
                .filter(symbol -> !marks.contains(symbol))
                .map(SpokenGrammar::spoken)
                .toList();
        rules.merge(Map.entry(rule.head(), body), rule.weight(), Weight::plus);
      }
    }
    rules.put(
        Map.entry(
            "@_SIGNS_@",
            Arrays.stream(Sign.values())
                .map(sign -> Symbol.terminal(sign.word(language)))
                .toList()),
        Weight.ONE);
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, grammar.start());
    rules.forEach(
        (sides, weight) -> result.rule(new Rule<>(sides.getKey(), sides.getValue(), weight)));
    return result.build();
  }

  private static Symbol spoken(Symbol symbol) {
    return symbol.isTerminal() && !Symbol.isReserved(symbol.name())
        ? Symbol.terminal(symbol.name().toLowerCase(Locale.ROOT).replace('’', '\''))
        : symbol;
  }

  /** Returns the marks and the fillers, and the categories that write only those. */
  private static Set<Symbol> marks(Grammar<Weight> grammar, Language language) {
    Set<Symbol> marks =
        grammar.terminals().stream()
            .filter(MARK.asMatchPredicate().or(word -> language.fillers.contains(Piece.fold(word))))
            .map(Symbol::terminal)
            .collect(Collectors.toCollection(HashSet::new));
    for (int known = 0; marks.size() > known; ) {
      known = marks.size();
      Map<String, Double> balance = new HashMap<>();
      for (Rule<Weight> rule : grammar.rules()) {
        boolean isMark = !rule.body().isEmpty() && marks.containsAll(rule.body());
        balance.merge(
            rule.head(), rule.weight().probability() * ((isMark ? 1 : 0) - MOSTLY), Double::sum);
      }
      balance.forEach(
          (head, excess) -> {
            if (excess > 0) {
              marks.add(Symbol.nonterminal(head));
            }
          });
    }
    return marks;
  }
}
