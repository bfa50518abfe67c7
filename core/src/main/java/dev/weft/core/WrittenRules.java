package dev.weft.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The rules that a grammar's own are instances of. For a feature grammar they are those of its
 * file, and for any other grammar its own. An instance of several weighs their sum. Immutable.
 *
 * @param <W> the type of the weights
 */
public final class WrittenRules<W> {
  private final Grammar<W> plain;
  private final Grammar<W> written;
  private final Source source;

  /**
   * How a feature grammar was compiled.
   *
   * @param categories for each written rule: see {@link #category}
   * @param origins for each rule of the plain grammar: see {@link #of}
   * @param undefined the categories that some rule or the start asks for, and that no rule has as
   *     its head
   * @param clashing the written rules that are in no tree, since their own features never unify
   */
  public record Source(
      List<String> categories,
      IntFunction<List<Integer>> origins,
      List<String> undefined,
      List<Integer> clashing) {}

  private WrittenRules(Grammar<W> plain, Grammar<W> written, Source source) {
    this.plain = plain;
    this.written = written;
    this.source = source;
  }

  static <W> WrittenRules<W> itself(Grammar<W> grammar) {
    return new WrittenRules<>(
        grammar, grammar, new Source(List.of(), List::of, List.of(), List.of()));
  }

  /** Returns a grammar that knows its written rules. */
  public static <W> Grammar<W> attach(Grammar<W> plain, Grammar<W> written, Source source) {
    return plain.knowing(new WrittenRules<>(plain, written, source));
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
   * Returns the written rules that a rule of the grammar is an instance of. One that only joins
   * others has none, and the weight one.
   */
  public List<Integer> of(int rule) {
    return source.origins.apply(rule);
  }

  /**
   * Returns a written rule's head without its features. The rules of one category are the choices
   * whose probabilities sum to 1.
   */
  public String category(int writtenRule) {
    return areCompiled() ? source.categories.get(writtenRule) : rules().get(writtenRule).head();
  }

  /** Returns the categories that are no rule's head. Takes linear time. */
  public Set<String> withoutRules() {
    if (areCompiled()) {
      return new LinkedHashSet<>(source.undefined);
    }
    Set<String> ruleless = new LinkedHashSet<>(plain.nonterminals());
    plain.rules().forEach(rule -> ruleless.remove(rule.head()));
    return ruleless;
  }

  /** Returns the rules that are in no tree, since their own features never unify. */
  public List<Rule<W>> neverUnifying() {
    return source.clashing.stream().map(rules()::get).toList();
  }

  /**
   * Adds up the counts of each written rule's instances. An instance of several is shared among
   * them by their weights.
   */
  public List<Weight> sum(IntFunction<Weight> byRule) {
    Weight[] sums = new Weight[rules().size()];
    Arrays.fill(sums, Weight.ZERO);
    for (int rule = 0; rule < plain.rules().size(); rule++) {
      Weight count = byRule.apply(rule);
      List<Integer> origins = count.isZero() ? List.of() : of(rule);
      for (int origin : origins) {
        sums[origin] =
            sums[origin].plus(
                origins.size() == 1
                    ? count
                    : count.times(weight(written, origin)).dividedBy(weight(plain, rule)));
      }
    }
    return List.of(sums);
  }

  private static <W> Weight weight(Grammar<W> grammar, int rule) {
    return grammar.semiring().toWeight(grammar.rules().get(rule).weight());
  }

  /** Returns the grammar in which each written rule, and so each instance, has a new weight. */
  public Grammar<W> weighted(List<W> weights) {
    Grammar<W> instances = weighted(plain, source.origins, weights);
    return areCompiled()
        ? attach(instances, weighted(written, List::of, weights), source)
        : instances;
  }

  private static <W> Grammar<W> weighted(
      Grammar<W> grammar, IntFunction<List<Integer>> origins, List<W> weights) {
    List<Rule<W>> rules = new ArrayList<>(grammar.rules());
    for (int rule = 0; rule < rules.size(); rule++) {
      Optional<W> sum =
          origins.apply(rule).stream()
              .map(weights::get)
              .reduce((a, b) -> plus(grammar.semiring(), a, b));
      rules.set(rule, sum.map(rules.get(rule)::withWeight).orElse(rules.get(rule)));
    }
    return Grammar.viewing(grammar.semiring(), grammar.start(), List.copyOf(rules));
  }

  @SuppressWarnings("unchecked") // The cast follows a test of what the weights are.
  private static <W> W plus(Semiring<W> semiring, W a, W b) {
    return semiring.equals(Semirings.REAL)
        ? (W) ((Weight) a).exactlyPlus((Weight) b)
        : semiring.plus(a, b);
  }

  /**
   * Returns a grammar that knows these rules, given that it has an instance in place of each rule
   * here, and then helpers of the weight one.
   */
  public Grammar<W> attachTo(Grammar<W> longer) {
    int own = plain.rules().size();
    return !areCompiled()
        ? longer
        : attach(
            longer,
            written,
            new Source(
                source.categories,
                rule -> rule < own ? source.origins.apply(rule) : List.of(),
                source.undefined,
                source.clashing));
  }

  /** Returns a grammar with converted weights, which knows these rules with theirs. */
  <V> Grammar<V> attachTo(Grammar<V> converted, Function<W, V> convert) {
    return attach(converted, written.map(converted.semiring(), convert), source);
  }
}
