package dev.weft.fst.cascade;

import dev.weft.core.Grammar;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.PackedRules;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.chart.Layout;
import dev.weft.fst.construction.RuleTrie;

/**
 * The forms of a grammar that the engines work on, each made once and only if needed.
 *
 * @param <W> the type of the weights
 */
public final class CompiledGrammar<W> {

  private static final long DENSE_RULES_PER_HEAD = 200;

  private final Grammar<W> grammar;
  private final PackedRules<W> rules;
  private final IntGrammar shape;
  private final Lazy<RuleTrie> trie;
  private final Lazy<Layout> layout;
  private final long estimatedSlots;
  private final boolean dense;
  private final boolean hasClasses;

  public CompiledGrammar(Grammar<W> grammar) {
    this.grammar = grammar;
    rules = PackedRules.of(grammar);
    shape = new IntGrammar(grammar, rules);
    trie = new Lazy<>(() -> new RuleTrie(shape));
    layout = new Lazy<>(() -> new Layout(shape));
    long longer = 0;
    long joining = 0;
    for (int r = 0; r < shape.rules(); r++) {
      longer += shape.length(r) > 1 ? 1 : 0;
      joining += shape.length(r) > 1 && shape.symbol(r, 0) >= 0 && shape.symbol(r, 1) >= 0 ? 1 : 0;
    }
    estimatedSlots = 2L * shape.nonterminals().size() + longer;
    boolean smoothed = shape.terminals().find(WordClasses.ANY) >= 0;
    hasClasses = smoothed || shape.terminals().find(WordClasses.GARBAGE) >= 0;
    dense = smoothed || joining > DENSE_RULES_PER_HEAD * shape.nonterminals().size();
  }

  Grammar<W> grammar() {
    return grammar;
  }

  public IntGrammar shape() {
    return shape;
  }

  public RuleTrie trie() {
    return trie.get();
  }

  /** Tells whether the {@link #trie} is large, and not made yet. */
  public boolean isSlowToCompile() {
    return RuleTrie.isLarge(shape) && !trie.isKnown();
  }

  public Layout layout() {
    return layout.get();
  }

  /** Estimates the numbers that a chart holds for a span, without laying the chart out. */
  public long estimatedSlots() {
    return estimatedSlots;
  }

  /** Tells whether it has terminals for unseen words. */
  public boolean hasClasses() {
    return hasClasses;
  }

  /**
   * Tells whether any forest will be dense: many rules join nonterminals, or any words have a tree.
   */
  public boolean isDense() {
    return dense;
  }

  public W weight(int rule) {
    return rules.weight(rule);
  }
}
