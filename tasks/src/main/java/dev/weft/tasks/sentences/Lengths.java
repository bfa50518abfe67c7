package dev.weft.tasks.sentences;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Symbol;
import dev.weft.tasks.text.Writing;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A grammar as ints, with the lengths that each nonterminal's strings can have, up to some bound. A
 * set of lengths is the bits of a number. Punctuation has the length 0. Immutable.
 */
final class Lengths {
  /** By rule. A terminal t is ~t, and the start is 0. */
  final int[] heads;

  final int[][] bodies;
  final List<String> terminals;
  final List<List<Integer>> rulesOf = new ArrayList<>();
  final BitSet nullable = new BitSet();
  final int bound;

  private final BitSet marks = new BitSet();
  private final BigInteger[] lengths;
  private final BigInteger mask;

  /** Takes a grammar with useful rules only. */
  Lengths(Grammar<?> grammar, int bound) {
    this.bound = bound;
    mask = BigInteger.ONE.shiftLeft(bound + 1).subtract(BigInteger.ONE);
    terminals = List.copyOf(grammar.terminals());
    Map<Symbol, Integer> numbers = new HashMap<>();
    for (String name : grammar.nonterminals()) {
      numbers.put(Symbol.nonterminal(name), rulesOf.size());
      rulesOf.add(new ArrayList<>(1));
    }
    for (int t = 0; t < terminals.size(); t++) {
      numbers.put(Symbol.terminal(terminals.get(t)), ~t);
      marks.set(t, Writing.isPunctuation(terminals.get(t)));
    }
    heads = new int[grammar.rules().size()];
    bodies = new int[heads.length][];
    List<List<Integer>> users =
        Stream.<List<Integer>>generate(() -> new ArrayList<>(1)).limit(rulesOf.size()).toList();
    for (int r = 0; r < heads.length; r++) {
      Rule<?> rule = grammar.rules().get(r);
      heads[r] = numbers.getOrDefault(Symbol.nonterminal(rule.head()), 0);
      bodies[r] =
          rule.body().stream().mapToInt(symbol -> numbers.getOrDefault(symbol, 0)).toArray();
      rulesOf.get(heads[r]).add(r);
      for (int symbol : bodies[r]) {
        if (symbol >= 0) {
          users.get(symbol).add(r);
        }
      }
    }
    lengths = new BigInteger[rulesOf.size()];
    Arrays.fill(lengths, BigInteger.ZERO);
    solve(users);
  }

  /**
   * Finds the least solution of lengths(A) ⊇ lengths(X₁) + … + lengths(Xₙ), for each rule A → X₁ …
   * Xₙ.
   */
  private void solve(List<List<Integer>> users) {
    BitSet open = new BitSet();
    open.set(0, heads.length);
    for (int at = heads.length; !open.isEmpty(); ) {
      int earlier = open.previousSetBit(at);
      at = earlier >= 0 ? earlier : open.length() - 1;
      open.clear(at);
      BigInteger more = lengths[heads[at]].or(rest(at, 0, BigInteger.ONE));
      boolean isNewlyEmpty =
          !nullable.get(heads[at])
              && Arrays.stream(bodies[at]).allMatch(symbol -> symbol >= 0 && nullable.get(symbol));
      if (isNewlyEmpty || !more.equals(lengths[heads[at]])) {
        lengths[heads[at]] = more;
        nullable.set(heads[at], isNewlyEmpty || nullable.get(heads[at]));
        users.get(heads[at]).forEach(open::set);
      }
    }
  }

  int size(int terminal) {
    return marks.get(terminal) ? 0 : 1;
  }

  /** Returns the lengths of a rule's symbols from some place on, plus each of some others. */
  BigInteger rest(int rule, int from, BigInteger after) {
    BigInteger sum = after;
    for (int i = from; i < bodies[rule].length; i++) {
      int symbol = bodies[rule][i];
      BigInteger own = symbol < 0 ? BigInteger.ONE.shiftLeft(size(~symbol)) : lengths[symbol];
      BigInteger next = BigInteger.ZERO;
      for (int length = 0; length < own.bitLength(); length++) {
        next = own.testBit(length) ? next.or(sum.shiftLeft(length)) : next;
      }
      sum = next.bitLength() > bound ? next.and(mask) : next;
    }
    return sum;
  }

  /** Returns the lengths of sentences, in order. */
  IntStream ofSentences() {
    return IntStream.range(0, lengths[0].bitLength()).filter(lengths[0]::testBit);
  }

  /**
   * Tells whether no sentence is longer than the bound. A longer one would have a rule whose
   * symbols are each within the bound, and together beyond it.
   */
  boolean areAll() {
    return Arrays.stream(bodies)
        .allMatch(
            body ->
                Arrays.stream(body)
                        .map(symbol -> symbol < 0 ? size(~symbol) : lengths[symbol].bitLength() - 1)
                        .sum()
                    <= bound);
  }
}
