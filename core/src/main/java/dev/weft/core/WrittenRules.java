package dev.weft.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * The rules that a grammar's own are instances of. For a feature grammar they are those of its
 * file, and for any other grammar its own. Immutable.
 *
 * @param <W> the type of the weights
 */
public final class WrittenRules<W> {
  private final Grammar<W> plain;
  private final Grammar<W> written;
  private final List<String> categories;
  private final IntUnaryOperator origins;

  private WrittenRules(
      Grammar<W> plain, Grammar<W> written, List<String> categories, IntUnaryOperator origins) {
    this.plain = plain;
    this.written = written;
    this.categories = categories;
    this.origins = origins;
  }

  static <W> WrittenRules<W> itself(Grammar<W> grammar) {
    return new WrittenRules<>(grammar, grammar, List.of(), rule -> rule);
  }

  /**
   * Returns a grammar that knows its written rules.
   *
   * @param categories for each written rule: see {@link #category}
   * @param origins for each rule of the plain grammar: see {@link #of}
   * @throws IllegalArgumentException if those are not as many as the rules
   */
  public static <W> Grammar<W> attach(
      Grammar<W> plain, Grammar<W> written, List<String> categories, int[] origins) {
    if (categories.size() != written.rules().size() || origins.length != plain.rules().size()) {
      throw new IllegalArgumentException("each rule needs its category, or its origin");
    }
    int[] own = origins.clone();
    return plain.knowing(
        new WrittenRules<>(plain, written, List.copyOf(categories), rule -> own[rule]));
  }

  /** Tells whether they are not simply the grammar's own. */
  public boolean areCompiled() {
    return written != plain;
  }

  /** Returns the start as it is written. */
  public String start() {
    return written.start();
  }

  /** Returns the rules, whose nonterminals are the categories as they are written. */
  public List<Rule<W>> rules() {
    return written.rules();
  }

  /**
   * Returns the written rule that a rule of the grammar is an instance of, or −1 for one that only
   * joins others, at the weight one.
   */
  public int of(int rule) {
    return origins.applyAsInt(rule);
  }

  /**
   * Returns a written rule's head without its features. The rules of one category are the choices
   * whose probabilities sum to 1.
   */
  public String category(int writtenRule) {
    return areCompiled() ? categories.get(writtenRule) : rules().get(writtenRule).head();
  }

  /** Adds up a number, such as a count, over the instances of each written rule. */
  public double[] sum(IntToDoubleFunction byRule) {
    double[] sums = new double[rules().size()];
    for (int rule = 0; rule < plain.rules().size(); rule++) {
      if (of(rule) >= 0) {
        sums[of(rule)] += byRule.applyAsDouble(rule);
      }
    }
    return sums;
  }

  /** Returns the grammar in which each written rule, and so each instance, has a new weight. */
  public Grammar<W> weighted(List<W> weights) {
    Grammar<W> instances = weighted(plain, origins, weights);
    return areCompiled()
        ? instances.knowing(
            new WrittenRules<>(
                instances, weighted(written, rule -> rule, weights), categories, origins))
        : instances;
  }

  private static <W> Grammar<W> weighted(
      Grammar<W> grammar, IntUnaryOperator origins, List<W> weights) {
    List<Rule<W>> rules = new ArrayList<>(grammar.rules());
    for (int rule = 0; rule < rules.size(); rule++) {
      if (origins.applyAsInt(rule) >= 0) {
        rules.set(rule, rules.get(rule).withWeight(weights.get(origins.applyAsInt(rule))));
      }
    }
    return Grammar.viewing(grammar.semiring(), grammar.start(), List.copyOf(rules));
  }

  /** Returns a grammar with converted weights, which knows these rules with theirs. */
  <V> Grammar<V> attachTo(Grammar<V> converted, Function<W, V> convert) {
    return converted.knowing(
        new WrittenRules<>(
            converted, written.map(converted.semiring(), convert), categories, origins));
  }
}
