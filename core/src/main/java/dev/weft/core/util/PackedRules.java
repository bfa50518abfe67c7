package dev.weft.core.util;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;

/**
 * Rules as ints, for {@link Grammar#viewing}: there is no object for a rule until one is asked for.
 * Safe to share once nothing more is added.
 *
 * @param <W> the type of the weights
 */
public final class PackedRules<W> extends AbstractList<Rule<W>> implements RandomAccess {
  /** The distinct symbols, by number. */
  private final List<Symbol> symbols;

  private final IntArrayList heads = new IntArrayList();

  /** The body of rule r is {@code bodies[first[r]]} up to {@code bodies[first[r + 1]]}. */
  private final IntArrayList first = IntArrayList.from(0);

  private final IntArrayList bodies = new IntArrayList();
  private final List<W> weights = new ArrayList<>();

  /** Starts on a list of distinct symbols, which may still grow. */
  public PackedRules(List<Symbol> symbols) {
    this.symbols = symbols;
  }

  /** Returns a grammar's rules, packed if they are not yet. */
  public static <W> PackedRules<W> of(Grammar<W> grammar) {
    if (grammar.rules() instanceof PackedRules<W> packed) {
      return packed;
    }
    Numbering symbols = new Numbering();
    PackedRules<W> packed = new PackedRules<>(symbols.all);
    IntArrayList body = new IntArrayList();
    for (Rule<W> rule : grammar.rules()) {
      int head = symbols.of(rule.head(), false);
      body.elementsCount = 0;
      rule.body().forEach(symbol -> body.add(symbols.of(symbol.name(), symbol.isTerminal())));
      packed.add(head, body, rule.weight());
    }
    return packed;
  }

  /** Numbers symbols from 0 in order of first use. */
  public static final class Numbering {
    public final List<Symbol> all = new ArrayList<>();
    private final Map<String, Integer> terminals = new HashMap<>();
    private final Map<String, Integer> nonterminals = new HashMap<>();

    public int of(String name, boolean isTerminal) {
      Map<String, Integer> known = isTerminal ? terminals : nonterminals;
      Integer number = known.get(name);
      if (number != null) {
        return number;
      }
      known.put(name, all.size());
      all.add(new Symbol(name, isTerminal));
      return all.size() - 1;
    }
  }

  /** Adds a rule, given the numbers of its symbols. */
  public void add(int head, IntArrayList body, W weight) {
    heads.add(head);
    bodies.add(body.buffer, 0, body.size());
    first.add(bodies.size());
    weights.add(weight);
  }

  public List<Symbol> symbols() {
    return Collections.unmodifiableList(symbols);
  }

  public Symbol symbol(int number) {
    return symbols.get(number);
  }

  public int head(int rule) {
    return heads.buffer[rule];
  }

  public int length(int rule) {
    return first.buffer[rule + 1] - first.buffer[rule];
  }

  /** Returns the number of the symbol at a place in a rule's body. */
  public int body(int rule, int place) {
    return bodies.buffer[first.buffer[rule] + place];
  }

  public W weight(int rule) {
    return weights.get(rule);
  }

  @Override
  public int size() {
    return heads.size();
  }

  @Override
  public Rule<W> get(int rule) {
    W weight = weights.get(rule);
    Symbol[] body = new Symbol[length(rule)];
    for (int i = 0; i < body.length; i++) {
      body[i] = symbols.get(body(rule, i));
    }
    return new Rule<>(symbols.get(head(rule)).name(), List.of(body), weight);
  }
}
