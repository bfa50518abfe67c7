package dev.weft.core.util;

import java.util.Arrays;

/** A binary heap of longs by double keys. Of two equal keys, the smaller value comes out first. */
public final class MinHeap {
  private double[] keys = new double[2];
  private long[] values = new long[2];
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public void add(double key, long value) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    int hole = size++;
    while (hole > 0 && precedes(key, value, (hole - 1) / 2)) {
      hole = fill(hole, (hole - 1) / 2);
    }
    keys[hole] = key;
    values[hole] = value;
  }

  public double leastKey() {
    return keys[0];
  }

  /** Removes and returns the value with the least key. */
  public long pop() {
    long least = values[0];
    size--;
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && precedes(keys[child + 1], values[child + 1], child)) {
        child++;
      }
      if (precedes(keys[size], values[size], child)) {
        break;
      }
      hole = fill(hole, child);
    }
    fill(hole, size);
    return least;
  }

  private boolean precedes(double key, long value, int index) {
    return key < keys[index] || (key == keys[index] && value < values[index]);
  }

  private int fill(int hole, int from) {
    keys[hole] = keys[from];
    values[hole] = values[from];
    return from;
  }
}
