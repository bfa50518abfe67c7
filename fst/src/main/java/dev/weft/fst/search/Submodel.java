package dev.weft.fst.search;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Groups;
import dev.weft.core.util.MinHeap;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The part of a language model that some words can reach, with its states numbered afresh. A line
 * of twenty words reaches a few hundred states, however large the model is. Immutable.
 *
 * <p>A φ-arc is taken to be an ε-arc, and an open arc to read each word that is not always named.
 * That only adds paths, and it lets all histories share the work for the words that they back off
 * for. But a back-off weight above 1 would then gain on words that never take it, so the greatest
 * are written out, as an arc for each word that does.
 */
final class Submodel {
  /** A back-off is written out if it costs less than this. */
  private static final double GREAT_GAIN = -2;

  /** Those may add so many arcs, or else a quarter of the others. */
  private static final int WRITTEN_OUT = 200_000;

  /** The keys of silent and open arcs. That of a word is its place among the words, after these. */
  private static final int SILENT = 0;

  private static final int OPEN = 1;
  private static final int WORDS = 2;

  /** By state: the cost of stopping there. */
  final double[] stops;

  private final LanguageModel model;
  private final int[] words;

  /** By state of the model: its number here, plus one. */
  private final int[] numbers;

  private final Arcs arcs = new Arcs();
  private final Groups bySource;

  /** The same arcs side by side in order of key, and where each key's start. */
  private final Arcs sorted = new Arcs();

  private final int[] first;

  private static final class Arcs {
    final IntArrayList sources = new IntArrayList();
    final IntArrayList targets = new IntArrayList();
    final IntArrayList keys = new IntArrayList();
    final DoubleArrayList costs = new DoubleArrayList();

    void add(int source, int target, int key, double cost) {
      sources.add(source);
      targets.add(target);
      keys.add(key);
      costs.add(cost);
    }
  }

  /** Takes an arc's place among the words, or a negative number if it is silent. */
  interface Visitor {
    void visit(int word, int target, double cost);
  }

  /** Takes the words as symbols, in order. */
  Submodel(LanguageModel model, Costs costs, int[] words) {
    this.model = model;
    this.words = words;
    numbers = new int[model.source.machine().states()];
    stops = new Builder(costs).build();
    bySource = new Groups(stops.length, arcs.keys.size(), arcs.sources::get);
    Groups byKey = new Groups(WORDS + words.length, arcs.keys.size(), arcs.keys::get);
    first = IntStream.rangeClosed(0, WORDS + words.length).map(byKey::start).toArray();
    for (int i = 0; i < byKey.size(); i++) {
      int a = byKey.item(i);
      sorted.add(arcs.sources.get(a), arcs.targets.get(a), arcs.keys.get(a), arcs.costs.get(a));
    }
  }

  private final class Builder {
    private final Costs costs;
    private final StoredMachine machine = model.source.machine();
    private final IntArrayList states = new IntArrayList();
    private final DoubleArrayList ends = new DoubleArrayList();

    /** The states whose φ-arcs may be written out, by the cost of those. */
    private final MinHeap gaining = new MinHeap();

    private int writtenOut;

    Builder(Costs costs) {
      this.costs = costs;
    }

    private double cost(int part) {
      return costs.part(model.number, part);
    }

    private int reach(int state) {
      if (numbers[state] == 0) {
        states.add(state);
        ends.add(machine.isFinal(state) ? cost(Part.stopping(state)) : Double.POSITIVE_INFINITY);
        numbers[state] = states.size();
      }
      return numbers[state] - 1;
    }

    private void add(int source, int arc, int key, double before) {
      arcs.add(source, reach(machine.target(arc)), key, before + cost(arc));
    }

    double[] build() {
      Arrays.stream(machine.initials()).forEach(this::reach);
      for (int done = 0; done < states.size() || !gaining.isEmpty(); ) {
        if (done < states.size()) {
          expand(done++);
        } else {
          backOff((int) gaining.pop());
        }
      }
      return ends.toArray();
    }

    private void expand(int source) {
      int state = states.get(source);
      model.forEachArc(state, words, (word, arc) -> add(source, arc, WORDS + word, 0));
      model.forEachOpenArc(state, arc -> add(source, arc, OPEN, 0));
      model.forEachEpsilonArc(state, arc -> add(source, arc, SILENT, 0));
      int failure = model.failure(state);
      if (failure >= 0 && cost(failure) < GREAT_GAIN) {
        gaining.add(cost(failure), source);
      } else if (failure >= 0) {
        add(source, failure, SILENT, 0);
      }
    }

    private void backOff(int source) {
      int state = states.get(source);
      if (writtenOut + words.length > Math.max(WRITTEN_OUT, (arcs.keys.size() - writtenOut) / 4)) {
        add(source, model.failure(state), SILENT, 0);
        return;
      }
      writtenOut += words.length;
      BitSet named = new BitSet();
      boolean stops = false;
      double before = 0;
      for (int at = state; at >= 0; ) {
        reach(at); // A path may stop there.
        double sofar = before;
        BitSet earlier = (BitSet) named.clone();
        boolean isLater = at != state;
        model.forEachArc(
            at,
            words,
            (word, arc) -> {
              named.set(word);
              if (isLater && !earlier.get(word)) {
                add(source, arc, WORDS + word, sofar);
              }
            });
        if (isLater) {
          model.forEachOpenArc(at, arc -> add(source, arc, OPEN, sofar));
        }
        if (!stops && machine.isFinal(at)) {
          stops = true;
          ends.set(source, before + cost(Part.stopping(at)));
        }
        int failure = model.failure(at);
        before += failure < 0 ? 0 : cost(failure);
        at = failure < 0 ? -1 : machine.target(failure);
      }
    }
  }

  int arcs() {
    return arcs.keys.size();
  }

  int words() {
    return words.length;
  }

  /** Returns the place of a symbol among the words, or a negative number. */
  int place(int symbol) {
    return Arrays.binarySearch(words, symbol);
  }

  /** Returns the number here of one of the model's states that the words reach. */
  int number(int state) {
    return numbers[state] - 1;
  }

  /** Visits a state's arcs, but for the open ones. */
  void forEachArc(int state, Visitor visitor) {
    for (int i = bySource.start(state); i < bySource.end(state); i++) {
      int a = bySource.item(i);
      if (arcs.keys.get(a) != OPEN) {
        visitor.visit(arcs.keys.get(a) - WORDS, arcs.targets.get(a), arcs.costs.get(a));
      }
    }
  }

  /** Lowers a row by the arcs for a symbol that lead into another, and tells whether it changed. */
  boolean lower(double[] row, int symbol, double cost, double[] next) {
    if (symbol == Machine.EPSILON) {
      return lowerByKey(row, SILENT, cost, next);
    }
    int place = place(symbol);
    boolean changed = place >= 0 && lowerByKey(row, WORDS + place, cost, next);
    return (!model.alwaysNames(symbol) && lowerByKey(row, OPEN, cost, next)) || changed;
  }

  private boolean lowerByKey(double[] row, int key, double cost, double[] next) {
    int[] sources = sorted.sources.buffer;
    int[] targets = sorted.targets.buffer;
    double[] costs = sorted.costs.buffer;
    boolean changed = false;
    for (int a = first[key], end = first[key + 1]; a < end; a++) {
      double through = cost + costs[a] + next[targets[a]];
      if (through < row[sources[a]] - GrammarBounds.LEAST_GAIN) {
        row[sources[a]] = through;
        changed = true;
      }
    }
    return changed;
  }
}
