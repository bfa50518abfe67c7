package dev.weft.io.features;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The rules that differ only in their terminals, and so are unified once for all. */
final class Schema {
  final Term head;
  final List<Term> daughters;

  /**
   * The variables that stand in the terminals, in order, but for those that are left to a
   * generator.
   */
  final List<Integer> spelled;

  /** The places among those of the variables whose values are true and false, and no numbers. */
  final BitSet truths = new BitSet();

  /** The rules' numbers. */
  final List<Integer> rules = new ArrayList<>();

  /** The line of the first. */
  final long line;

  Schema(Term head, List<Term> daughters, List<Integer> spelled, long line) {
    this.head = head;
    this.daughters = daughters;
    this.spelled = new ArrayList<>(spelled);
    this.line = line;
  }

  /** Returns the variables that are still needed after so many daughters. */
  int[] neededAfter(int found) {
    return variablesOf(IntStream.range(found, daughters.size()));
  }

  /** Returns the variables of a daughter that also stand elsewhere. */
  List<Integer> sharedBy(int daughter) {
    return Arrays.stream(
            variablesOf(IntStream.range(0, daughters.size()).filter(other -> other != daughter)))
        .filter(daughters.get(daughter).depths::containsKey)
        .boxed()
        .toList();
  }

  private int[] variablesOf(IntStream someDaughters) {
    List<Integer> all = new ArrayList<>(spelled);
    all.addAll(head.depths.keySet());
    someDaughters.forEach(i -> all.addAll(daughters.get(i).depths.keySet()));
    return all.stream().mapToInt(Integer::intValue).distinct().sorted().toArray();
  }

  /**
   * Tells whether a value of the head is nested deeper in a daughter that shares nothing with its
   * sisters, as a counter is. A list of complements is not: its items are theirs.
   */
  boolean deepensDownwards() {
    for (Term daughter : daughters) {
      for (Map.Entry<Integer, Integer> depth : daughter.depths.entrySet()) {
        if (depth.getValue() > head.depths.getOrDefault(depth.getKey(), Integer.MAX_VALUE)
            && daughters.stream()
                .allMatch(
                    other ->
                        other.equals(daughter)
                            || Collections.disjoint(
                                other.depths.keySet(), daughter.depths.keySet()))) {
          return true;
        }
      }
    }
    return false;
  }
}
