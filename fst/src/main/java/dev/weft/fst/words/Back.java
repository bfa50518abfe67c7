package dev.weft.fst.words;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntHashSet;
import dev.weft.core.solve.Entries;
import dev.weft.core.solve.SparseVector;
import dev.weft.core.solve.Star;
import dev.weft.core.solve.WeightArray;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The back of a cascade as the matrices A(y) and E*. Immutable.
 *
 * <p>An entry of a matrix is a <i>link</i>: the sum of the moves that read one letter between two
 * states. Stopping at state q is a move that reads {@link Bundles#END}, and enters a state of its
 * own: the number of states plus q.
 */
final class Back {
  /** Its number among the machines of the {@link Labels}. */
  static final int MACHINE = 1;

  /** The letter of the links in E. */
  static final int EPSILON = -1;

  final StoredMachine machine;

  /** The number of states, with those that stopping enters. */
  final int states;

  /** E*. */
  final Star epsilons;

  final Lazy<Boolean> hasEpsilonOnCycle = new Lazy<>(this::findEpsilonOnCycle);

  /** By link: its weight, and its moves. */
  final WeightArray weights;

  final Groups moves;

  /** The links that read a letter, in order of source, start at {@code first[letter + 1]}. */
  private final int[] first;

  private final int[] sources;
  private final int[] targets;

  /** Receives a link from an entry of a vector. */
  interface Visitor {
    void visit(int entry, int link, int target);
  }

  /**
   * Weighs the moves, and sums the ε-paths.
   *
   * @throws ChartFailure if those cannot be summed
   */
  Back(Labels labels, Weighing weighing) {
    machine = labels.machine(MACHINE);
    states = 2 * machine.states();
    int[] sorted =
        IntStream.concat(
                IntStream.range(0, machine.arcs()),
                Arrays.stream(machine.finals()).map(q -> machine.arcs() + q))
            .toArray();
    int letters = 2 + Arrays.stream(sorted).map(this::letter).max().orElse(0);
    sorted = sortedBy(sorted, states, this::target);
    sorted = sortedBy(sorted, states, this::source);
    sorted = sortedBy(sorted, letters, move -> letter(move) + 1);

    int[] linkOf = new int[machine.arcs() + machine.states()];
    Arrays.fill(linkOf, -1);
    IntArrayList leaders = new IntArrayList();
    weights = new WeightArray(weighing.best(), sorted.length);
    for (int i = 0; i < sorted.length; i++) {
      if (i == 0 || !areParallel(sorted[i - 1], sorted[i])) {
        leaders.add(sorted[i]);
      }
      linkOf[sorted[i]] = leaders.size() - 1;
      weights.add(leaders.size() - 1, weighing.weight(labels.move(MACHINE, sorted[i])));
    }
    moves = new Groups(leaders.size(), linkOf.length, move -> linkOf[move]);
    sources = Arrays.stream(leaders.toArray()).map(this::source).toArray();
    targets = Arrays.stream(leaders.toArray()).map(this::target).toArray();
    Groups byLetter = new Groups(letters, leaders.size(), link -> letter(leaders.get(link)) + 1);
    first = IntStream.rangeClosed(0, letters).map(byLetter::start).toArray();
    try {
      epsilons =
          new Star(
              states, Arrays.copyOf(sources, first[1]), Arrays.copyOf(targets, first[1]), weights);
    } catch (Star.Unsummable failure) {
      throw ChartFailure.of(failure, ChartFailure.Infinite.BackState::new);
    }
  }

  private boolean findEpsilonOnCycle() {
    Components cycles = machine.components(arc -> true);
    return IntStream.range(0, first[1])
        .anyMatch(link -> cycles.componentOf(sources[link]) == cycles.componentOf(targets[link]));
  }

  private static int[] sortedBy(int[] items, int keys, IntUnaryOperator key) {
    Groups groups = new Groups(keys, items.length, i -> key.applyAsInt(items[i]));
    int[] sorted = new int[items.length];
    Arrays.setAll(sorted, i -> items[groups.item(i)]);
    return sorted;
  }

  private boolean areParallel(int a, int b) {
    return letter(a) == letter(b) && source(a) == source(b) && target(a) == target(b);
  }

  private int source(int move) {
    return move < machine.arcs() ? machine.source(move) : move - machine.arcs();
  }

  private int target(int move) {
    return move < machine.arcs() ? machine.target(move) : machine.states() + source(move);
  }

  private int letter(int move) {
    if (move >= machine.arcs()) {
      return Bundles.END;
    }
    return machine.input(move) == Machine.EPSILON ? EPSILON : machine.input(move) + 1;
  }

  int links() {
    return sources.length;
  }

  /** Adds v A(letter) to a sum. The states of v must ascend. */
  void read(Entries vector, int letter, SparseVector sum) {
    int end = letter + 2 < first.length ? first[letter + 2] : 0;
    for (int entry = 0, link = end == 0 ? 0 : first[letter + 1];
        entry < vector.size() && link < end;
        entry++) {
      int state = vector.index(entry);
      for (link = seek(link, end, state); link < end && sources[link] == state; link++) {
        sum.addProduct(targets[link], vector.weights, entry, weights, link);
      }
    }
  }

  /** Visits the terms of v A(letter), or of v E. */
  void forEachLink(Entries vector, int letter, Visitor visitor) {
    int end = letter + 2 < first.length ? first[letter + 2] : 0;
    for (int entry = 0, link = end == 0 ? 0 : first[letter + 1];
        entry < vector.size() && link < end;
        entry++) {
      int state = vector.index(entry);
      for (link = seek(link, end, state); link < end && sources[link] == state; link++) {
        visitor.visit(entry, link, targets[link]);
      }
    }
  }

  /** Returns the first link in a range whose source is at least a state. */
  private int seek(int from, int end, int state) {
    int low = from;
    int high = sources[low] >= state ? low : end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sources[middle] < state) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns in order the letters that some states can read, or null if they have more arcs. */
  int @Nullable [] letters(Entries vector, int mostArcs) {
    ArcIndex index = machine.byInput();
    int arcs = 0;
    for (int entry = 0; entry < vector.size() && arcs <= mostArcs; entry++) {
      arcs += index.end(vector.index(entry)) - index.start(vector.index(entry));
    }
    if (arcs > mostArcs) {
      return null;
    }
    IntHashSet letters = IntHashSet.from(Bundles.END);
    for (int entry = 0; entry < vector.size(); entry++) {
      int state = vector.index(entry);
      for (int at = index.endOfEpsilons(state); at < index.end(state); at++) {
        letters.add(index.label(at) + 1);
      }
    }
    int[] sorted = letters.toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  /** Returns a number that states share if they differ only in the observation's state. */
  long signature(int state) {
    long[] hash = {0};
    Trace.Visitor mix =
        (stage, part) ->
            hash[0] = stage == Trace.OBSERVATION ? hash[0] : 1_000_003 * hash[0] + Part.state(part);
    machine.trace().follow(Part.starting(state), mix);
    return hash[0];
  }
}
