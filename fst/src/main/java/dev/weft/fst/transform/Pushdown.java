package dev.weft.fst.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Symbol;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.PackedRules;
import dev.weft.fst.Transducer;
import dev.weft.fst.cascade.TransitionNetwork;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.PairTerminals;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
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
    IntGrammar shape = new IntGrammar(grammar, PackedRules.of(grammar));
    TransitionNetwork network = new TransitionNetwork(shape);
    StoredMachine machine = network.machine;
    String stem = unusedStem(grammar.terminals());
    Transducer.Builder<W> result = Transducer.builder(grammar.semiring());
    IntStream.range(0, machine.states()).forEach(state -> result.newState());
    result.initial(0, one).accepting(1, one);
    int[] calls = new int[machine.states()];
    Map<String, String> parentheses = new LinkedHashMap<>();
    for (int arc = 0; arc < machine.arcs(); arc++) {
      int from = machine.source(arc);
      int to = machine.target(arc);
      int rule = machine.trace().find(Trace.HELPER, arc);
      W weight = rule < 0 ? one : grammar.rules().get(rule).weight();
      if (network.isCall(arc)) {
        String open = "(" + stem + ++calls[to];
        String close = ")" + stem + calls[to];
        parentheses.put(open, close);
        result
            .arc(from, to, open, open, weight)
            .arc(to + 1, machine.target(arc + 1), close, close, one);
      } else if (machine.output(arc) != Machine.EPSILON) {
        result.arc(
            Automata.copying(
                from, to, Symbol.terminal(shape.terminals().name(machine.output(arc))), weight));
      } else if (rule >= 0) {
        result.arc(from, to, "", "", weight);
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
