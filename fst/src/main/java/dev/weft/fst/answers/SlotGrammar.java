package dev.weft.fst.answers;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntStack;
import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Names;
import dev.weft.core.util.PartNames;
import dev.weft.fst.cascade.CompiledGrammar;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * A grammar with a rule of its own for each slot: A → x y {t} z becomes A → x B z and B → y {t}. In
 * a derivation, B's rule then opens the slot and the tag's rule closes it. Immutable.
 *
 * @param <W> the type of the weights
 */
final class SlotGrammar<W> {
  static final int NONE = -1;

  final CompiledGrammar<W> compiled;
  final Names tags = new Names();

  /** The terminals that can stand outside each slot. */
  final BitSet outside = new BitSet();

  private final Grammar.Builder<W> result;
  private final W one;

  /** By rule: the source rule or NONE, and the tag that it closes or NONE. */
  private final IntArrayList sources = new IntArrayList();

  private final IntArrayList closes = new IntArrayList();

  SlotGrammar(CompiledGrammar<W> source) {
    Grammar<W> grammar = source.source();
    one = grammar.semiring().one();
    result = Grammar.builder(grammar.semiring(), grammar.start());
    // This rule is never used. It gives each terminal the number that the cascade knows it by.
    add(source.shape().terminals().all().stream().map(Symbol::terminal).toList());
    for (int r = 0; r < grammar.rules().size(); r++) {
      if (source.shape().head(r) >= 0) {
        split(grammar.rules().get(r), r);
      }
    }
    compiled = new CompiledGrammar<>(result.build(), false);
    findOutside(compiled.shape());
  }

  private void split(Rule<W> rule, int number) {
    List<Symbol> body = new ArrayList<>();
    for (Symbol symbol : rule.body()) {
      if (PartNames.tagOf(symbol).isEmpty()) {
        body.add(symbol);
      } else {
        body.add(
            add(body.isEmpty() ? List.of(symbol) : List.of(body.remove(body.size() - 1), symbol)));
      }
    }
    result.rule(new Rule<>(rule.head(), body, rule.weight()));
    sources.add(number);
    Optional<String> tag = PartNames.tagOf(Symbol.nonterminal(rule.head()));
    closes.add(tag.isPresent() ? tags.add(tag.get()) : NONE);
  }

  private Symbol add(List<Symbol> body) {
    String head = "@_SLOT_" + sources.size() + "_@";
    result.rule(new Rule<>(head, body, one));
    sources.add(NONE);
    closes.add(NONE);
    return Symbol.nonterminal(head);
  }

  private void findOutside(IntGrammar shape) {
    Groups rules =
        new Groups(
            shape.nonterminals().size(), shape.rules(), r -> opens(r) ? NONE : shape.head(r));
    BitSet seen = new BitSet();
    for (IntStack open = IntStack.from(0); !open.isEmpty(); ) {
      for (int rule : rules.items(open.pop())) {
        for (int i = 0; i < shape.length(rule); i++) {
          int symbol = shape.symbol(rule, i);
          if (symbol < 0) {
            outside.set(~symbol);
          } else if (!seen.get(symbol) && symbol > 0) {
            seen.set(symbol);
            open.push(symbol);
          }
        }
      }
    }
  }

  /** Returns the rule of the source grammar that a rule stands for, or NONE. */
  int source(int rule) {
    return sources.get(rule);
  }

  boolean opens(int rule) {
    return source(rule) == NONE;
  }

  /** Returns the number of the tag that a rule closes a slot with, or NONE. */
  int closes(int rule) {
    return closes.get(rule);
  }
}
