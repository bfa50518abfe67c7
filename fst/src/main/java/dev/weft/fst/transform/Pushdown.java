package dev.weft.fst.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Names;
import dev.weft.fst.Transducer;
import dev.weft.fst.machine.PairTerminals;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A grammar as a pushdown acceptor in OpenFst's sense: an automaton in which some symbols are
 * parentheses. Its paths with balanced parentheses are the grammar's derivations, one to one and
 * with equal weights.
 *
 * @param <W> the type of the weights
 * @param automaton the states and arcs, with each parenthesis on both sides of its arc
 * @param parentheses each opening parenthesis, and the one that closes it
 */
public record Pushdown<W>(Transducer<W> automaton, Map<String, String> parentheses) {
  /** Converts a grammar, in linear time. Each use of a nonterminal is a call in parentheses. */
  public static <W> Pushdown<W> of(Grammar<W> source) {
    Grammar<W> grammar = Grammars.trim(source);
    W one = grammar.semiring().one();
    Names nonterminals = new Names();
    grammar.nonterminals().forEach(nonterminals::add);
    String stem = unusedStem(grammar.terminals());
    // Nonterminal n is entered at state 2n and left at 2n + 1.
    Transducer.Builder<W> result = Transducer.builder(grammar.semiring());
    IntStream.range(0, 2 * nonterminals.size()).forEach(state -> result.newState());
    result.initial(0, one).accepting(1, one);
    int[] calls = new int[nonterminals.size()];
    Map<String, String> parentheses = new LinkedHashMap<>();
    for (Rule<W> rule : grammar.rules()) {
      int entry = 2 * nonterminals.find(rule.head());
      if (rule.body().isEmpty()) {
        result.arc(entry, entry + 1, "", "", rule.weight());
      }
      for (int i = 0, from = entry; i < rule.body().size(); i++) {
        Symbol symbol = rule.body().get(i);
        int to = i == rule.body().size() - 1 ? entry + 1 : result.newState();
        W weight = i == 0 ? rule.weight() : one;
        if (symbol.isTerminal()) {
          result.arc(Automata.copying(from, to, symbol, weight));
        } else {
          int callee = nonterminals.find(symbol.name());
          String open = "(" + stem + ++calls[callee];
          String close = ")" + stem + calls[callee];
          parentheses.put(open, close);
          result
              .arc(from, 2 * callee, open, open, weight)
              .arc(2 * callee + 1, to, close, close, one);
        }
        from = to;
      }
    }
    return new Pushdown<>(result.build(), Collections.unmodifiableMap(parentheses));
  }

  private static String unusedStem(Set<String> terminals) {
    int longest =
        terminals.stream()
            .flatMap(terminal -> PairTerminals.sides(terminal).stream())
            .flatMap(List::stream)
            .filter(t -> t.matches("[()]_*[0-9]+"))
            .mapToInt(String::length)
            .max()
            .orElse(0);
    return "_".repeat(longest);
  }
}
