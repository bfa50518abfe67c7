package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.Grammar;
import dev.weft.core.LimitException;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.PackedRules;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.chart.Layout;
import dev.weft.fst.construction.RuleTrie;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The forms of a grammar that the engines work on, each made once and only if needed.
 *
 * @param <W> the type of the weights
 */
public final class CompiledGrammar<W> {

  private static final long MOST_AUTOMATON_ARCS = 1_000_000;
  private static final long DENSE_RULES_PER_HEAD = 200;

  /** A grammar is mostly lists from so many rules on, if at most one in so many joins choices. */
  private static final int LONG_LIST = 2000;

  private static final int RULES_PER_JOINING = 100;

  private final Grammar<W> grammar;
  private final boolean mayBeAutomaton;
  private final Lazy<Boolean> list = new Lazy<>(this::findsLists);
  private final PackedRules<W> rules;
  private final IntGrammar shape;
  private final Lazy<RuleTrie> trie;
  private final Lazy<Layout> layout;
  private final long estimatedSlots;
  private final boolean dense;
  private final UnseenClasses classes;
  private final Lazy<Optional<StoredMachine>> automaton = new Lazy<>(this::buildAutomaton);
  private final Lazy<StoredMachine> network = new Lazy<>(this::buildNetwork);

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
    long longer = 0;
    long joining = 0;
    for (int r = 0; r < shape.rules(); r++) {
      longer += shape.length(r) > 1 ? 1 : 0;
      joining += shape.length(r) > 1 && shape.symbol(r, 0) >= 0 && shape.symbol(r, 1) >= 0 ? 1 : 0;
    }
    estimatedSlots = 2L * shape.nonterminals().size() + longer;
    boolean smoothed = shape.terminals().find(WordClasses.ANY) >= 0;
    classes = UnseenClasses.of(grammar, shape);
    dense = smoothed || joining > DENSE_RULES_PER_HEAD * shape.nonterminals().size();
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

  /** Estimates the numbers that a chart holds for a span, without laying the chart out. */
  public long estimatedSlots() {
    return estimatedSlots;
  }

  public UnseenClasses classes() {
    return classes;
  }

  /**
   * Returns a machine that writes each sentence, and perhaps more. It is the grammar's transition
   * network without a stack: a nonterminal may return to any of its callers. A rule's first arc has
   * the rule in its trace.
   */
  public StoredMachine network() {
    return network.get();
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
    if (arcs > MOST_AUTOMATON_ARCS) {
      throw ForestBuilder.tooLarge(MOST_AUTOMATON_ARCS);
    }
  }

  /** Nonterminal A is entered at the state 2A, and left at 2A + 1. */
  private StoredMachine buildNetwork() {
    StoredMachine.Builder result = new StoredMachine.Builder();
    result.mention(2 * shape.nonterminals().size() - 1);
    result.setInitial(0, true);
    result.setFinal(1, true);
    IntIntHashMap starting = new IntIntHashMap();
    for (int rule : shape.usefulRules().stream().toArray()) {
      int from = 2 * shape.head(rule);
      int end = from + 1;
      starting.put(result.arcs(), rule);
      if (shape.length(rule) == 0) {
        result.arc(from, end, Machine.EPSILON);
      }
      for (int i = 0; i < shape.length(rule); i++) {
        int symbol = shape.symbol(rule, i);
        int to = i == shape.length(rule) - 1 ? end : result.state();
        if (symbol < 0) {
          result.arc(from, to, Machine.EPSILON).write(~symbol);
        } else {
          result.arc(from, 2 * symbol, Machine.EPSILON).arc(2 * symbol + 1, to, Machine.EPSILON);
        }
        from = to;
      }
    }
    return result.build(
        Trace.stage(Trace.HELPER).through(arc -> starting.getOrDefault(arc, -1), state -> -1));
  }

  /**
   * Tells whether any forest will be dense: many rules join nonterminals, or any words have a tree.
   */
  public boolean isDense() {
    return dense;
  }

  /** Tells whether it is mostly long lists of words or phrases, with little syntax above them. */
  public boolean isList() {
    return list.get();
  }

  /** Counts the rules that join two nonterminals with several rules each. */
  private boolean findsLists() {
    int[] choices = new int[shape.nonterminals().size()];
    IntStream.range(0, shape.rules())
        .map(shape::head)
        .filter(head -> head >= 0)
        .forEach(head -> choices[head]++);
    int allowed = shape.rules() < LONG_LIST ? -1 : shape.rules() / RULES_PER_JOINING;
    for (int r = 0; r < shape.rules() && allowed >= 0; r++) {
      int open = 0;
      for (int i = 0; i < shape.length(r); i++) {
        open += shape.symbol(r, i) >= 0 && choices[shape.symbol(r, i)] > 1 ? 1 : 0;
      }
      allowed -= open > 1 ? 1 : 0;
    }
    return allowed >= 0;
  }

  public W weight(int rule) {
    return rules.weight(rule);
  }
}
