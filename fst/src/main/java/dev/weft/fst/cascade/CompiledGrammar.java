package dev.weft.fst.cascade;

import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.Symbol;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.PackedRules;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.chart.Layout;
import dev.weft.fst.construction.RuleTrie;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Facts;
import dev.weft.fst.plan.Planner;
import java.util.Optional;

/**
 * The forms of a grammar that the engines work on, each made once and only if needed.
 *
 * @param <W> the type of the weights
 */
public final class CompiledGrammar<W> {

  private final Grammar<W> grammar;
  private final boolean mayBeAutomaton;
  private final Lazy<Facts.Rules> facts = new Lazy<>(this::gatherFacts);
  private final PackedRules<W> rules;
  private final IntGrammar shape;
  private final Lazy<RuleTrie> trie;
  private final Lazy<Layout> layout;

  private final UnseenClasses classes;
  private final Lazy<Optional<StoredMachine>> automaton = new Lazy<>(this::buildAutomaton);
  private final Lazy<TransitionNetwork> network;

  public CompiledGrammar(Grammar<W> grammar) {
    this(grammar, true);
  }

  /**
   * Compiles a grammar.
   *
   * @param mayBeAutomaton false if each forest must have an edge above each constituent
   */
  public CompiledGrammar(Grammar<W> grammar, boolean mayBeAutomaton) {
    this.mayBeAutomaton = mayBeAutomaton;
    this.grammar = grammar;
    rules = PackedRules.of(grammar);
    shape = new IntGrammar(grammar, rules);
    trie = new Lazy<>(() -> new RuleTrie(shape));
    layout = new Lazy<>(() -> new Layout(shape));
    network = new Lazy<>(() -> new TransitionNetwork(shape));
    classes = UnseenClasses.of(grammar, shape);
  }

  public Grammar<W> source() {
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

  /** Returns what the planner needs to know of it. */
  public Facts.Rules facts() {
    return facts.get();
  }

  public UnseenClasses classes() {
    return classes;
  }

  /** Returns its {@link TransitionNetwork}, which writes each sentence, and perhaps more. */
  public StoredMachine network() {
    return network.get().machine;
  }

  /** Returns it as a {@link RegularGrammar}, unless it embeds itself or that is too large. */
  public Optional<StoredMachine> automaton() {
    return mayBeAutomaton ? automaton.get() : Optional.empty();
  }

  private Optional<StoredMachine> buildAutomaton() {
    try {
      return RegularGrammar.of(shape)
          .map(regular -> regular.automaton(CompiledGrammar::requireFew));
    } catch (LimitException tooLarge) {
      return Optional.empty();
    }
  }

  private static void requireFew(int arcs) {
    if (arcs > Planner.AUTOMATON_ARCS) {
      throw ForestBuilder.tooLarge(Planner.AUTOMATON_ARCS);
    }
  }

  private Facts.Rules gatherFacts() {
    int[] choices = new int[shape.nonterminals().size()];
    for (int r = 0; r < shape.rules(); r++) {
      if (shape.head(r) >= 0) {
        choices[shape.head(r)]++;
      }
    }
    long longer = 0;
    long joining = 0;
    long choosing = 0;
    for (int r = 0; r < shape.rules(); r++) {
      if (shape.length(r) > 1) {
        int open = 0;
        for (int i = 0; i < shape.length(r); i++) {
          open += shape.symbol(r, i) >= 0 && choices[shape.symbol(r, i)] > 1 ? 1 : 0;
        }
        longer++;
        joining += shape.symbol(r, 0) >= 0 && shape.symbol(r, 1) >= 0 ? 1 : 0;
        choosing += open > 1 ? 1 : 0;
      }
    }
    return new Facts.Rules(
        shape.rules(),
        choices.length,
        2L * choices.length + longer,
        joining,
        choosing,
        shape.terminals().find(Symbol.UNSEEN) >= 0);
  }

  public W weight(int rule) {
    return rules.weight(rule);
  }
}
