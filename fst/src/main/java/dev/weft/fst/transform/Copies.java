package dev.weft.fst.transform;

import dev.weft.core.forest.IntGrammar;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Chooses the nonterminals that an approximation can afford to copy for each use, and so keeps
 * exact. They are the cheapest, such as determiners, and use only each other.
 */
final class Copies {
  /** The copies make the grammar at most so many times as large. */
  static final int MOST_GROWTH = 3;

  private Copies() {}

  /** Returns the number of rules, and of symbols on their right-hand sides. */
  static long size(IntGrammar grammar) {
    return IntStream.range(0, grammar.rules()).mapToLong(rule -> 1 + grammar.length(rule)).sum();
  }

  /** Takes a trim grammar, and its sets of mutually recursive nonterminals. */
  static BitSet cheap(IntGrammar grammar, Components sets) {
    int count = grammar.nonterminals().size();
    Groups byHead = new Groups(count, grammar.rules(), grammar::head);
    int[] uses = new int[count];
    IntStream.range(0, grammar.rules())
        .flatMap(rule -> daughters(grammar, rule))
        .forEach(n -> uses[n]++);
    long size = size(grammar);
    for (double most = (double) size; ; most /= 2) {
      double[] arcs = new double[count]; // Of one copy, or infinity if there is to be none.
      Arrays.fill(arcs, Double.POSITIVE_INFINITY);
      BitSet copied = new BitSet();
      for (int rank = 0; rank < count; rank++) {
        int head = sets.node(rank);
        double own =
            Arrays.stream(byHead.items(head))
                .mapToDouble(
                    rule ->
                        1
                            + grammar.length(rule)
                            + daughters(grammar, rule).mapToDouble(n -> arcs[n]).sum())
                .sum();
        if (head != 0 && own * uses[head] <= most) {
          arcs[head] = own;
          copied.set(head);
        }
      }
      double added =
          IntStream.range(0, grammar.rules())
              .filter(rule -> !copied.get(grammar.head(rule)))
              .flatMap(rule -> daughters(grammar, rule))
              .filter(copied::get)
              .mapToDouble(n -> arcs[n])
              .sum();
      if (added <= (MOST_GROWTH - 1.0) * (double) size) {
        return copied;
      }
    }
  }

  private static IntStream daughters(IntGrammar grammar, int rule) {
    return IntStream.range(0, grammar.length(rule))
        .map(i -> grammar.symbol(rule, i))
        .filter(symbol -> symbol >= 0);
  }
}
