package dev.weft.fst.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.solve.RealSums;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Removes the nonterminals that yield only the empty string, keeping each string's weight. */
final class SilentNonterminals {
  private SilentNonterminals() {}

  /**
   * Multiplies each such nonterminal's sum into the rules that use it. The grammar must be trim.
   */
  static Grammar<Weight> sumOut(Grammar<Weight> grammar) {
    IntGrammar shape = new IntGrammar(grammar);
    Forest forest = shape.forest();
    BitSet audible = forest.nodesAbove(label -> label >= shape.rules());
    Predicate<String> silent =
        name -> !audible.get(forest.nodeBuiltAs(shape.nonterminals().find(name)));
    Grammar.Builder<Weight> silentPart = Grammar.builder(Semirings.REAL, grammar.start());
    grammar.rules().stream().filter(rule -> silent.test(rule.head())).forEach(silentPart::rule);
    Function<String, Weight> sums = sums(silentPart.build());
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, grammar.start());
    if (silent.test(grammar.start())) {
      return result.rule(grammar.start(), sums.apply(grammar.start())).build();
    }
    for (Rule<Weight> rule : grammar.rules()) {
      if (!silent.test(rule.head())) {
        Map<Boolean, List<Symbol>> parts =
            rule.body().stream()
                .collect(Collectors.partitioningBy(s -> !s.isTerminal() && silent.test(s.name())));
        Weight weight =
            parts.getOrDefault(true, List.of()).stream()
                .map(s -> sums.apply(s.name()))
                .reduce(rule.weight(), Weight::times);
        result.rule(new Rule<>(rule.head(), parts.getOrDefault(false, List.of()), weight));
      }
    }
    return result.build();
  }

  private static Function<String, Weight> sums(Grammar<Weight> grammar) {
    IntGrammar shape = new IntGrammar(grammar);
    Forest forest = shape.forest(-1, terminal -> false);
    RealSums sums = new RealSums(forest, rule -> grammar.rules().get(rule).weight());
    return name -> sums.sum(forest.nodeBuiltAs(shape.nonterminals().find(name)));
  }
}
