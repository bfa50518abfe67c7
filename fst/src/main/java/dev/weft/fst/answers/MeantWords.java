package dev.weft.fst.answers;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.ImpossibleException;
import dev.weft.core.forest.Forest;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Trace;

/**
 * Tells which word of the input a label reads, with GARBAGE and classes as the words they become.
 */
record MeantWords(Cascade<?> cascade, Alphabet alphabet, Labels labels) {
  /**
   * Returns the word or the class that a label reads, or ε, and notes what classes become there.
   */
  private int read(int label, IntArrayList members) {
    int[] meant = {
      labels.isArc(label) ? labels.machine(0).input(label - labels.arc(0)) : Machine.EPSILON
    };
    if (!cascade.grammar().classes().isEmpty()) {
      labels.trace(
          label,
          new Trace.Visitor() {
            @Override
            public void visit(int stage, int arc) {
              if (stage == 0 && arc >= 0 && cascade.firstAfter(0) > 0) {
                meant[0] = alphabet.find(cascade.source(0).output(arc).get(0));
              }
            }

            @Override
            public void wrote(int stage, int symbol) {
              if (stage == Trace.UNSEEN) {
                members.add(symbol);
              }
            }
          });
    }
    return meant[0];
  }

  private boolean isClass(int symbol) {
    return symbol != Machine.EPSILON && cascade.grammar().classes().isClass(alphabet.name(symbol));
  }

  /**
   * Returns a label's part of a string that differs where inputs do. A class of words is there as
   * its arc, which says whether it is passed on, and then as each word that it became.
   */
  int[] key(int label) {
    IntArrayList key = new IntArrayList(1);
    int meant = read(label, key);
    for (int i = 0; i < key.size(); i++) {
      key.set(i, 2 * key.get(i));
    }
    if (meant != Machine.EPSILON) {
      key.insert(0, isClass(meant) ? 2 * label + 1 : 2 * meant);
    }
    return key.toArray();
  }

  /** Returns the word that a label reads, or ε. It holds after {@link #requireKnownWhenRead}. */
  int word(int label) {
    IntArrayList members = new IntArrayList(1);
    int meant = read(label, members);
    return isClass(meant) && !members.isEmpty() ? members.get(0) : meant;
  }

  /**
   * Checks that each unseen word of a forest is named by the same arc that reads its class.
   *
   * @throws ImpossibleException if not
   */
  void requireKnownWhenRead(Forest forest) {
    boolean isLate = false;
    boolean names = false;
    for (int e = 0; e < forest.edges() && !cascade.grammar().classes().isEmpty(); e++) {
      IntArrayList members = new IntArrayList(1);
      int meant = forest.label(e) < 0 ? Machine.EPSILON : read(forest.label(e), members);
      isLate |= members.size() > (isClass(meant) ? 1 : 0);
      for (int member : members.toArray()) {
        names |= !isClass(member);
      }
    }
    if (isLate && names) {
      throw new ImpossibleException(
          "an arc writes other words before it copies an unseen word, so that word has no place among the words that are meant; put those on an arc of their own");
    }
  }
}
