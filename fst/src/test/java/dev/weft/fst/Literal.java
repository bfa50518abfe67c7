package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The construction's table, line by line and for all states, with no thought for size. */
final class Literal {
  private Literal() {}

  private static Symbol triple(int from, String name, int to) {
    return Symbol.nonterminal(name + "<" + from + "-" + to + ">");
  }

  static Grammar<Weight> compose(Grammar<Weight> grammar, Transducer<Weight> transducer) {
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, grammar.start());
    String bar = grammar.start() + "^bar";
    int states = transducer.stateCount();
    transducer
        .initialWeights()
        .forEach(
            (i, initial) -> {
              transducer
                  .finalWeights()
                  .forEach(
                      (f, end) ->
                          result.rule(grammar.start(), initial.times(end), triple(i, bar, f)));
              for (int q = 0; q < states; q++) {
                for (int r = 0; r < states; r++) {
                  result.rule(
                      triple(i, bar, r).name(),
                      Weight.ONE,
                      triple(i, bar, q),
                      triple(q, "_eps", r));
                }
                result.rule(triple(i, bar, q).name(), Weight.ONE, triple(i, grammar.start(), q));
              }
            });
    for (Rule<Weight> rule : grammar.rules()) {
      for (int[] q : sequences(states, rule.body().size() + 1)) {
        List<Symbol> body =
            IntStream.range(0, q.length - 1)
                .mapToObj(
                    i ->
                        triple(
                            q[i],
                            (rule.body().get(i).isTerminal() ? "_" : "")
                                + rule.body().get(i).name(),
                            q[i + 1]))
                .toList();
        result.rule(
            new Rule<>(triple(q[0], rule.head(), q[q.length - 1]).name(), body, rule.weight()));
      }
    }
    for (String a : grammar.terminals()) {
      for (int[] q : sequences(states, 3)) {
        result.rule(
            triple(q[0], "_" + a, q[2]).name(),
            Weight.ONE,
            triple(q[0], "_eps", q[1]),
            triple(q[1], "_" + a, q[2]));
      }
    }
    for (Arc<Weight> arc : transducer.arcs()) {
      String read = arc.input().isEmpty() ? "_eps" : "_" + arc.input().get(0);
      result.rule(
          new Rule<>(
              triple(arc.source(), read, arc.target()).name(),
              arc.output().stream().map(Symbol::terminal).toList(),
              arc.weight()));
    }
    return result.build();
  }

  private static List<int[]> sequences(int states, int length) {
    return IntStream.range(0, (int) Math.pow(states, length))
        .mapToObj(
            n ->
                IntStream.range(0, length)
                    .map(i -> n / (int) Math.pow(states, i) % states)
                    .toArray())
        .toList();
  }

  /** Returns a trim grammar's total by plain iteration, or NaN if that does not settle. */
  static double iterate(Grammar<Weight> grammar) {
    Map<String, Double> sums = new HashMap<>();
    for (int round = 0; round < 1000; round++) {
      Map<String, Double> next = new HashMap<>();
      for (Rule<Weight> rule : grammar.rules()) {
        double product = rule.weight().probability();
        for (Symbol symbol : rule.body()) {
          product *= symbol.isTerminal() ? 1 : sums.getOrDefault(symbol.name(), 0.0);
        }
        next.merge(rule.head(), product, Double::sum);
      }
      if (next.values().stream().anyMatch(sum -> sum > 1e50)) {
        return Double.POSITIVE_INFINITY;
      }
      if (next.equals(sums)) {
        return sums.getOrDefault(grammar.start(), 0.0);
      }
      sums = next;
    }
    return Double.NaN;
  }
}
