package dev.weft.io.nltk;

import com.carrotsearch.hppc.BitMixer;
import com.carrotsearch.hppc.LongArrayList;
import dev.weft.core.Weight;
import dev.weft.core.util.Groups;
import dev.weft.core.util.PackedRules;
import dev.weft.io.text.Lines;
import java.util.BitSet;

/** Notes, as grammar text is read, the rules that NLTK would read otherwise. */
final class RuleNotes {
  private final Lines lines;
  private final PackedRules<Weight> rules;

  /** By rule: its line. */
  private final LongArrayList lineOf = new LongArrayList();

  private int unweighted;
  private long firstUnweightedLine;

  /** Watches a list of rules as it grows. */
  RuleNotes(Lines lines, PackedRules<Weight> rules) {
    this.lines = lines;
    this.rules = rules;
  }

  /** Notes the last rule, which is on the current line. */
  void noteLast(boolean hasWeight) {
    if (!hasWeight && unweighted++ == 0) {
      firstUnweightedLine = lines.number();
    }
    lineOf.add(lines.number());
  }

  /**
   * Returns the rules that an earlier one is the same as. Each head's have a small table of their
   * own.
   */
  private BitSet repeats() {
    BitSet repeats = new BitSet();
    Groups byHead = new Groups(rules.symbols().size(), rules.size(), rules::head);
    for (int head = 0; head < rules.symbols().size(); head++) {
      int count = byHead.end(head) - byHead.start(head);
      int[] table = new int[count < 2 ? 0 : Integer.highestOneBit(count) << 2];
      for (int i = byHead.start(head); count > 1 && i < byHead.end(head); i++) {
        if (!put(byHead.item(i), table)) {
          repeats.set(byHead.item(i));
        }
      }
    }
    return repeats;
  }

  /** Puts a rule's number plus one in an open table, unless a rule with its body is there. */
  private boolean put(int rule, int[] table) {
    int hash = 0;
    for (int i = 0; i < rules.length(rule); i++) {
      hash = BitMixer.mixPhi(hash + rules.body(rule, i) + 1);
    }
    int at = hash & (table.length - 1);
    for (; table[at] != 0; at = (at + 1) & (table.length - 1)) {
      if (haveOneBody(rule, table[at] - 1)) {
        return false;
      }
    }
    table[at] = rule + 1;
    return true;
  }

  private boolean haveOneBody(int rule, int other) {
    boolean same = rules.length(rule) == rules.length(other);
    for (int i = 0; same && i < rules.length(rule); i++) {
      same = rules.body(rule, i) == rules.body(other, i);
    }
    return same;
  }

  /** Returns the number of rules without a weight, or 0 if no rule has one. */
  int unweighted() {
    return unweighted == rules.size() ? 0 : unweighted;
  }

  /** Gives each kind of warning once. */
  void warn() {
    BitSet repeats = repeats();
    if (!repeats.isEmpty()) {
      lines.warn(
          lineOf.get(repeats.nextSetBit(0)),
          "the rule "
              + rules.get(repeats.nextSetBit(0))
              + " is repeated"
              + others(repeats.cardinality())
              + "; each copy counts here, while NLTK's parsers count one");
    }
    if (unweighted() > 0) {
      lines.warn(
          firstUnweightedLine,
          "a rule has no weight"
              + others(unweighted)
              + ", though others have; it gets the probability 1 here, and 0 in NLTK");
    }
  }

  private static String others(int count) {
    return count == 1 ? "" : " (and " + (count - 1) + " more)";
  }
}
