package dev.weft.fst.cascade;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongStack;
import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Bounds what can arrive at each stage of a cascade, with no more than a finite automaton. */
final class Reach {
  private Reach() {}

  /**
   * Returns a machine that writes, a symbol at a time, each string that some first stages can write
   * and perhaps more. It starts from the grammar's transition network without a stack: a
   * nonterminal may return to any of its callers.
   */
  static Machine after(CompiledGrammar<?> grammar, List<Stage> stages, long maxArcs) {
    Machine reach = network(grammar.shape(), grammar.grammar().start());
    for (Stage stage : stages) {
      reach = Rewrites.split(Product.of(reach, stage.reading(reach).paths(), maxArcs));
    }
    return reach;
  }

  /** The moves of a machine that is built as it is followed. */
  interface Moves {
    /** Makes the arcs for a symbol at a state, and returns their targets. */
    int[] make(int state, int symbol);
  }

  /** Makes, once each, the moves from the state 0 that some string of a reach needs. */
  static void follow(Machine reach, Moves moves) {
    Map<Long, int[]> made = new HashMap<>();
    LongHashSet seen = new LongHashSet();
    LongStack open = new LongStack();
    Arrays.stream(reach.initials()).forEach(q -> open.push(Pairs.of(q, 0)));
    ArcIndex arcs = reach.byOutput();
    while (!open.isEmpty()) {
      Interrupts.check();
      long node = open.pop();
      int from = Pairs.low(node);
      for (int i = arcs.start(Pairs.high(node)); i < arcs.end(Pairs.high(node)); i++) {
        int symbol = arcs.label(i);
        int[] targets =
            symbol < 0
                ? new int[] {from}
                : made.computeIfAbsent(Pairs.of(from, symbol), key -> moves.make(from, symbol));
        for (int to : targets) {
          long next = Pairs.of(reach.target(arcs.arc(i)), to);
          if (seen.add(next)) {
            open.push(next);
          }
        }
      }
    }
  }

  /** Nonterminal A is entered at the state 2A, and left at 2A + 1. */
  private static Machine network(IntGrammar grammar, String start) {
    Machine.Builder result = new Machine.Builder();
    result.mention(2 * grammar.nonterminals().size() - 1);
    result.setInitial(2 * grammar.nonterminals().find(start), true);
    result.setFinal(2 * grammar.nonterminals().find(start) + 1, true);
    for (int rule : grammar.usefulRules().stream().toArray()) {
      int from = 2 * grammar.head(rule);
      int end = from + 1;
      if (grammar.length(rule) == 0) {
        result.arc(from, end, Machine.EPSILON);
      }
      for (int i = 0; i < grammar.length(rule); i++) {
        int symbol = grammar.symbol(rule, i);
        int to = i == grammar.length(rule) - 1 ? end : result.state();
        if (symbol < 0) {
          result.arc(from, to, Machine.EPSILON).write(~symbol);
        } else {
          result.arc(from, 2 * symbol, Machine.EPSILON).arc(2 * symbol + 1, to, Machine.EPSILON);
        }
        from = to;
      }
    }
    return result.build(Trace.stage(Trace.OBSERVATION));
  }
}
