package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayDeque;
import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.LimitException;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.PairIds;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Builds the part of a stage with φ, ρ or σ that a neighbouring machine leads to, as an ordinary
 * machine.
 *
 * <p>The full expansion has, for each state and symbol, one arc for each arc that {@link
 * Matchers#match} finds, and that arc's trace starts with the φ-arcs on the way. A state that ends
 * by φ-arcs has an ε-arc to a final copy of the state where they lead. This searches the product
 * with the neighbour, and adds the arcs of a state and a symbol at most once. So no path is counted
 * twice.
 */
final class MatcherExpansion {
  private static final int MOST_ARCS = 20_000_000;
  private static final int NO_ARC = -1;

  private final Matchers matchers;
  private final Machine own;
  private final Machine neighbour;
  private final Machine.Builder result = new Machine.Builder();

  /** The states of the result, by the stage's state, or for a final copy its complement. */
  private final IntIntHashMap stateIds = new IntIntHashMap();

  private final IntArrayList ownStates = new IntArrayList();

  /** By arc of the result: its ends, and the stage's arc that comes after any φ-arcs. */
  private final IntArrayList sources = new IntArrayList();

  private final IntArrayList targets = new IntArrayList();
  private final IntArrayList ownArcs = new IntArrayList();

  /** By pair of a state and a symbol or ε: where its arcs start. The next pair's follow them. */
  private final PairIds bundles = new PairIds(1);

  private final IntArrayList bundleStarts = IntArrayList.from(0);
  private final PairIds nodes = new PairIds(2);
  private final IntArrayDeque open = new IntArrayDeque();
  private int nodeCount;

  private MatcherExpansion(Matchers matchers, Machine neighbour) {
    this.matchers = matchers;
    this.neighbour = neighbour;
    own = matchers.machine;
  }

  /** Returns a part with each path that reads what a machine writes, a symbol at a time. */
  static Machine reading(Matchers matchers, Machine writer) {
    MatcherExpansion part = new MatcherExpansion(matchers, writer);
    return part.search(part::followWriter);
  }

  /** Returns a part with each path that writes what a machine reads. */
  static Machine writing(Matchers matchers, Machine reader) {
    MatcherExpansion part = new MatcherExpansion(matchers, reader);
    return part.search(part::followReader);
  }

  private interface Follower {
    void follow(int state, int other);
  }

  private Machine search(Follower follower) {
    for (int initial : own.initials()) {
      result.setInitial(state(initial), true);
      Arrays.stream(neighbour.initials()).forEach(other -> visit(state(initial), other));
    }
    for (int done = 1; !open.isEmpty(); done++) {
      follower.follow(open.removeFirst(), open.removeFirst());
      if ((done & 0x3F) == 0) {
        checkLimits();
      }
    }
    return result.build(new Traced());
  }

  private void checkLimits() {
    Interrupts.check();
    if (ownArcs.size() + nodeCount > MOST_ARCS) {
      throw new LimitException(
          "following the failure arcs needs more than "
              + MOST_ARCS
              + " arcs for this question; a whole observation leads to few of them");
    }
    Heap.require(
        100.0 * ownArcs.size() + 40.0 * (nodeCount + bundleStarts.size()),
        () -> "following the failure arcs, with " + ownArcs.size() + " arcs so far,");
  }

  private void followWriter(int state, int writer) {
    int bundle = bundle(state, Machine.EPSILON);
    for (int a = bundleStarts.get(bundle); a < bundleStarts.get(bundle + 1); a++) {
      visit(targets.get(a), writer);
    }
    ArcIndex writes = neighbour.byOutput();
    for (int i = writes.start(writer); i < writes.end(writer); i++) {
      int next = neighbour.target(writes.arc(i));
      if (writes.label(i) == Machine.EPSILON) {
        visit(state, next);
        continue;
      }
      bundle = bundle(state, writes.label(i));
      for (int a = bundleStarts.get(bundle); a < bundleStarts.get(bundle + 1); a++) {
        visit(targets.get(a), next);
      }
    }
  }

  private void followReader(int state, int reader) {
    ArcIndex reads = neighbour.byInput();
    for (int i = reads.start(reader); i < reads.endOfEpsilons(reader); i++) {
      visit(state, neighbour.target(reads.arc(i)));
    }
    for (int symbol : inputsWorthTrying(ownStates.get(state), reader)) {
      int bundle = bundle(state, symbol);
      for (int a = bundleStarts.get(bundle); a < bundleStarts.get(bundle + 1); a++) {
        if (ownArcs.get(a) != NO_ARC) {
          read(targets.get(a), reader, matchers.output(ownArcs.get(a), symbol));
        }
      }
    }
  }

  private void read(int target, int reader, int[] output) {
    if (output.length != 1) {
      Arrays.stream(new Surroundings(null, neighbour).afterReading(reader, output))
          .forEach(next -> visit(target, next));
      return;
    }
    ArcIndex reads = neighbour.byInput();
    for (int i = reads.seek(reader, output[0]);
        i < reads.end(reader) && reads.label(i) == output[0];
        i++) {
      visit(target, neighbour.target(reads.arc(i)));
    }
  }

  /** Returns ε, and the inputs of the arcs along the φ-arcs whose output may be read next. */
  private int[] inputsWorthTrying(int start, int reader) {
    ArcIndex writes = own.byOutput();
    ArcIndex reads = neighbour.byInput();
    IntArrayList inputs = IntArrayList.from(Machine.EPSILON);
    for (int state = start; state >= 0; state = matchers.backOff(state)) {
      for (int arc : matchers.openArcs(state)) {
        if (own.output(arc) == own.input(arc)) {
          IntStream.range(reads.endOfEpsilons(reader), reads.end(reader))
              .map(reads::label)
              .filter(matchers.arriving::get)
              .forEach(inputs::add);
        } else {
          matchers.arriving.stream().forEach(inputs::add);
        }
      }
      for (int i = writes.start(state), j = reads.start(reader); i < writes.end(state); ) {
        if (writes.label(i) == Machine.EPSILON
            || (j < reads.end(reader) && writes.label(i) == reads.label(j))) {
          int arc = writes.arc(i++);
          inputs.add(matchers.isPlain(arc) ? own.input(arc) : Machine.EPSILON);
        } else if (j == reads.end(reader)) {
          break;
        } else if (writes.label(i) < reads.label(j)) {
          i = writes.seek(state, reads.label(j));
        } else {
          j = reads.seek(reader, writes.label(i));
        }
      }
    }
    int[] sorted = inputs.toArray();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .map(i -> sorted[i])
        .toArray();
  }

  /**
   * Returns the number of the bundle of arcs that read a symbol at a state, and adds it if need be.
   */
  private int bundle(int state, int symbol) {
    int bundle = bundles.id(state, symbol);
    if (bundle + 1 < bundleStarts.size()) {
      return bundle;
    }
    int from = ownStates.get(state);
    if (symbol != Machine.EPSILON) {
      matchers.match(from, symbol, arc -> add(state, arc, symbol));
    } else {
      ArcIndex arcs = own.byInput();
      IntStream.range(arcs.start(from), arcs.endOfEpsilons(from))
          .map(arcs::arc)
          .filter(matchers::isPlain)
          .forEach(arc -> add(state, arc, symbol));
      if (!own.isFinal(from) && matchers.end(from) >= 0) {
        add(state, state(~matchers.end(from)), NO_ARC, symbol);
      }
    }
    bundleStarts.add(ownArcs.size());
    return bundle;
  }

  private void add(int source, int arc, int symbol) {
    add(source, state(own.target(arc)), arc, symbol);
    Arrays.stream(matchers.output(arc, symbol)).forEach(result::write);
  }

  private void add(int source, int target, int arc, int symbol) {
    result.arc(source, target, symbol);
    sources.add(source);
    targets.add(target);
    ownArcs.add(arc);
  }

  private int state(int ownState) {
    int state = stateIds.getOrDefault(ownState, ownStates.size());
    if (state == ownStates.size()) {
      stateIds.put(ownState, state);
      ownStates.add(ownState);
      result.setFinal(state, ownState < 0 || own.isFinal(ownState));
    }
    return state;
  }

  private void visit(int state, int other) {
    if (ownStates.get(state) >= 0 && nodes.id(state, other) == nodeCount) {
      nodeCount++;
      open.addLast(state, other);
    }
  }

  private final class Traced implements Trace {
    @Override
    public void arc(int arc, Visitor visitor) {
      int last = ownArcs.get(arc);
      int stop = last == NO_ARC ? ~ownStates.get(targets.get(arc)) : own.source(last);
      for (int at = ownStates.get(sources.get(arc)); at != stop; at = matchers.backOff(at)) {
        own.trace().arc(matchers.failure(at), visitor);
      }
      if (last != NO_ARC) {
        own.trace().arc(last, visitor);
      }
    }

    @Override
    public void state(int state, Visitor visitor) {
      own.trace().state(Math.max(ownStates.get(state), ~ownStates.get(state)), visitor);
    }
  }
}
