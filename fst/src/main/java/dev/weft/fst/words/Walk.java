package dev.weft.fst.words;

import dev.weft.core.Weight;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.SparseVector;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Interrupts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds one row of M(y) for each string y that the front writes from one state. It walks the trie
 * depth first, so strings share the work of their prefixes, and it turns back where the row is
 * zero. Not safe to share between threads.
 */
final class Walk {
  /** With no more children than this, trying each is quicker than asking what can be read. */
  private static final int FEW_CHILDREN = 8;

  private final Bundles bundles;
  private final Back back;
  private final boolean best;
  private final SparseVector sum;
  private final List<Visit> path = new ArrayList<>();

  /** One string on the path from the root. */
  static final class Visit {
    int string;

    /** The row of M(string). */
    final Entries row;

    /** The row of M(string) E*, which is empty unless the string has children. */
    final Entries closed;

    /** For a pass that goes backwards, by entry of {@link #closed}. */
    final WeightArray closedOutside;

    /** The letters that can come next, or null to try each child. */
    private int @Nullable [] letters;

    private int tried;

    Visit(boolean best) {
      row = new Entries(best);
      closed = new Entries(best);
      closedOutside = new WeightArray(best, 0);
    }
  }

  /** Sees each string before and after its children. */
  interface Visitor {
    void enter(Visit visit);

    /** The parent is null for the root. */
    default void leave(Visit visit, @Nullable Visit parent) {}
  }

  Walk(Bundles bundles, Back back) {
    this.bundles = bundles;
    this.back = back;
    best = back.weights.picksBest();
    sum = new SparseVector(best, back.states);
  }

  void from(int frontState, int backState, Visitor visitor) {
    Interrupts.check();
    visitor.enter(start(at(0), frontState, backState));
    for (int depth = 0; depth >= 0; ) {
      Visit visit = at(depth);
      int child = nextChild(visit);
      if (child < 0) {
        visitor.leave(visit, depth == 0 ? null : at(depth - 1));
        depth--;
      } else if (extend(visit, child, at(depth + 1))) {
        visitor.enter(at(++depth));
      }
    }
  }

  private Visit at(int depth) {
    if (depth == path.size()) {
      path.add(new Visit(best));
    }
    return path.get(depth);
  }

  /** Fills a visit for an empty string, and returns it. */
  Visit start(Visit visit, int frontState, int backState) {
    visit.row.clear();
    visit.row.weights.add(visit.row.add(backState), Weight.ONE);
    sum.addAll(visit.row);
    open(visit, frontState);
    return visit;
  }

  /** Fills a visit for a child of another's string, and tells whether its row is not zero. */
  boolean extend(Visit parent, int string, Visit visit) {
    back.read(parent.closed, bundles.lastLetter(string), sum);
    if (sum.isEmpty()) {
      return false;
    }
    sum.copyTo(visit.row);
    open(visit, string);
    return true;
  }

  /** Closes the row that the sum holds. */
  private void open(Visit visit, int string) {
    int children = bundles.childCount(string);
    if (children > 0) {
      back.epsilons.close(sum);
    } else {
      sum.clear();
    }
    sum.moveTo(visit.closed);
    visit.string = string;
    visit.tried = 0;
    visit.letters = children > FEW_CHILDREN ? back.letters(visit.closed, children / 2) : null;
  }

  private int nextChild(Visit visit) {
    int[] letters = visit.letters;
    if (letters == null) {
      boolean more = visit.tried < bundles.childCount(visit.string);
      return more ? bundles.child(visit.string, visit.tried++) : -1;
    }
    int child = -1;
    while (child < 0 && visit.tried < letters.length) {
      child = bundles.extended(visit.string, letters[visit.tried++]);
    }
    return child;
  }
}
