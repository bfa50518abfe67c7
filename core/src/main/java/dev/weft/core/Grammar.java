package dev.weft.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A weighted context-free grammar. Immutable, and safe to share between threads.
 *
 * <p>The rules are a list, so two equal rules are two. They may be empty, unary, cyclic or long. A
 * nonterminal need not have rules, not even the start symbol.
 *
 * @param <W> the type of the weights
 */
public final class Grammar<W> {
  private final Semiring<W> semiring;
  private final String start;
  private final List<Rule<W>> rules;

  private final @Nullable WrittenRules<W> written;
  private volatile @Nullable Set<String> terminals;

  private Grammar(
      Semiring<W> semiring, String start, List<Rule<W>> rules, @Nullable WrittenRules<W> written) {
    this.written = written;
    this.semiring = semiring;
    this.start = start;
    this.rules = rules;
  }

  /**
   * Returns a grammar that keeps a list of rules without copying it, as a view that makes each rule
   * on demand needs. The list must be unmodifiable, and never change.
   */
  public static <W> Grammar<W> viewing(Semiring<W> semiring, String start, List<Rule<W>> rules) {
    return new Grammar<>(semiring, start, rules, null);
  }

  /** Starts a grammar with this start symbol and no rules. */
  public static <W> Builder<W> builder(Semiring<W> semiring, String start) {
    return new Builder<>(semiring, start);
  }

  /** Returns the semiring of the weights. */
  public Semiring<W> semiring() {
    return semiring;
  }

  /** Returns the start symbol. */
  public String start() {
    return start;
  }

  /** Returns the rules, in the order they were added. */
  public List<Rule<W>> rules() {
    return rules;
  }

  /** Returns the rules as their author wrote them, which differ for a feature grammar. */
  public WrittenRules<W> written() {
    return written != null ? written : WrittenRules.itself(this);
  }

  Grammar<W> knowing(WrittenRules<W> source) {
    return new Grammar<>(semiring, start, rules, source);
  }

  /** Returns the terminals in order of first use. Takes linear time. */
  public Set<String> terminals() {
    Set<String> known = terminals;
    if (known == null) {
      known = findTerminals();
      terminals = known;
    }
    return known;
  }

  private Set<String> findTerminals() {
    Set<String> names = new LinkedHashSet<>();
    rules.forEach(rule -> addNames(rule, true, names));
    return Collections.unmodifiableSet(names);
  }

  /** Returns the nonterminals in order of first use, the start symbol first. Takes linear time. */
  public Set<String> nonterminals() {
    Set<String> names = new LinkedHashSet<>(List.of(start));
    for (Rule<W> rule : rules) {
      names.add(rule.head());
      addNames(rule, false, names);
    }
    return Collections.unmodifiableSet(names);
  }

  private static void addNames(Rule<?> rule, boolean terminal, Set<String> names) {
    for (Symbol symbol : rule.body()) {
      if (symbol.isTerminal() == terminal) {
        names.add(symbol.name());
      }
    }
  }

  /** Returns the same rules with each weight converted to another semiring. Takes linear time. */
  public <V> Grammar<V> map(Semiring<V> target, Function<W, V> convert) {
    List<Rule<V>> converted = new ArrayList<>(rules.size());
    rules.forEach(rule -> converted.add(rule.withWeight(convert.apply(rule.weight()))));
    Grammar<V> result = viewing(target, start, List.copyOf(converted));
    return written == null ? result : written.attachTo(result, convert);
  }

  /** Returns the start symbol and the number of rules. */
  @Override
  public String toString() {
    return "Grammar[start=" + start + ", rules=" + rules.size() + "]";
  }

  /**
   * Collects the rules of a grammar. Not safe to share between threads.
   *
   * @param <W> the type of the weights
   */
  public static final class Builder<W> {
    private final Semiring<W> semiring;
    private final String start;
    private final List<Rule<W>> rules = new ArrayList<>();

    private Builder(Semiring<W> semiring, String start) {
      this.semiring = semiring;
      this.start = start;
    }

    /** Adds the rule {@code head → body}. */
    public Builder<W> rule(String head, W weight, Symbol... body) {
      return rule(new Rule<>(head, List.of(body), weight));
    }

    /** Adds a rule. */
    public Builder<W> rule(Rule<W> rule) {
      rules.add(rule);
      return this;
    }

    /** Returns the grammar of the rules so far. Takes linear time. */
    public Grammar<W> build() {
      return viewing(semiring, start, List.copyOf(rules));
    }
  }
}
