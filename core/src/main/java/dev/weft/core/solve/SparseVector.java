package dev.weft.core.solve;

/** A vector of weights that knows where it is not zero, so that it is cheap to read and reuse. */
public final class SparseVector {
  /** To be changed only through this class. */
  public final WeightArray weights;

  /** Room for {@link Star} to note the components that it has yet to visit. */
  final long[] pending;

  private final long[] used;
  private int firstWord;
  private int lastWord = -1;

  public SparseVector(boolean best, int size) {
    weights = new WeightArray(best, size);
    used = new long[size / 64 + 1];
    firstWord = used.length;
    pending = new long[used.length];
  }

  public boolean isEmpty() {
    return lastWord < 0;
  }

  /** this[i] ⊕= a[j], which must not be zero. */
  public void add(int i, WeightArray a, int j) {
    mark(i);
    weights.add(i, a, j);
  }

  /** this[i] ⊕= a[j] ⊗ b[k], which must not be zero. */
  public void addProduct(int i, WeightArray a, int j, WeightArray b, int k) {
    mark(i);
    weights.addProduct(i, a, j, b, k);
  }

  /** Adds a list of entries, but for those that are zero. */
  public void addAll(Entries entries) {
    for (int e = 0; e < entries.size(); e++) {
      if (!entries.weights.isZero(e)) {
        add(entries.index(e), entries.weights, e);
      }
    }
  }

  private void mark(int i) {
    long before = used[i >> 6];
    used[i >> 6] = before | (1L << i);
    if (before == 0) {
      widen(i >> 6);
    }
  }

  private void widen(int word) {
    firstWord = Math.min(firstWord, word);
    lastWord = Math.max(lastWord, word);
  }

  /** Notes as pending the group of each index that is not zero, and returns the highest, or -1. */
  int notePending(int[] groupOf) {
    int highest = -1;
    for (int word = firstWord; word <= lastWord; word++) {
      for (long bits = used[word]; bits != 0; bits &= bits - 1) {
        int group = groupOf[64 * word + Long.numberOfTrailingZeros(bits)];
        pending[group >> 6] |= 1L << group;
        highest = Math.max(highest, group);
      }
    }
    return highest;
  }

  /** Replaces a list's entries with this vector's, in ascending order. */
  public void copyTo(Entries entries) {
    entries.clear();
    for (int word = firstWord; word <= lastWord; word++) {
      entries.reserve(entries.size() + Long.bitCount(used[word]));
      for (long bits = used[word]; bits != 0; bits &= bits - 1) {
        int i = 64 * word + Long.numberOfTrailingZeros(bits);
        entries.addReserved(i, weights, i);
      }
    }
  }

  /** Does the same, and clears the vector. Returns the list. */
  public Entries moveTo(Entries entries) {
    copyTo(entries);
    clear();
    return entries;
  }

  public void clear() {
    for (int word = firstWord; word <= lastWord; word++) {
      for (long bits = used[word]; bits != 0; bits &= bits - 1) {
        weights.clear(64 * word + Long.numberOfTrailingZeros(bits));
      }
      used[word] = 0;
    }
    firstWord = used.length;
    lastWord = -1;
  }
}
