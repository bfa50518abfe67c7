package dev.weft.fst.chart;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.sorting.IndirectSort;
import dev.weft.core.util.Groups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A sparse linear map. Row i gives {@code targets[i]} the sum of source × factor over the terms
 * from {@code firstTerm[i]} up to the next row's first. Immutable.
 */
final class SparseMap {
  /** A shorter row costs more to start and end than its terms do, and is cut into single terms. */
  private static final int LEAST_IN_ROW = 8;

  final int[] targets;
  final int[] firstTerm;
  final int[] sources;
  final double[] factors;
  final Parts parts;

  /** Whether the rows after the single terms are added to their targets, or replace them. */
  final boolean adds;

  /** If each row's factors ascend, the distinct sources; or else none. */
  int[] sourcesIfSorted = new int[0];

  /**
   * Where each kind of row starts. First come single terms that replace their targets.
   *
   * @param firstAdded single terms that are added to their targets
   * @param firstInFours fours of equal length, which are summed side by side, since each step of
   *     one sum waits for the last
   * @param firstOther the rest; within one array, each row but those in fours sees all before it
   */
  record Parts(int firstAdded, int firstInFours, int firstOther) {}

  private SparseMap(Builder rows, Parts parts, boolean adds) {
    targets = rows.targets.toArray();
    firstTerm = Arrays.copyOf(rows.firstTerm.buffer, targets.length + 1);
    firstTerm[targets.length] = rows.terms;
    sources = Arrays.copyOf(rows.sources, rows.terms);
    factors = Arrays.copyOf(rows.factors, rows.terms);
    this.parts = parts;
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

    /** Adds so many terms of another's row, from one on, as a row of their own. */
    private void addRow(Builder other, int row, int from, int count) {
      target = -1;
      for (int term = other.firstTerm.buffer[row] + from, end = term + count; term < end; term++) {
        add(other.targets.buffer[row], other.sources[term], other.factors[term]);
      }
    }

    /** Returns the map whose rows are in the order given. */
    SparseMap inOrder() {
      return new SparseMap(this, new Parts(0, 0, 0), false);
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
      int longest = LEAST_IN_ROW;
      for (int row = 0; row < targets.size(); row++) {
        longest = Math.max(longest, length(row));
      }
      Groups byLength = new Groups(longest + 1, targets.size(), this::length);
      Builder rows = new Builder();
      int shortRows = byLength.start(LEAST_IN_ROW);
      for (int place = 0; place + 1 < LEAST_IN_ROW; place++) {
        for (int i = byLength.start(place + 1); i < shortRows; i++) {
          rows.addRow(this, byLength.item(i), place, 1);
        }
      }
      int singles = rows.terms;
      IntArrayList others = new IntArrayList();
      for (int length = LEAST_IN_ROW; length <= longest; length++) {
        int whole = byLength.end(length) - (byLength.end(length) - byLength.start(length)) % 4;
        for (int i = byLength.start(length); i < byLength.end(length); i++) {
          if (i < whole) {
            rows.addRow(this, byLength.item(i), 0, length);
          } else {
            others.add(byLength.item(i));
          }
        }
      }
      Parts parts = new Parts(adds ? 0 : shortRows, singles, rows.targets.size());
      for (int row : others.toArray()) {
        rows.addRow(this, row, 0, length(row));
      }
      return new SparseMap(rows, parts, adds);
    }
  }

  /** Collects steps within one array, as maps to apply in turn. */
  static final class Steps {
    private final List<SparseMap> maps = new ArrayList<>();
    private Builder rows = new Builder();
    private int added;

    /** Adds one term to a target. */
    void add(int to, int source, double factor) {
      if (rows.terms > added) {
        endMap();
      }
      rows.add(to, source, factor);
      rows.target = -1;
      added++;
    }

    /** Replaces a target by the sum of the terms that follow each other for it. */
    void assign(int to, int source, double factor) {
      rows.add(to, source, factor);
    }

    private void endMap() {
      maps.add(new SparseMap(rows, new Parts(0, added, added), false));
      rows = new Builder();
      added = 0;
    }

    List<SparseMap> build() {
      endMap();
      return maps;
    }
  }
}
