package dev.weft.core.transform;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.WrittenRules;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.solve.RealSums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Operations that make one grammar from another. */
public final class Grammars {
  /** A longer number is taken to be rounded. */
  private static final int LONGEST_EXACT = 14;

  private Grammars() {}

  /** Returns the grammar of the rules that occur in some derivation. Takes linear time. */
  public static <W> Grammar<W> trim(Grammar<W> grammar) {
    Grammar.Builder<W> result = Grammar.builder(grammar.semiring(), grammar.start());
    new IntGrammar(grammar)
        .usefulRules().stream().forEach(r -> result.rule(grammar.rules().get(r)));
    return result.build();
  }

  /** Tells whether some nonterminal occurs inside itself in a derivation. Takes linear time. */
  public static boolean isRecursive(Grammar<?> grammar) {
    return new IntGrammar(grammar).forest().isCyclic();
  }

  /**
   * Returns a proper PCFG: the useful rules in their order, rescaled so that each head's rules sum
   * to 1 and each derivation keeps its share of the total. Costs as much as the total does.
   *
   * @throws DivergenceException if the total has no finite value
   * @throws LimitException if the total cannot be computed precisely enough
   */
  public static Grammar<Weight> normalize(Grammar<Weight> grammar) {
    List<Rule<Weight>> rules = grammar.rules();
    IntGrammar shape = new IntGrammar(grammar);
    Forest forest = shape.forest();
    RealSums sums =
        new RealSums(
            forest, label -> label < rules.size() ? rules.get(label).weight() : Weight.ONE);
    IntStream.range(0, forest.nodes()).forEach(sums::requireShares);
    Weight[] masses = new Weight[rules.size()];
    Weight[] totals = new Weight[shape.nonterminals().size()];
    Arrays.fill(totals, Weight.ZERO);
    for (int e = 0; e < forest.edges(); e++) {
      int r = forest.label(e);
      if (r >= 0 && r < rules.size()) {
        masses[r] = rules.get(r).weight();
        for (int tail : new int[] {forest.left(e), forest.right(e)}) {
          masses[r] = tail < 0 ? masses[r] : masses[r].times(sums.sum(tail));
        }
        totals[shape.head(r)] = totals[shape.head(r)].plus(masses[r]);
      }
    }
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, grammar.start());
    for (int r = 0; r < masses.length; r++) {
      if (masses[r] != null) {
        result.rule(rules.get(r).withWeight(masses[r].dividedBy(totals[shape.head(r)])));
      }
    }
    return result.build();
  }

  /**
   * Returns the same rules, rescaled so that each head's sum to 1, or stay 0. Unlike {@link
   * #normalize}, it changes the shares of derivations and needs no finite total. Short decimals and
   * fractions stay exact. Takes linear time.
   */
  public static Grammar<Weight> relative(Grammar<Weight> grammar) {
    WrittenRules<Weight> written = grammar.written();
    List<Weight> weights = new ArrayList<>(written.rules().stream().map(Rule::weight).toList());
    Map<String, List<Integer>> byHead =
        IntStream.range(0, weights.size())
            .boxed()
            .collect(Collectors.groupingBy(written::category));
    for (List<Integer> rules : byHead.values()) {
      UnaryOperator<Weight> share = share(rules.stream().map(weights::get).toList());
      rules.stream()
          .filter(rule -> !weights.get(rule).isZero())
          .forEach(rule -> weights.set(rule, share.apply(weights.get(rule))));
    }
    return written.weighted(weights);
  }

  private static UnaryOperator<Weight> share(List<Weight> weights) {
    boolean exact =
        weights.stream()
            .allMatch(
                w ->
                    w.literal().orElse("e").length() <= LONGEST_EXACT
                        && !w.literal().orElse("e").matches(".*[eE].*"));
    BigFraction sum = BigFraction.ZERO;
    for (int i = 0; exact && i < weights.size(); i++) {
      sum = sum.add(weights.get(i).toFraction());
      exact = sum.getDenominator().bitLength() < Long.SIZE;
    }
    if (exact) {
      BigFraction total = sum;
      return weight -> Weight.parse(weight.toFraction().divide(total).toString().replace(" ", ""));
    }
    Weight total = weights.stream().reduce(Weight.ZERO, Weight::plus);
    return weight -> weight.dividedBy(total);
  }
}
