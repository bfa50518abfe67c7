package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Lazy;
import dev.weft.fst.chart.Layout;
import dev.weft.fst.construction.RuleTrie;
import java.util.stream.IntStream;

/**
 * The forms of a grammar that the engines work on, each made once and only if needed.
 *
 * @param <W> the type of the weights
 */
final class CompiledGrammar<W> {
  private final Grammar<W> grammar;
  private final IntGrammar shape;
  private final Lazy<RuleTrie> trie;
  private final Lazy<Layout> layout;
  private final long spanSize;

  CompiledGrammar(Grammar<W> grammar) {
    this.grammar = grammar;
    shape = new IntGrammar(grammar);
    trie = new Lazy<>(() -> new RuleTrie(shape));
    layout = new Lazy<>(() -> new Layout(shape));
    spanSize =
        2L * shape.nonterminals().size()
            + IntStream.range(0, shape.rules()).filter(r -> shape.length(r) > 1).count();
  }

  IntGrammar shape() {
    return shape;
  }

  RuleTrie trie() {
    return trie.get();
  }

  Layout layout() {
    return layout.get();
  }

  /** Estimates the numbers that a chart holds for a span, without laying the chart out. */
  long spanSize() {
    return spanSize;
  }

  W weight(int rule) {
    return grammar.rules().get(rule).weight();
  }
}
