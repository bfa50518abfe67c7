package dev.weft.fst.words;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Groups;
import dev.weft.core.util.PairIds;
import dev.weft.fst.machine.Labels;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;

/**
 * The front's moves, in one trie for each state over the strings that they write. Immutable.
 *
 * <p>Moves that differ only in what they read are one <i>bundle</i>. An error model can drop any
 * word, so it has a loop for each; as one bundle they meet an observation once. Stopping is a move
 * too, numbered as in {@link Labels#move}: it writes {@link #END} and enters a state of its own.
 *
 * <p>A trie's vertex is a <i>string</i>, and string q is the empty one at state q.
 */
public final class Bundles {
  /** The letter that stopping writes. Symbol s is the letter s + 1. */
  static final int END = 0;

  final StoredMachine front;

  /** The length of the longest string. */
  final int longest;

  /** By string: the strings one letter longer, in order of that letter. */
  private final Groups children;

  private final int[] byLetter;
  private final IntArrayList parents = new IntArrayList();
  private final IntArrayList letters = new IntArrayList();

  /** By string: the bundles that write it. */
  final Groups writing;

  /** By bundle: its moves. */
  final Groups moves;

  private final IntArrayList strings = new IntArrayList();
  private final IntArrayList targets = new IntArrayList();

  /**
   * Bundles a machine's moves, in linear time.
   *
   * @param heard whether anything reads the machine's output; if not, that is left out
   */
  public Bundles(StoredMachine front, boolean heard) {
    this.front = front;
    for (int state = 0; state <= front.states(); state++) {
      parents.add(-1);
      letters.add(-1);
    }
    PairIds stringIds = new PairIds(1);
    PairIds bundleIds = new PairIds(1);
    int[] bundleOf = new int[front.arcs() + front.states()];
    int most = 1;
    for (int arc = 0; arc < front.arcs(); arc++) {
      int string = front.source(arc);
      int length = heard ? front.outputLength(arc) : 0;
      for (int i = 0; i < length; i++) {
        string = extend(stringIds, string, front.output(arc, i) + 1);
      }
      bundleOf[arc] = bundle(bundleIds, string, front.target(arc));
      most = Math.max(most, length);
    }
    for (int state = 0; state < front.states(); state++) {
      bundleOf[front.arcs() + state] =
          front.isFinal(state)
              ? bundle(bundleIds, extend(stringIds, state, END), front.states())
              : -1;
    }
    longest = most;
    moves = new Groups(targets.size(), bundleOf.length, move -> bundleOf[move]);
    writing = new Groups(parents.size(), strings.size(), strings::get);
    int alphabet = 1 + Arrays.stream(letters.buffer, 0, letters.size()).max().orElse(0);
    Groups sorted = new Groups(alphabet, letters.size(), letters::get);
    children = new Groups(parents.size(), sorted.size(), i -> parents.get(sorted.item(i)));
    byLetter = new int[sorted.size()];
    Arrays.setAll(byLetter, i -> sorted.item(children.item(i)));
  }

  private int extend(PairIds ids, int string, int letter) {
    int longer = front.states() + 1 + ids.id(string, letter);
    if (longer == parents.size()) {
      parents.add(string);
      letters.add(letter);
    }
    return longer;
  }

  private int bundle(PairIds ids, int string, int target) {
    int bundle = ids.id(string, target);
    if (bundle == targets.size()) {
      strings.add(string);
      targets.add(target);
    }
    return bundle;
  }

  public StoredMachine front() {
    return front;
  }

  int count() {
    return targets.size();
  }

  int string(int bundle) {
    return strings.buffer[bundle];
  }

  int target(int bundle) {
    return targets.buffer[bundle];
  }

  /** Returns a string without its last letter, or -1 for an empty one. */
  int parent(int string) {
    return parents.buffer[string];
  }

  int lastLetter(int string) {
    return letters.buffer[string];
  }

  int childCount(int string) {
    return children.end(string) - children.start(string);
  }

  /** Returns one of the strings that are a letter longer, by its rank among them. */
  int child(int string, int rank) {
    return byLetter[children.start(string) + rank];
  }

  /** Returns a string with one more letter, or -1 if no move's output starts so. */
  int extended(int string, int letter) {
    int low = children.start(string);
    int high = children.end(string);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (lastLetter(byLetter[middle]) < letter) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low < children.end(string) && lastLetter(byLetter[low]) == letter ? byLetter[low] : -1;
  }
}
