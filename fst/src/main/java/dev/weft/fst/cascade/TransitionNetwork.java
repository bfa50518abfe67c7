package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.forest.IntGrammar;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.BitSet;

/**
 * A grammar's recursive transition network (Woods 1970). The nonterminal A is entered at the state
 * 2A and left at 2A + 1, and each useful rule is a chain between those. An arc reads nothing, and
 * writes a terminal or nothing. A nonterminal in a rule is two arcs in a row: its call, and then
 * its return.
 *
 * <p>The paths on which each return matches its call are the derivations. Taken as a plain machine,
 * it lets a nonterminal return to any of its callers. Immutable.
 */
public final class TransitionNetwork {
  /** In its trace, a rule's first arc has that rule, as the stage {@link Trace#HELPER}. */
  public final StoredMachine machine;

  private final BitSet calls = new BitSet();

  /** Builds it, in linear time. */
  public TransitionNetwork(IntGrammar grammar) {
    StoredMachine.Builder result = new StoredMachine.Builder();
    result.mention(2 * grammar.nonterminals().size() - 1);
    result.setInitial(0, true);
    result.setFinal(1, true);
    IntIntHashMap starting = new IntIntHashMap();
    for (int rule : grammar.usefulRules().stream().toArray()) {
      int from = 2 * grammar.head(rule);
      int end = from + 1;
      starting.put(result.arcs(), rule);
      if (grammar.length(rule) == 0) {
        result.arc(from, end, Machine.EPSILON);
      }
      for (int i = 0; i < grammar.length(rule); i++) {
        int symbol = grammar.symbol(rule, i);
        int to = i == grammar.length(rule) - 1 ? end : result.state();
        if (symbol < 0) {
          result.arc(from, to, Machine.EPSILON).write(~symbol);
        } else {
          calls.set(result.arcs());
          result.arc(from, 2 * symbol, Machine.EPSILON).arc(2 * symbol + 1, to, Machine.EPSILON);
        }
        from = to;
      }
    }
    machine =
        result.build(
            Trace.stage(Trace.HELPER).through(arc -> starting.getOrDefault(arc, -1), state -> -1));
  }

  /** Tells whether an arc calls a nonterminal. The next arc is then its return. */
  public boolean isCall(int arc) {
    return calls.get(arc);
  }
}
