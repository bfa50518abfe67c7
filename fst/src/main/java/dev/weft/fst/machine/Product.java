package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.PairIds;
import java.util.Arrays;
import java.util.List;

/**
 * The composition of two machines, computed on demand, with one path for each pair of paths.
 *
 * <p>The ε policy: between two matched symbols, the left machine makes all its moves that write
 * nothing before the right one makes any that read nothing. Only the rest of a string that the
 * right one is writing comes before both. At each state the side with fewer arcs is listed, and the
 * other is asked for each of their symbols.
 */
public final class Product implements Machine {
  private static final int BYTES_PER_ARC = 10;
  private static final int BYTES_PER_STATE = 50;

  private final Machine left;
  private final Machine right;
  private final PairIds ids = new PairIds(2);
  private final IntIntHashMap rightIds = new IntIntHashMap();

  /** By state: the left state, or its complement once the right machine has moved alone. */
  private final IntArrayList leftStates = new IntArrayList();

  private final IntArrayList rightStates = new IntArrayList();
  private final IntArrayList leftArcs = new IntArrayList();
  private final IntArrayList rightArcs = new IntArrayList();
  private long questions;

  public Product(Machine left, Machine right) {
    this.left = left;
    this.right = right;
  }

  /** Composes machines that each read what the one before writes. There must be one at least. */
  public static Machine of(List<Machine> machines) {
    Machine all = machines.get(machines.size() - 1);
    for (int i = machines.size() - 2; i >= 0; i--) {
      all = new Product(machines.get(i), all);
    }
    return all;
  }

  /** Returns how often the products within a machine have asked for a symbol's arcs. */
  static long work(Machine machine) {
    return machine instanceof Product product
        ? product.questions + work(product.left) + work(product.right)
        : 0;
  }

  @Override
  public int[] initials() {
    return Arrays.stream(left.initials())
        .flatMap(p -> Arrays.stream(right.initials()).map(q -> state(p, q, false)))
        .filter(state -> state >= 0)
        .toArray();
  }

  /** Returns the state for a pair, or -1 if the left machine sees that it leads nowhere. */
  private int state(int leftState, int q, boolean rightHasMoved) {
    int p = left.lookAhead(leftState, right, q);
    if (p < 0) {
      return -1;
    }
    int key = rightHasMoved && left.estimate(p, ALL, EPSILON) > 0 ? ~p : p;
    int slot = rightIds.indexOf(q);
    int near = rightIds.indexExists(slot) ? rightIds.indexGet(slot) : rightIds.size();
    if (near == rightIds.size()) {
      rightIds.indexInsert(slot, q, near);
    }
    int state = ids.id(near, key);
    if (state == leftStates.size()) {
      leftStates.add(key);
      rightStates.add(q);
    }
    return state;
  }

  private int leftState(int state) {
    return Math.max(leftStates.get(state), ~leftStates.get(state));
  }

  @Override
  public boolean isFinal(int state) {
    return left.isFinal(leftState(state)) && right.isFinal(rightStates.get(state));
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    int p = leftState(state);
    int q = rightStates.get(state);
    if (right.isWithinArc(q)) {
      if (Symbols.matches(input, EPSILON)) {
        boolean moved = leftStates.get(state) < 0;
        right.arcs(
            q,
            EPSILON,
            output,
            (none, out, next, arc) ->
                report(sink, EPSILON, out, state(p, next, moved), NO_ARC, arc));
      }
      return;
    }
    if (leftStates.get(state) >= 0 && Symbols.matches(output, EPSILON)) {
      left.arcs(
          p,
          input,
          EPSILON,
          (read, none, next, arc) ->
              report(sink, read, EPSILON, state(next, q, false), arc, NO_ARC));
    }
    boolean rightMayMove = Symbols.matches(input, EPSILON);
    if (left.needsOutput(p, input)
        || left.estimate(p, input, ANY) > right.estimate(q, ANY, output)) {
      fromRight(p, q, input, rightMayMove ? ALL : ANY, output, sink);
      return;
    }
    if (rightMayMove) {
      fromRight(p, q, input, EPSILON, output, sink);
    }
    left.arcs(
        p,
        input,
        ANY,
        (read, written, leftTarget, leftArc) -> {
          questions++;
          boolean copies = !Symbols.isNamed(written);
          right.arcs(
              q,
              Symbols.of(written),
              output,
              (between, out, rightTarget, rightArc) ->
                  report(
                      sink,
                      copies ? between : read,
                      copies ? out : Symbols.of(out),
                      state(leftTarget, rightTarget, false),
                      leftArc,
                      rightArc));
        });
  }

  /** Lists the right machine's arcs that read some pattern, and asks the left one for each. */
  private void fromRight(int p, int q, int input, int middle, int output, Sink sink) {
    right.arcs(
        q,
        middle,
        output,
        (between, out, rightTarget, rightArc) -> {
          questions++;
          if (between == EPSILON) {
            report(sink, EPSILON, out, state(p, rightTarget, true), NO_ARC, rightArc);
            return;
          }
          left.arcs(
              p,
              input,
              between,
              (read, written, leftTarget, leftArc) ->
                  report(
                      sink,
                      read,
                      Symbols.isNamed(written) ? Symbols.of(out) : out,
                      state(leftTarget, rightTarget, false),
                      leftArc,
                      rightArc));
        });
  }

  private void report(Sink sink, int input, int output, int target, int leftArc, int rightArc) {
    if (target < 0) {
      return;
    }
    leftArcs.add(leftArc);
    rightArcs.add(rightArc);
    int arcs = leftArcs.size();
    if ((arcs & 0xFFFF) == 0) {
      Interrupts.check();
      Heap.require(bytes(), () -> "composing the transducers");
    }
    sink.arc(input, output, target, arcs - 1);
  }

  @Override
  public double bytes() {
    return 2.0 * BYTES_PER_ARC * leftArcs.size()
        + (double) BYTES_PER_STATE * leftStates.size()
        + left.bytes()
        + right.bytes();
  }

  @Override
  public int estimate(int state, int input, int output) {
    int p = leftState(state);
    int q = rightStates.get(state);
    long alone = Symbols.matches(output, EPSILON) ? left.estimate(p, input, EPSILON) : 0;
    long matched = Math.min(left.estimate(p, input, ANY), right.estimate(q, ANY, output));
    return (int) Math.min(Integer.MAX_VALUE, 1 + alone + matched);
  }

  @Override
  public boolean needsOutput(int state, int input) {
    return left.needsOutput(leftState(state), input)
        || right.needsOutput(rightStates.get(state), ALL);
  }

  @Override
  public boolean isWithinArc(int state) {
    return left.isWithinArc(leftState(state)) || right.isWithinArc(rightStates.get(state));
  }

  /** The trace keeps the lists that it needs, and lets the tables of states go. */
  @Override
  public Trace trace() {
    IntArrayList states = leftStates;
    Trace ofLeft =
        left.trace().through(leftArcs::get, q -> Math.max(states.get(q), ~states.get(q)));
    return ofLeft.and(right.trace().through(rightArcs::get, rightStates::get));
  }
}
