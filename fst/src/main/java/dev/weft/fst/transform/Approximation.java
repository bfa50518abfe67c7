package dev.weft.fst.transform;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.solve.Expectations;
import dev.weft.core.solve.RealSums;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.transform.Grammars;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/**
 * Makes some sets of nonterminals right-linear (Mohri and Nederhof 2001). Each member A gets a
 * partner A′ for what follows it, and a rule A → α₀ B₁ α₁ … Bₘ αₘ with members B becomes
 *
 * <pre>A → α₀ B₁,  B₁′ → α₁ B₂,  …,  Bₘ′ → αₘ A′.</pre>
 *
 * <p>A member that is used from outside the set also has A′ → ε. So a member forgets its caller.
 * The first rule keeps its weight. The rules of each B′ share the weight 1, in proportion to the
 * expected counts of the rules that they come from, or if those are not finite to their weights.
 */
final class Approximation {
  private final Grammar<Weight> grammar;
  private final IntGrammar shape;
  private final IntUnaryOperator setOf;
  private final Grammar.Builder<Weight> result;

  /** The partners' rules with their counts, each head and body once. */
  private final Map<Rule<Weight>, Weight> partners = new LinkedHashMap<>();

  private Approximation(Grammar<Weight> grammar, IntGrammar shape, IntUnaryOperator setOf) {
    this.grammar = grammar;
    this.shape = shape;
    this.setOf = setOf;
    result = Grammar.builder(Semirings.REAL, grammar.start());
  }

  /** Takes a trim grammar, and the set of each nonterminal, or -1 if it is to stay as it is. */
  static Grammar<Weight> of(Grammar<Weight> grammar, IntGrammar shape, IntUnaryOperator setOf) {
    return new Approximation(grammar, shape, setOf).build();
  }

  private Grammar<Weight> build() {
    IntFunction<Weight> counts = counts();
    if (isChanged(0)) {
      follow(0, List.of(), Weight.ONE);
    }
    for (int rule = 0; rule < shape.rules(); rule++) {
      split(rule, counts.apply(rule));
    }
    Grammar.Builder<Weight> counted = Grammar.builder(Semirings.REAL, grammar.start());
    partners.forEach((rule, count) -> counted.rule(rule.withWeight(count)));
    Grammars.relative(counted.build()).rules().forEach(result::rule);
    return result.build();
  }

  private IntFunction<Weight> counts() {
    IntFunction<Weight> weights =
        r -> r < shape.rules() ? grammar.rules().get(r).weight() : Weight.ONE;
    try {
      RealSums sums = new RealSums(shape.forest(), weights);
      WeightArray counts =
          Expectations.of(sums, shape.rules() + shape.terminals().size(), r -> r < shape.rules());
      return rule -> counts.isZero(rule) ? Weight.of(Double.MIN_NORMAL) : counts.get(rule);
    } catch (DivergenceException | LimitException unknown) {
      return weights;
    }
  }

  private boolean isChanged(int symbol) {
    return symbol >= 0 && setOf.applyAsInt(symbol) >= 0;
  }

  private void split(int number, Weight count) {
    Rule<Weight> rule = grammar.rules().get(number);
    int head = shape.head(number);
    int after = -1; // The last member so far.
    List<Symbol> piece = new ArrayList<>();
    for (int i = 0; i <= shape.length(number); i++) {
      boolean isEnd = i == shape.length(number);
      int symbol = isEnd ? head : shape.symbol(number, i);
      if (!isEnd || isChanged(head)) {
        piece.add(isEnd ? partner(head) : rule.body().get(i));
      }
      if (isEnd || (isChanged(symbol) && setOf.applyAsInt(symbol) == setOf.applyAsInt(head))) {
        if (after < 0) {
          result.rule(new Rule<>(rule.head(), piece, rule.weight()));
        } else {
          follow(after, piece, count);
        }
        after = symbol;
        piece = new ArrayList<>();
      } else if (isChanged(symbol)) {
        follow(symbol, List.of(), count);
      }
    }
  }

  /** Adds to a rule of a member's partner. A′ → A′ would change nothing. */
  private void follow(int member, List<Symbol> body, Weight count) {
    if (!body.equals(List.of(partner(member)))) {
      partners.merge(new Rule<>(partner(member).name(), body, Weight.ONE), count, Weight::plus);
    }
  }

  private Symbol partner(int member) {
    return Symbol.nonterminal("@_AFTER_" + member + "_@");
  }
}
