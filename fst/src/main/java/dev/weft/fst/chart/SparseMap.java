package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.sorting.IndirectSort;
import dev.weft.core.util.Groups;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A sparse linear map. Row i gives {@code targets[i]} the sum of source × factor over the terms
 * from {@code firstTerm[i]} up to the next row's first. Immutable.
 */
final class SparseMap {
  final int[] targets;
  final int[] firstTerm;
  final int[] sources;
  final double[] factors;

  /**
   * The rows below this come in fours of equal length, which are summed side by side, since each
   * step of one sum waits for the last. Within one array, any other row sees those before it.
   */
  final int rowsInFours;

  /** Whether the sums are added to the targets, and do not replace them. */
  final boolean adds;

  /** If each row's factors ascend, the distinct sources; or else none. */
  int[] sourcesIfSorted = new int[0];

  private SparseMap(
      int[] targets,
      int[] firstTerm,
      int[] sources,
      double[] factors,
      int rowsInFours,
      boolean adds) {
    this.targets = targets;
    this.firstTerm = firstTerm;
    this.sources = sources;
    this.factors = factors;
    this.rowsInFours = rowsInFours;
    this.adds = adds;
  }

  /** Collects terms. Those that follow each other with the same target are a row. */
  static final class Builder {
    private final IntArrayList targets = new IntArrayList();
    private final IntArrayList firstTerm = new IntArrayList();
    private int[] sources = new int[64];
    private double[] factors = new double[64];
    private int terms;
    private int target = -1;

    void add(int to, int source, double factor) {
      if (to != target || terms == sources.length) {
        prepare(to);
      }
      sources[terms] = source;
      factors[terms++] = factor;
    }

    private void prepare(int to) {
      if (to != target) {
        target = to;
        targets.add(to);
        firstTerm.add(terms);
      }
      if (terms == sources.length) {
        sources = Arrays.copyOf(sources, 2 * terms);
        factors = Arrays.copyOf(factors, 2 * terms);
      }
    }

    /** Returns the map whose rows are in the order given. */
    SparseMap inOrder() {
      int[] firsts = Arrays.copyOf(firstTerm.buffer, targets.size() + 1);
      firsts[targets.size()] = terms;
      return new SparseMap(
          targets.toArray(),
          firsts,
          Arrays.copyOf(sources, terms),
          Arrays.copyOf(factors, terms),
          0,
          false);
    }

    private int length(int row) {
      return (row + 1 < firstTerm.size() ? firstTerm.buffer[row + 1] : terms)
          - firstTerm.buffer[row];
    }

    /**
     * Returns the map from one array to another, with each row's terms in order of their factors.
     */
    SparseMap sorted() {
      SparseMap map = inOrder();
      for (int row = 0; row < map.targets.length; row++) {
        int first = map.firstTerm[row];
        int[] order =
            IndirectSort.mergesort(
                first, length(row), (a, b) -> Double.compare(factors[a], factors[b]));
        for (int i = 0; i < order.length; i++) {
          map.sources[first + i] = sources[order[i]];
          map.factors[first + i] = factors[order[i]];
        }
      }
      BitSet distinct = new BitSet();
      Arrays.stream(map.sources).forEach(distinct::set);
      map.sourcesIfSorted = distinct.stream().toArray();
      return map;
    }

    /** Returns the mean number of terms in a row. */
    int meanLength() {
      return terms / Math.max(1, targets.size());
    }

    /** Returns the map from one array to another, with its rows in the order that is quickest. */
    SparseMap inAnyOrder(boolean adds) {
      int rows = targets.size();
      int longest = 0;
      for (int row = 0; row < rows; row++) {
        longest = Math.max(longest, length(row));
      }
      Groups byLength = new Groups(longest + 1, rows, this::length);
      int[] order = new int[rows];
      int inFours = 0;
      for (int length = 0, single = rows; length <= longest; length++) {
        int whole = byLength.end(length) - (byLength.end(length) - byLength.start(length)) % 4;
        for (int i = byLength.start(length); i < byLength.end(length); i++) {
          order[i < whole ? inFours++ : --single] = byLength.item(i);
        }
      }
      SparseMap map =
          new SparseMap(
              new int[rows], new int[rows + 1], new int[terms], new double[terms], inFours, adds);
      for (int i = 0; i < rows; i++) {
        int row = order[i];
        map.targets[i] = targets.buffer[row];
        map.firstTerm[i + 1] = map.firstTerm[i] + length(row);
        System.arraycopy(
            sources, firstTerm.buffer[row], map.sources, map.firstTerm[i], length(row));
        System.arraycopy(
            factors, firstTerm.buffer[row], map.factors, map.firstTerm[i], length(row));
      }
      return map;
    }
  }
}
