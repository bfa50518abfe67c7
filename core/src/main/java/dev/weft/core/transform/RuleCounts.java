package dev.weft.core.transform;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Counts of rules, in order of first use. */
final class RuleCounts {
  private final Map<String, Map<List<Symbol>, Double>> byHead = new LinkedHashMap<>();

  void add(String head, List<Symbol> body, double count) {
    byHead
        .computeIfAbsent(head, fresh -> new LinkedHashMap<>())
        .merge(List.copyOf(body), count, Double::sum);
  }

  /** Returns the counts of a head's rules, by their bodies. */
  Map<List<Symbol>, Double> of(String head) {
    return byHead.getOrDefault(head, Map.of());
  }

  double total(String head) {
    return of(head).values().stream().mapToDouble(count -> count).sum();
  }

  /** Returns the relative frequencies. */
  Grammar<Weight> toGrammar(String start) {
    Grammar.Builder<Weight> grammar = Grammar.builder(Semirings.REAL, start);
    for (String head :
        Stream.concat(Stream.of(start), byHead.keySet().stream()).distinct().toList()) {
      double total = total(head);
      of(head)
          .forEach(
              (body, count) ->
                  grammar.rule(
                      new Rule<>(
                          head, body, count == total ? Weight.ONE : Weight.of(count / total))));
    }
    return grammar.build();
  }
}
