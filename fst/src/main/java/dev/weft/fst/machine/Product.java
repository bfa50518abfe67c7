package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.LimitException;
import dev.weft.core.forest.ForestBuilder;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.PairIds;

/**
 * The composition of two machines, with one path for each pair of paths.
 *
 * <p>The ε policy: between two matched symbols, the left machine makes all its moves that write
 * nothing before the right one makes any that read nothing. Only reachable states are built, and at
 * each the side with fewer arcs is searched for in the other.
 */
public final class Product {
  private static final int STAY = -1;
  private static final int BYTES_PER_ARC = 100;

  private final Machine left;
  private final Machine right;
  private final long limit;
  private final Machine.Builder result = new Machine.Builder();
  private final PairIds ids = new PairIds(2);

  /** By state: the left state, or its complement once the right machine has moved alone. */
  private final IntArrayList leftStates = new IntArrayList();

  private final IntArrayList rightStates = new IntArrayList();
  private final IntArrayList leftArcs = new IntArrayList();
  private final IntArrayList rightArcs = new IntArrayList();

  private Product(Machine left, Machine right, long limit) {
    this.left = left;
    this.right = right;
    this.limit = limit;
  }

  /**
   * Composes two machines, and trims the result. No arc of the left one may write two symbols.
   *
   * @throws LimitException if that takes more arcs than the limit
   */
  public static Machine of(Machine left, Machine right, long limit) {
    Product product = new Product(left, right, limit);
    for (int p : left.initials()) {
      for (int q : right.initials()) {
        product.result.setInitial(product.state(p, q), true);
      }
    }
    for (int state = 0; state < product.leftStates.size(); state++) {
      Interrupts.check();
      product.expand(state);
    }
    return Rewrites.trim(product.build());
  }

  private Machine build() {
    Trace ofLeft = left.trace().through(leftArcs::get, leftStates::get);
    Trace ofRight = right.trace().through(rightArcs::get, rightStates::get);
    return result.build(ofLeft.and(ofRight));
  }

  private int state(int p, int q) {
    int state = ids.id(q, p);
    if (state == leftStates.size()) {
      leftStates.add(p);
      rightStates.add(q);
      result.state();
    }
    return state;
  }

  private void expand(int state) {
    boolean rightHasMoved = leftStates.get(state) < 0;
    int p = rightHasMoved ? ~leftStates.get(state) : leftStates.get(state);
    int q = rightStates.get(state);
    leftStates.set(state, p);
    if (left.isFinal(p) && right.isFinal(q)) {
      result.setFinal(state, true);
    }
    ArcIndex writes = left.byOutput();
    ArcIndex reads = right.byInput();
    int firstWrite = writes.endOfEpsilons(p);
    int firstRead = reads.endOfEpsilons(q);
    for (int i = writes.start(p); !rightHasMoved && i < firstWrite; i++) {
      add(state, writes.arc(i), STAY, state(left.target(writes.arc(i)), q));
    }
    int blocked = firstWrite > writes.start(p) ? ~p : p;
    for (int j = reads.start(q); j < firstRead; j++) {
      add(state, STAY, reads.arc(j), state(blocked, right.target(reads.arc(j))));
    }
    for (int i = firstWrite, j = firstRead; i < writes.end(p) && j < reads.end(q); ) {
      if (writes.label(i) < reads.label(j)) {
        i = writes.seek(p, reads.label(j));
      } else if (reads.label(j) < writes.label(i)) {
        j = reads.seek(q, writes.label(i));
      } else {
        for (int k = j; k < reads.end(q) && reads.label(k) == writes.label(i); k++) {
          add(
              state,
              writes.arc(i),
              reads.arc(k),
              state(left.target(writes.arc(i)), right.target(reads.arc(k))));
        }
        i++;
      }
    }
  }

  private void add(int source, int leftArc, int rightArc, int target) {
    if (result.arcs() >= limit) {
      throw ForestBuilder.tooLarge(limit);
    }
    if ((result.arcs() & 0xFFFF) == 0xFFFF) {
      long least =
          (long) result.arcs() + leftStates.size() - source; // Each waiting state has an arc.
      Heap.require(
          (double) BYTES_PER_ARC * least,
          () -> "folding the cascade, with " + least + " arcs or more,");
    }
    result.arc(source, target, leftArc == STAY ? Machine.EPSILON : left.input(leftArc));
    if (rightArc != STAY) {
      result.write(right, rightArc);
    }
    leftArcs.add(leftArc);
    rightArcs.add(rightArc);
  }
}
