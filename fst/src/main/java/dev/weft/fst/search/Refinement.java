package dev.weft.fst.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntDoubleHashMap;
import com.carrotsearch.hppc.IntObjectHashMap;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import dev.weft.core.util.PairIds;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The part of the whole product that an analysis under some ceiling can use. A state is one of the
 * outline and one of the {@link Histories}. They are found by Dijkstra's search on part B, and an
 * arc a from s to t is built if
 *
 * <pre>  through A(a) + so far(s) + B(a) + rest(t) ≤ ceiling</pre>
 *
 * <p>Each way to stop is one more arc, into a final state of its own.
 */
final class Refinement {
  private static final int BYTES_PER_PART = 150;

  final StoredMachine machine;

  /**
   * By state: that of the outline, the least B that leads there, and a bound on the B still to
   * come.
   */
  final IntArrayList places = new IntArrayList();

  final DoubleArrayList soFar = new DoubleArrayList();
  final DoubleArrayList rest = new DoubleArrayList();

  /** By arc: all its cost. That of one which stops has the final weights too. */
  final DoubleArrayList costs = new DoubleArrayList();

  /** By initial state: the cost of starting there. */
  final IntDoubleHashMap starts = new IntDoubleHashMap();

  /** The least bound of an arc that was left out. */
  double nearest = Double.POSITIVE_INFINITY;

  private final Shared shared;
  private final double ceiling;
  private final StoredMachine.Builder result = new StoredMachine.Builder();
  private final PairIds ids = new PairIds(1);
  private final IntArrayList histories = new IntArrayList();
  private final IntArrayList outlineArcs = new IntArrayList();
  private final List<Histories.Move> moves = new ArrayList<>();
  private final MinHeap agenda = new MinHeap();

  /** What the refinements under all ceilings have in common. */
  static final class Shared {
    final Outline outline;
    final double[] through;
    final Histories histories;

    final Candidates candidates;
    private final IntObjectHashMap<int[]> symbols = new IntObjectHashMap<>();

    /** Takes a bound on A for the analyses that use each arc. */
    Shared(Outline outline, double[] through, Histories histories) {
      this.outline = outline;
      this.through = through;
      this.histories = histories;
      candidates = new Candidates(outline, through);
    }

    int[] symbols(int arc) {
      if (!symbols.containsKey(arc)) {
        symbols.put(arc, outline.symbols(arc));
      }
      return symbols.get(arc);
    }

    /** Returns the sum of the bounds of the models from some one on. */
    double rest(int place, int history, int firstModel) {
      double sum = 0;
      for (int m = firstModel; m < outline.models.size(); m++) {
        sum += outline.rest(m, place)[state(history, m)];
      }
      return sum;
    }

    /** Returns the state of one submodel in a history. */
    int state(int history, int model) {
      return outline.parts.get(model).number(histories.sourceState(history, model));
    }
  }

  Refinement(Shared shared, double ceiling) {
    this.shared = shared;
    this.ceiling = ceiling;
    for (int place : shared.outline.machine.initials()) {
      for (Histories.Move start : shared.histories.initials()) {
        int state = reach(place, start.target(), start.cost());
        result.setInitial(state, true);
        starts.put(state, start.cost() + shared.outline.end(Part.starting(place)));
      }
    }
    for (BitSet done = new BitSet(); !agenda.isEmpty(); ) {
      int state = (int) agenda.pop();
      if (!done.get(state)) {
        done.set(state);
        expand(state);
      }
    }
    for (int state = 0, reached = places.size(); state < reached; state++) {
      addEndings(state);
    }
    machine =
        result.build(
            shared.outline.machine.trace().through(outlineArcs::get, places::get).and(ofModels()));
  }

  private int add(int place, int history) {
    places.add(place);
    histories.add(history);
    soFar.add(Double.POSITIVE_INFINITY);
    rest.add(shared.rest(place, history, 0));
    return result.state();
  }

  private int reach(int place, int history, double cost) {
    int state = ids.id(place, history);
    if (state == places.size()) {
      add(place, history);
    }
    if (GrammarBounds.lower(soFar.buffer, state, cost)) {
      agenda.add(cost + rest.get(state), state);
    }
    return state;
  }

  private boolean isUnder(double bound) {
    nearest = bound > ceiling ? Math.min(nearest, bound) : nearest;
    return bound <= ceiling;
  }

  private void expand(int state) {
    Interrupts.check();
    Heap.require(
        (double) BYTES_PER_PART * (places.size() + moves.size() + shared.histories.size()),
        () -> "the search");
    Outline outline = shared.outline;
    double known = soFar.get(state) + shared.rest(places.get(state), histories.get(state), 1);
    IntArrayList arcs = new IntArrayList();
    int first = shared.state(histories.get(state), 0);
    nearest =
        Math.min(
            nearest,
            known + shared.candidates.add(places.get(state), first, ceiling - known, arcs));
    for (int arc : Arrays.stream(arcs.toArray()).sorted().distinct().toArray()) {
      int place = outline.machine.target(arc);
      for (Histories.Move move :
          shared.histories.reading(histories.get(state), shared.symbols(arc))) {
        double cost = soFar.get(state) + outline.inB[arc] + move.cost();
        if (isUnder(shared.through[arc] + cost + shared.rest(place, move.target(), 0))) {
          int target = reach(place, move.target(), cost);
          result.arc(state, target, outline.machine.input(arc)).write(outline.machine, arc);
          note(arc, move, outline.inA[arc] + outline.inB[arc] + move.cost());
        }
      }
    }
  }

  private void note(int outlineArc, Histories.Move move, double cost) {
    outlineArcs.add(outlineArc);
    moves.add(move);
    costs.add(cost);
  }

  private void addEndings(int state) {
    int place = places.get(state);
    if (shared.outline.machine.isFinal(place)) {
      for (Histories.Move move : shared.histories.ending(histories.get(state))) {
        int end = add(place, move.target());
        result.arc(state, end, Machine.EPSILON).setFinal(end, true);
        note(
            -1,
            move,
            move.cost()
                + shared.histories.ends(Part.stopping(move.target()))
                + shared.outline.end(Part.stopping(place)));
      }
    }
  }

  /** Returns the arcs of the outline that it has. */
  BitSet outlineArcs() {
    BitSet used = new BitSet();
    Arrays.stream(outlineArcs.toArray()).filter(arc -> arc >= 0).forEach(used::set);
    return used;
  }

  private Trace ofModels() {
    Histories models = shared.histories;
    return Trace.of(
        (arc, visitor) -> models.trace(moves.get(arc), visitor),
        (part, visitor) ->
            models.traceEnd(Part.at(part, histories.get(Part.state(part))), visitor));
  }
}
