package dev.weft.core.transform;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Rule;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.WrittenRules;
import dev.weft.core.forest.Forest;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.solve.BestCosts;
import dev.weft.core.solve.RealSums;
import dev.weft.core.util.SeenWords;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** Operations that make one grammar from another. */
public final class Grammars {
  /** A longer number is taken to be rounded. */
  private static final int LONGEST_EXACT = 14;

  private Grammars() {}

  /**
   * Returns the grammar of the rules that occur in some derivation. If it has GARBAGE or classes of
   * unseen words, and loses terminals, one rule more lists those. Takes linear time.
   */
  public static <W> Grammar<W> trim(Grammar<W> grammar) {
    Grammar.Builder<W> result = Grammar.builder(grammar.semiring(), grammar.start());
    usefulRules(grammar).stream().forEach(r -> result.rule(grammar.rules().get(r)));
    return keepingSets(result, grammar);
  }

  private static <W> Grammar<W> keepingSets(Grammar.Builder<W> result, Grammar<W> source) {
    Grammar<W> plain = result.build();
    return SeenWords.rule(plain.terminals(), () -> SeenWords.of(source), source.semiring().one())
        .map(rule -> result.rule(rule).build())
        .orElse(plain);
  }

  /** Returns the places of the rules that occur in some derivation. Takes linear time. */
  public static BitSet usefulRules(Grammar<?> grammar) {
    return new IntGrammar(grammar).usefulRules();
  }

  /** Returns the terminals that some sentence has, which with GARBAGE is all. Takes linear time. */
  public static Set<String> wordsOfSentences(Grammar<?> grammar) {
    Set<String> words =
        usefulRules(grammar).stream()
            .boxed()
            .flatMap(rule -> grammar.rules().get(rule).body().stream())
            .filter(Symbol::isTerminal)
            .map(Symbol::name)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    return words.contains(Symbol.GARBAGE) ? new LinkedHashSet<>(grammar.terminals()) : words;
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
    return rescaled(
        grammar,
        Semirings.REAL,
        (forest, weights) -> {
          RealSums sums = new RealSums(forest, weights);
          IntStream.range(0, forest.nodes()).forEach(sums::requireShares);
          return sums::sum;
        });
  }

  /**
   * Does as {@link #normalize} does with the best derivations in place of the sums, so each head's
   * greatest weight is 1. It needs no finite total.
   *
   * @throws DivergenceException if there is no best derivation
   */
  public static Grammar<Weight> normalizeByBest(Grammar<Weight> grammar) {
    return rescaled(
        grammar,
        Semirings.VITERBI,
        (forest, weights) -> {
          BestCosts best = new BestCosts(forest, weights);
          return node -> Weight.ofCost(best.cost(node));
        });
  }

  /** Gives A → α the weight w · inside(α) / inside(A), given a way to find the inside weights. */
  private static Grammar<Weight> rescaled(
      Grammar<Weight> grammar,
      Semiring<Weight> semiring,
      BiFunction<Forest, IntFunction<Weight>, IntFunction<Weight>> solver) {
    List<Rule<Weight>> rules = grammar.rules();
    IntGrammar shape = new IntGrammar(grammar);
    Forest forest = shape.forest();
    IntFunction<Weight> inside =
        solver.apply(
            forest, label -> label < rules.size() ? rules.get(label).weight() : Weight.ONE);
    Weight[] masses = new Weight[rules.size()];
    Weight[] totals = new Weight[shape.nonterminals().size()];
    Arrays.fill(totals, Weight.ZERO);
    for (int e = 0; e < forest.edges(); e++) {
      int r = forest.label(e);
      if (r >= 0 && r < rules.size()) {
        masses[r] = rules.get(r).weight();
        for (int tail : new int[] {forest.left(e), forest.right(e)}) {
          masses[r] = tail < 0 ? masses[r] : masses[r].times(inside.apply(tail));
        }
        totals[shape.head(r)] = semiring.plus(totals[shape.head(r)], masses[r]);
      }
    }
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, grammar.start());
    for (int r = 0; r < masses.length; r++) {
      if (masses[r] != null) {
        result.rule(rules.get(r).withWeight(masses[r].dividedBy(totals[shape.head(r)])));
      }
    }
    return keepingSets(result, grammar);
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
