package dev.weft.core.solve;

import java.util.Arrays;

/** A list of indexes, each with a weight: a sparse vector, or the rows of a sparse matrix. */
public final class Entries {
  public final WeightArray weights;
  private int[] indexes = new int[4];
  private int size;

  public Entries(boolean best) {
    weights = new WeightArray(best, indexes.length);
  }

  public int size() {
    return size;
  }

  public int index(int entry) {
    return indexes[entry];
  }

  public void clear() {
    size = 0;
  }

  /** Appends an index with the weight zero, and returns its entry. */
  public int add(int index) {
    reserve(size + 1);
    indexes[size] = index;
    weights.clear(size);
    return size++;
  }

  void reserve(int entries) {
    if (entries > indexes.length) {
      indexes = Arrays.copyOf(indexes, Math.max(entries, indexes.length + indexes.length / 2));
      weights.reserve(indexes.length);
    }
  }

  /** Appends an index with the weight a[j], where there is room. */
  void addReserved(int index, WeightArray a, int j) {
    indexes[size] = index;
    weights.set(size++, a, j);
  }

  /** Returns the entry of an index, or a negative number. The indexes must ascend. */
  public int find(int index) {
    return Arrays.binarySearch(indexes, 0, size, index);
  }

  /** Returns the cost at an index, which is infinite if it is absent. The indexes must ascend. */
  public double costAt(int index) {
    int entry = find(index);
    return entry < 0 ? Double.POSITIVE_INFINITY : weights.cost(entry);
  }
}
