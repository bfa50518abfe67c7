package dev.weft.io.arpa;

import com.carrotsearch.hppc.DoubleArrayList;
import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Names;
import dev.weft.core.util.PairIds;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import java.util.BitSet;
import java.util.Map;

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
  private static final String START = "<s>";
  private static final int ROOT = 0;

  final Names words = new Names();

  private final PairIds children = new PairIds(1);

  /**
   * By n-gram, the empty one first: the one without its last word, that word, and its two costs.
   */
  private final IntArrayList parents = IntArrayList.from(-1);

  private final IntArrayList lastWords = IntArrayList.from(-1);
  private final DoubleArrayList costs = DoubleArrayList.from(0);
  private final DoubleArrayList backOffs = DoubleArrayList.from(0);

  /** By n-gram: the longest proper suffix that is in the trie, once all are there. */
  private int[] suffixes = new int[0];

  private final BitSet isState = new BitSet();

  /** The starts of the last n-gram, by length. */
  private final IntArrayList path = IntArrayList.from(ROOT);

  /**
   * Adds an n-gram after all shorter ones, and tells whether it is new.
   *
   * @param shared how many of its first words the last one had too
   */
  boolean add(int[] ngram, int shared, double cost, double backOff) {
    path.elementsCount = shared + 1;
    int node = path.get(shared);
    for (int i = shared; i < ngram.length; i++) {
      int word = ngram[i];
      isState.set(node);
      int child = children.id(node, word) + 1;
      if (child == parents.size()) {
        parents.add(node);
        lastWords.add(word);
        costs.add(Double.NaN);
        backOffs.add(0);
      }
      node = child;
      path.add(node);
    }
    boolean isNew = Double.isNaN(costs.get(node));
    costs.set(node, cost);
    backOffs.set(node, backOff);
    isState.set(node, backOff != 0);
    return isNew;
  }

  private int child(int node, int word) {
    int id = children.find(node, word);
    return id < 0 ? -1 : id + 1;
  }

  /**
   * Finds the suffixes, as Aho and Corasick do, and the costs of the n-grams that are not listed.
   */
  private void link() {
    int[] lengths = new int[parents.size()];
    int longest = 0;
    for (int node = 1; node < lengths.length; node++) {
      lengths[node] = lengths[parents.get(node)] + 1;
      longest = Math.max(longest, lengths[node]);
    }
    Groups byLength = new Groups(longest + 1, lengths.length, node -> lengths[node]);
    suffixes = new int[lengths.length];
    for (int i = byLength.end(1); i < byLength.size(); i++) {
      int node = byLength.item(i);
      int context = parents.get(node);
      double cost = 0;
      do {
        cost += backOffs.get(context);
        context = suffixes[context];
        suffixes[node] = child(context, lastWords.get(node));
      } while (suffixes[node] < 0);
      if (Double.isNaN(costs.get(node))) {
        costs.set(node, cost + costs.get(suffixes[node]));
      }
    }
  }

  /**
   * Returns the acceptor, in which backing off is φ and {@code <unk>} also reads each unknown word.
   */
  Transducer<Weight> toAcceptor() {
    link();
    int[] states = new int[parents.size()];
    int count = 0;
    for (int node = isState.nextSetBit(0); node >= 0; node = isState.nextSetBit(node + 1)) {
      states[node] = count++;
    }
    String phi = "<phi>";
    while (words.find(phi) >= 0) {
      phi += "_";
    }
    int start = words.find(START);
    int end = words.find(END);
    int unknown = words.find(words.find("<unk>") >= 0 ? "<unk>" : "<UNK>");
    Transducer.Builder<Weight> result =
        Transducer.builder(Semirings.REAL).symbol(START).symbol(END);
    result.initial(states[state(start < 0 ? ROOT : child(ROOT, start))], Weight.ONE);
    for (int node = 1; node < states.length; node++) {
      int word = lastWords.get(node);
      int source = states[parents.get(node)];
      Weight weight = Weight.ofCost(costs.get(node));
      if (word == end) {
        result.accepting(source, weight);
      } else if (word != start) {
        result.arc(source, states[state(node)], words.name(word), words.name(word), weight);
      }
      if (word == unknown) {
        result.arc(source, states[state(node)], Transducer.IDENTITY, Transducer.IDENTITY, weight);
      }
      if (isState.get(node)) {
        result.arc(
            states[node],
            states[state(suffixes[node])],
            phi,
            phi,
            Weight.ofCost(backOffs.get(node)));
      }
    }
    return result.symbol(phi).build().withSpecialLabels(Map.of(SpecialLabel.PHI, phi));
  }

  /** Returns the longest suffix of an n-gram that is a state. */
  private int state(int ngram) {
    int node = ngram;
    while (!isState.get(node)) {
      node = suffixes[node];
    }
    return node;
  }
}
