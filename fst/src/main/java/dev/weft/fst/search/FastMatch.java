package dev.weft.fst.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntContainer;
import com.carrotsearch.hppc.IntDoubleHashMap;
import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.LongHashSet;
import dev.weft.core.Weight;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Heap;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.MinHeap;
import dev.weft.core.util.Pairs;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.plan.Declined;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the few words of a long list that an observation can hold, by A* over the product of an
 * {@link OutputNetwork} and a back. As in an edit distance, each state u of the network gets a
 * column: α(u, b) is the least cost so far of reaching it with the back at b. The agenda holds the
 * network's arcs, each by the least that a whole path can cost if it takes that arc from an entry
 * that has improved. So α is exact on each path that costs less than all of the agenda.
 *
 * <p>Each analysis has a path here with its cost. So the arcs of the paths up to some ceiling hold
 * each analysis up to that ceiling, and a parser can take it from there. It serves one thread.
 */
public final class FastMatch {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  /** A smaller gain is rounding, with which a free cycle could go on for ever. */
  private static final double LEAST_GAIN = 1e-11;

  private static final int BYTES_PER_STEP = 200;
  private static final int BYTES_PER_ENTRY = 12;

  private final OutputNetwork network;
  private final StoredMachine words;
  private final StoredMachine back;
  private final PathCosts wordCosts;
  private final PathCosts backCosts;

  /** The symbols that the back reads, in order, and by the place of each its arcs. */
  private final int[] symbols;

  private final Groups reading;

  private final IntObjectHashMap<Reached> reached = new IntObjectHashMap<>();
  private final IntArrayList ends = new IntArrayList();
  private final MinHeap agenda = new MinHeap();
  private final Column source;
  private final Column target;
  private final Column improved;
  private final IntArrayList unclosed = new IntArrayList();
  private double least = NEVER;
  private long steps;
  private long entries;

  /** A state's column, and the arcs that have led to it. */
  private static final class Reached {
    Column.Saved column = Column.Saved.EMPTY;
    final IntArrayList arcs = new IntArrayList(1);
  }

  /**
   * Starts at the initial states.
   *
   * @param weights of the back's parts as {@link PathCosts} numbers them, or null to ignore weights
   * @throws Declined if a cycle of either machine gains weight
   */
  public FastMatch(
      OutputNetwork network, StoredMachine back, @Nullable IntFunction<Weight> weights) {
    this.network = network;
    this.back = back;
    words = network.machine;
    wordCosts = network.costs(weights != null);
    backCosts = weights == null ? PathCosts.free(back) : PathCosts.of(back, weights);
    int[] read = back.inputSymbols().stream().toArray();
    symbols = read;
    reading = new Groups(read.length, back.arcs(), a -> Arrays.binarySearch(read, back.input(a)));
    source = new Column(back.states());
    target = new Column(back.states());
    improved = new Column(back.states());
    for (int state : words.initials()) {
      Reached at = open(state);
      for (int initial : back.initials()) {
        improve(initial, wordCosts.starting(state) + backCosts.starting(initial));
      }
      close(state, at);
    }
  }

  /** Returns how many arcs of the network have been taken. */
  public long steps() {
    return steps;
  }

  /** Returns the cost of the best path, or infinity if there is none. */
  public double leastCost() {
    while (!agenda.isEmpty() && agenda.leastKey() < least) {
      step();
    }
    return least;
  }

  /**
   * Finds each path up to a cost, unless the columns grow too large. Tells whether none is left.
   */
  public boolean advance(double ceiling, long mostEntries) {
    while (!agenda.isEmpty() && agenda.leastKey() <= ceiling && entries <= mostEntries) {
      step();
    }
    return agenda.isEmpty();
  }

  private void step() {
    if ((steps++ & 0x3FFF) == 0) {
      Interrupts.check();
      Heap.require(
          (double) (BYTES_PER_STEP * steps + BYTES_PER_ENTRY * entries),
          () -> "matching the observation with a list");
    }
    int arc = (int) agenda.pop();
    source.load(reached.get(words.source(arc)).column);
    Reached at = open(words.target(arc));
    at.arcs.add(arc);
    double cost = wordCosts.arc(arc);
    if (words.input(arc) == Machine.EPSILON) {
      for (int i = 0; i < source.states.size(); i++) {
        improve(source.states.get(i), source.costs[source.states.get(i)] + cost);
      }
    } else {
      int place = Arrays.binarySearch(symbols, words.input(arc));
      for (int i = reading.start(place); i < reading.end(place); i++) {
        int theirs = reading.item(i);
        improve(
            back.target(theirs), source.costs[back.source(theirs)] + cost + backCosts.arc(theirs));
      }
    }
    close(words.target(arc), at);
  }

  /** Starts to change a state's column. */
  private Reached open(int state) {
    Reached at = reached.get(state);
    if (at == null) {
      at = new Reached();
      reached.put(state, at);
      if (words.isFinal(state)) {
        ends.add(state);
      }
    }
    target.load(at.column);
    improved.load(Column.Saved.EMPTY);
    return at;
  }

  private void improve(int state, double cost) {
    if (cost < target.costs[state] - LEAST_GAIN) {
      target.set(state, cost);
      improved.set(state, cost);
      unclosed.add(state);
    }
  }

  /**
   * Follows the back's ε-arcs, stores the column, and offers each way on from what has improved.
   */
  private void close(int state, Reached at) {
    ArcIndex arcs = back.byInput();
    for (int k = 0; k < unclosed.size(); k++) {
      int from = unclosed.get(k);
      for (int i = arcs.start(from); i < arcs.end(from) && arcs.label(i) == Machine.EPSILON; i++) {
        improve(back.target(arcs.arc(i)), target.costs[from] + backCosts.arc(arcs.arc(i)));
      }
    }
    unclosed.elementsCount = 0;
    if (improved.states.isEmpty()) {
      return;
    }
    entries += target.states.size() - at.column.states().length;
    at.column = target.save();
    double staying = NEVER;
    for (int i = 0; i < improved.states.size(); i++) {
      int there = improved.states.get(i);
      staying = Math.min(staying, improved.costs[there] + backCosts.toEnd(there));
      least = Math.min(least, improved.costs[there] + stopping(state, there));
    }
    offer(state, staying);
  }

  private double stopping(int state, int there) {
    return words.isFinal(state) && back.isFinal(there)
        ? wordCosts.stopping(state) + backCosts.stopping(there)
        : NEVER;
  }

  private void offer(int state, double staying) {
    ArcIndex arcs = words.byInput();
    for (int i = arcs.start(state); i < arcs.end(state); ) {
      int symbol = arcs.label(i);
      int place = Arrays.binarySearch(symbols, symbol);
      if (place < 0 && symbol != Machine.EPSILON) {
        i = ~place == symbols.length ? arcs.end(state) : arcs.seek(state, symbols[~place]);
        continue;
      }
      double moving = place < 0 ? staying : afterReading(place);
      for (; i < arcs.end(state) && arcs.label(i) == symbol; i++) {
        int arc = arcs.arc(i);
        double estimate = moving + wordCosts.arc(arc) + wordCosts.toEnd(words.target(arc));
        if (estimate < NEVER) {
          agenda.add(estimate, arc);
        }
      }
    }
  }

  /** Returns the least cost to the back's end, if it reads a symbol from an improved entry. */
  private double afterReading(int place) {
    double best = NEVER;
    for (int i = reading.start(place); i < reading.end(place); i++) {
      int arc = reading.item(i);
      double cost =
          improved.costs[back.source(arc)] + backCosts.arc(arc) + backCosts.toEnd(back.target(arc));
      best = cost < best ? cost : best;
    }
    return best;
  }

  /**
   * The product of the front and the back, with only the arcs of some paths.
   *
   * @param ceiling it has each path up to this cost, which is infinite if it has all
   * @param words how many arcs of the front it has
   */
  public record Shortlist(Machine product, double ceiling, int words) {}

  /**
   * Returns the paths up to a ceiling that {@link #advance} has reached. Where they have more than
   * some arcs of the front, it lowers the ceiling, though not below a floor.
   */
  public Shortlist within(double ceiling, int mostWords, double floor) {
    Traceback paths = new Traceback(Math.min(ceiling, Double.MAX_VALUE));
    if (paths.frontArcs.size() > mostWords) {
      double[] costs = paths.frontArcs.values().toArray();
      Arrays.sort(costs);
      paths = new Traceback(Math.max(floor, costs[mostWords]));
    }
    return new Shortlist(
        new Product(only(network.front, paths.frontArcs.keys()), only(back, paths.backArcs)),
        agenda.isEmpty() && !paths.hasDropped ? NEVER : paths.ceiling,
        paths.frontArcs.size());
  }

  private static Machine only(StoredMachine machine, IntContainer arcs) {
    return new ArcLookup(Rewrites.keeping(machine, arcs.toArray()));
  }

  /** Goes back from the ends, in order of the cost of the best path through each pair of states. */
  private final class Traceback {
    /** Each arc of the front that is taken, with the cost of the best path through it. */
    final IntDoubleHashMap frontArcs = new IntDoubleHashMap();

    final IntHashSet backArcs = new IntHashSet();
    final double ceiling;
    boolean hasDropped;
    private final Groups entering = new Groups(back.states(), back.arcs(), back::target);
    private final MinHeap open = new MinHeap();

    Traceback(double ceiling) {
      this.ceiling = ceiling;
      for (int state : ends.toArray()) {
        for (int there : reached.get(state).column.states()) {
          take(state, there, stopping(state, there));
        }
      }
      LongHashSet done = new LongHashSet();
      while (!open.isEmpty()) {
        double through = open.leastKey();
        long pair = open.pop();
        if (done.add(pair)) {
          int state = Pairs.high(pair);
          int there = Pairs.low(pair);
          stepBack(state, there, through - reached.get(state).column.cost(there));
        }
      }
    }

    /** Given the cost from a pair of states on, returns that of the path, or NEVER if too high. */
    private double take(int state, int there, double rest) {
      double through = reached.get(state).column.cost(there) + rest;
      if (through > ceiling) {
        hasDropped |= through < NEVER;
        return NEVER;
      }
      open.add(through, Pairs.of(state, there));
      return through;
    }

    private void stepBack(int state, int there, double rest) {
      stepBack(state, there, Machine.EPSILON, rest);
      for (int arc : reached.get(state).arcs.toArray()) {
        double more = rest + wordCosts.arc(arc);
        double through =
            words.input(arc) == Machine.EPSILON
                ? take(words.source(arc), there, more)
                : stepBack(words.source(arc), there, words.input(arc), more);
        int word = network.frontArc(arc);
        if (word >= 0 && through < frontArcs.getOrDefault(word, NEVER)) {
          frontArcs.put(word, through);
        }
      }
    }

    /** Tries the back's arcs that read a symbol, and returns the cost of the best path. */
    private double stepBack(int state, int there, int symbol, double rest) {
      double best = NEVER;
      for (int i = entering.start(there); i < entering.end(there); i++) {
        int arc = entering.item(i);
        double through =
            back.input(arc) == symbol
                ? take(state, back.source(arc), rest + backCosts.arc(arc))
                : NEVER;
        if (through < NEVER) {
          backArcs.add(arc);
          best = Math.min(best, through);
        }
      }
      return best;
    }
  }
}
