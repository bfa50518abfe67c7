package dev.weft.io.arpa;

import com.carrotsearch.hppc.BitMixer;
import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Names;
import dev.weft.core.util.Pairs;
import dev.weft.fst.CostAcceptor;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A back-off model, as a trie of its n-grams. P(w | h) is that of "h w" if it is listed, and else
 * the back-off weight of h times P(w | h without its first word).
 *
 * <p>Each start of an n-gram is in the trie too: one that is not listed gets the probability that
 * backing off gives it, and the back-off weight one. A history is then known by its longest suffix
 * that starts a longer n-gram or has a back-off weight, and those are the acceptor's states.
 */
final class Ngrams {
  static final String END = "</s>";

  /** What an n-gram takes at most, while the trie becomes the acceptor. */
  static final int BYTES = 40;

  private static final String START = "<s>";
  private static final int ROOT = 0;

  /**
   * By n-gram, the empty one first and then the words in their order: the one without its last
   * word, that word, and its cost.
   */
  private int[] parents;

  private int[] lastWords;
  private double[] costs;
  private int size = 1;
  private int unigrams;

  /** Likewise, but it ends where the n-grams without a back-off weight start. */
  private final DoubleArrayList backOffs;

  /**
   * An open hash table of the longer n-grams. The low bits of an entry are one's number, and the
   * others are some of its hash, so that a search looks at hardly any n-gram but its own.
   */
  private int[] table = {};

  private int numberMask;

  /** By n-gram: the longest proper suffix that is in the trie, once all are there. */
  private int[] suffixes = {};

  private final BitSet isState = new BitSet();

  /** Keeps the JIT from dropping the reads that only fill the cache. */
  @SuppressWarnings("UnusedVariable")
  private int fetched;

  /**
   * Some n-grams of one order, which are looked up side by side so that their cache misses overlap.
   */
  static final class Batch {
    static final int SIZE = 1024;

    final int[][] words;
    final double[] costs = new double[SIZE];
    final double[] backOffs = new double[SIZE];
    final long[] lines = new long[SIZE];
    int size;

    Batch(int order) {
      words = new int[order][SIZE];
    }
  }

  /** Makes room for so many n-grams, of which some have back-off weights. */
  Ngrams(int count, int shorter) {
    parents = new int[count + 1];
    lastWords = new int[count + 1];
    costs = new double[count + 1];
    backOffs = new DoubleArrayList(shorter + 1);
    index();
  }

  private void index() {
    table = new int[parents.length + parents.length / 2 + 1];
    numberMask = -1 >>> Integer.numberOfLeadingZeros(parents.length);
    for (int node = 1; node < size; node++) {
      if (parents[node] != ROOT) {
        enter(node);
      }
    }
  }

  private void enter(int node) {
    long hash = hash(parents[node], lastWords[node]);
    table[slot(hash, parents[node], lastWords[node])] = ((int) hash & ~numberMask) | node;
  }

  private static long hash(int parent, int word) {
    return BitMixer.mix64(Pairs.of(parent, word));
  }

  private int firstSlot(long hash) {
    return (int) (((hash >>> 32) * table.length) >>> 32);
  }

  /** Returns the place of an n-gram in the table, or else the free place for it. */
  private int slot(long hash, int parent, int word) {
    int slot = firstSlot(hash);
    for (int entry = table[slot]; entry != 0; entry = table[slot]) {
      int node = entry & numberMask;
      if (((entry ^ (int) hash) & ~numberMask) == 0
          && parents[node] == parent
          && lastWords[node] == word) {
        break;
      }
      slot = slot + 1 == table.length ? 0 : slot + 1;
    }
    return slot;
  }

  /** Returns the n-gram that is another and one more word, or the root if there is none. */
  private int child(int node, int word) {
    if (node == ROOT) {
      return word < unigrams ? word + 1 : ROOT;
    }
    return table[slot(hash(node, word), node, word)] & numberMask;
  }

  /** Adds n-grams after all shorter ones. Returns the line of the first that is not new, or 0. */
  long add(Batch batch) {
    int[] nodes = new int[batch.size];
    for (int[] next : batch.words) {
      extend(nodes, next);
    }
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      if (!Double.isNaN(costs[node])) {
        return batch.lines[i];
      }
      costs[node] = batch.costs[i];
      if (batch.backOffs[i] != 0) {
        backOffs.resize(Math.max(backOffs.size(), node + 1));
        backOffs.set(node, batch.backOffs[i]);
        isState.set(node);
      }
    }
    return 0;
  }

  /** Puts in place of each n-gram the one with another word, which is added if need be. */
  private void extend(int[] nodes, int[] next) {
    int sum = 0;
    for (int i = 0; i < nodes.length && nodes[0] != ROOT; i++) {
      sum += table[firstSlot(hash(nodes[i], next[i]))];
    }
    for (int i = 0; i < nodes.length && nodes[0] != ROOT; i++) {
      int node = table[firstSlot(hash(nodes[i], next[i]))] & numberMask;
      sum += parents[node] + lastWords[node];
    }
    fetched = sum;
    for (int i = 0; i < nodes.length; i++) {
      isState.set(nodes[i]);
      int child = child(nodes[i], next[i]);
      nodes[i] = child != ROOT ? child : append(nodes[i], next[i]);
    }
  }

  private int append(int parent, int word) {
    if (size == parents.length) {
      resize(size + size / 8 + 16);
      index();
    }
    parents[size] = parent;
    lastWords[size] = word;
    costs[size] = Double.NaN;
    if (parent == ROOT) {
      unigrams++;
    } else {
      enter(size);
    }
    return size++;
  }

  private void resize(int length) {
    parents = Arrays.copyOf(parents, length);
    lastWords = Arrays.copyOf(lastWords, length);
    costs = Arrays.copyOf(costs, length);
  }

  private double backOff(int node) {
    return node < backOffs.size() ? backOffs.get(node) : 0;
  }

  /**
   * Finds an n-gram's suffix as Aho and Corasick do, and its cost if it is not listed. Those of
   * shorter ones are found first where need be.
   */
  private int suffix(int node) {
    if (node > unigrams && suffixes[node] == ROOT) {
      int context = parents[node];
      double cost = 0;
      int suffix = ROOT;
      while (suffix == ROOT) {
        cost += Double.isNaN(costs[node]) ? backOff(context) : 0;
        context = suffix(context);
        suffix = child(context, lastWords[node]);
      }
      suffixes[node] = suffix;
      if (Double.isNaN(costs[node])) {
        suffix(suffix);
        costs[node] = cost + costs[suffix];
      }
    }
    return suffixes[node];
  }

  /**
   * Returns the acceptor, in which backing off is φ and {@code <unk>} also reads each unknown word.
   * The trie's arrays become its arcs.
   */
  Transducer<Weight> toAcceptor(Names words) {
    suffixes = new int[size];
    for (int node = 1; node < size; node++) {
      suffix(node);
    }
    int start = words.find(START);
    int end = words.find(END);
    int unknown = words.find(words.find("<unk>") >= 0 ? "<unk>" : "<UNK>");
    int first = start + 1;
    int[] states = table; // By n-gram: the state of its longest suffix that has one.
    int count = 0;
    for (int node = isState.nextSetBit(0); node >= 0; node = isState.nextSetBit(node + 1)) {
      states[node] = count++;
    }
    for (int node = isState.nextClearBit(0); node < size; node = isState.nextClearBit(node + 1)) {
      int history = suffixes[node];
      while (!isState.get(history)) {
        history = suffixes[history];
      }
      states[node] = states[history];
    }
    String phi = "<phi>";
    while (words.find(phi) >= 0) {
      phi += "_";
    }
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    Stream.concat(words.all().stream(), Stream.of(phi, START)).forEach(result::symbol);
    IntStream.range(0, count).forEach(state -> result.newState());
    result.initial(states[first], Weight.ONE);
    Extra extra = new Extra();
    for (int node = isState.nextSetBit(1); node >= 0; node = isState.nextSetBit(node + 1)) {
      extra.add(states[node], states[suffixes[node]], words.size(), backOff(node));
    }
    backOffs.release();
    int arcs = 0;
    for (int node = 1; node < size; node++) {
      int word = lastWords[node];
      int source = states[parents[node]];
      if (word == unknown) {
        result.symbol(Transducer.IDENTITY);
        extra.add(source, states[node], words.size() + (start < 0 ? 2 : 1), costs[node]);
      }
      if (word == end) {
        result.accepting(source, Weight.ofCost(costs[node]));
      } else if (word != start) {
        parents[arcs] = source;
        suffixes[arcs] = states[node];
        lastWords[arcs] = word;
        costs[arcs++] = costs[node];
      }
    }
    table = new int[0];
    return with(extra, arcs, result.build()).withSpecialLabels(Map.of(SpecialLabel.PHI, phi));
  }

  /** The arcs that are no n-grams. */
  private static final class Extra {
    final IntArrayList parts = new IntArrayList();
    final DoubleArrayList costs = new DoubleArrayList();

    void add(int source, int target, int label, double cost) {
      parts.add(source, target, label);
      costs.add(cost);
    }
  }

  private Transducer<Weight> with(Extra extra, int arcs, Transducer<Weight> states) {
    resize(arcs + extra.costs.size());
    suffixes = Arrays.copyOf(suffixes, costs.length);
    for (int i = 0; i < extra.costs.size(); i++) {
      parents[arcs + i] = extra.parts.get(3 * i);
      suffixes[arcs + i] = extra.parts.get(3 * i + 1);
      lastWords[arcs + i] = extra.parts.get(3 * i + 2);
      costs[arcs + i] = extra.costs.get(i);
    }
    return CostAcceptor.of(states, parents, suffixes, lastWords, costs);
  }
}
