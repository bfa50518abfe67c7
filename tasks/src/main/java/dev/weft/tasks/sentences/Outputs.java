package dev.weft.tasks.sentences;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The grammar of what a model writes, without its weights. */
final class Outputs {
  private Outputs() {}

  /**
   * Returns it with useful rules only. A generator alone says each terminal by itself, so its words
   * are put in their place, which takes a fraction of the time to compose.
   *
   * @throws ImpossibleException if the words cannot be listed
   */
  static Grammar<Weight> of(Composition<Weight> model, boolean hasGenerator) {
    boolean isAlone =
        hasGenerator && model.transducers().size() == 1 && model.transducersOnWords() == 1;
    Transducer<Weight> forms = isAlone ? model.transducers().get(0) : null;
    if (forms != null
        && forms.stateCount() == 1
        && Stream.concat(forms.symbols().stream(), model.grammar().terminals().stream())
            .noneMatch(Symbol::isReserved)) {
      return Grammars.trim(inflected(model.grammar(), forms));
    }
    requireListed(model);
    return model.toGrammar();
  }

  static void requireListed(Composition<Weight> model) {
    if (model.transducersOnWords() < model.transducers().size()
        || model.outputSymbols().stream().anyMatch(Symbol::isReserved)) {
      throw new ImpossibleException(
          "the model's words cannot be listed: it writes letters, GARBAGE, unseen words or forms without end");
    }
  }

  /** A terminal that is not said in just one way becomes a nonterminal. */
  private static Grammar<Weight> inflected(Grammar<Weight> grammar, Transducer<Weight> forms) {
    Map<String, List<List<String>>> ways = new HashMap<>(2 * forms.arcs().size());
    for (Arc<Weight> arc : forms.arcs()) {
      if (!arc.weight().isZero()) {
        ways.computeIfAbsent(arc.input().get(0), form -> new ArrayList<>(1)).add(arc.output());
      }
    }
    Grammar.Builder<Weight> result = Grammar.builder(Semirings.REAL, grammar.start());
    Map<String, List<List<String>>> choices = new LinkedHashMap<>();
    for (Rule<Weight> rule : grammar.rules()) {
      List<Symbol> body = new ArrayList<>(rule.body().size());
      for (Symbol symbol : rule.body()) {
        List<List<String>> own =
            symbol.isTerminal() ? ways.getOrDefault(symbol.name(), List.of()) : null;
        if (own == null) {
          body.add(symbol);
        } else if (own.size() == 1) {
          own.get(0).forEach(word -> body.add(Symbol.terminal(word)));
        } else {
          body.add(Symbol.nonterminal("@_SAID_" + symbol.name() + "_@"));
          choices.put(body.get(body.size() - 1).name(), own);
        }
      }
      result.rule(new Rule<>(rule.head(), body, rule.weight()));
    }
    choices.forEach(
        (head, own) ->
            own.forEach(
                words ->
                    result.rule(
                        new Rule<>(
                            head, words.stream().map(Symbol::terminal).toList(), Weight.ONE))));
    return result.build();
  }
}
