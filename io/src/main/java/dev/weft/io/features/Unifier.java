package dev.weft.io.features;

import com.carrotsearch.hppc.IntArrayList;
import java.util.Arrays;

/**
 * A scratch graph in which feature structures are built, unified by union and find (Huet 1976), and
 * read off. Cycles are allowed, as in NLTK. After a failure it is good only to be cleared.
 */
final class Unifier {
  static final int NONE = -1;

  /** A node has: the node it was merged into, its atom or kind, its first edge, and a mark. */
  private static final int VALUE = 1;

  private static final int EDGES = 2;
  private static final int MARK = 3;

  /** An edge has: its feature, its target, and the next edge, whose feature is higher. */
  private static final int TARGET = 1;

  private static final int NEXT = 2;

  private int[] cells = new int[256];
  private int size;
  private final IntArrayList pairs = new IntArrayList();
  private final IntArrayList code = new IntArrayList();
  private final IntArrayList marked = new IntArrayList();
  private int[] loaded = new int[64];
  private int reading;
  private int depth;
  private boolean cut;

  void clear() {
    size = 0;
  }

  private int cell(int first, int second, int third) {
    if (size + MARK >= cells.length) {
      cells = Arrays.copyOf(cells, 2 * cells.length);
    }
    cells[size] = first;
    cells[size + 1] = second;
    cells[size + 2] = third;
    cells[size + MARK] = NONE;
    size += MARK + 1;
    return size - MARK - 1;
  }

  /** Returns a new node: an atom, {@link Structure#OPEN} or {@link Structure#FEATURES}. */
  int node(int value) {
    return cell(size, value, NONE);
  }

  int find(int node) {
    int at = node;
    while (cells[at] != at) {
      at = cells[at];
    }
    return at;
  }

  int value(int node) {
    return cells[find(node) + VALUE];
  }

  /** Returns the node of a feature, or {@link #NONE}. */
  int get(int node, int feature) {
    int edge = cells[find(node) + EDGES];
    while (edge != NONE && cells[edge] != feature) {
      edge = cells[edge + NEXT];
    }
    return edge == NONE ? NONE : cells[edge + TARGET];
  }

  int[] features(int node) {
    IntArrayList features = new IntArrayList();
    for (int edge = cells[find(node) + EDGES]; edge != NONE; edge = cells[edge + NEXT]) {
      features.add(cells[edge]);
    }
    return features.toArray();
  }

  /** Gives a node a feature that it lacks. */
  void put(int node, int feature, int target) {
    int slot = slotFor(find(node) + EDGES, feature);
    int edge = cell(feature, target, cells[slot]);
    cells[slot] = edge;
  }

  /** Returns the cell that points to the first edge whose feature is not below some one. */
  private int slotFor(int from, int feature) {
    int slot = from;
    while (cells[slot] != NONE && cells[cells[slot]] < feature) {
      slot = cells[slot] + NEXT;
    }
    return slot;
  }

  /** Returns a new node that shares some features of another. */
  int only(int node, int[] features) {
    int part = node(Structure.FEATURES);
    for (int i = features.length - 1; i >= 0; i--) {
      int target = get(node, features[i]);
      if (target != NONE) {
        put(part, features[i], target);
      }
    }
    return part;
  }

  /** Merges two nodes, and tells whether they agree. */
  boolean unify(int first, int second) {
    pairs.elementsCount = 0;
    pairs.add(first, second);
    while (!pairs.isEmpty()) {
      int a = find(pairs.buffer[--pairs.elementsCount]);
      int b = find(pairs.buffer[--pairs.elementsCount]);
      if (cells[a + VALUE] == Structure.OPEN) {
        cells[a] = b;
      } else if (cells[b + VALUE] == Structure.OPEN) {
        cells[b] = a;
      } else if (cells[a + VALUE] != cells[b + VALUE]) {
        return false;
      } else if (a != b) {
        cells[a] = b;
        moveEdges(a, b);
      }
    }
    return true;
  }

  private void moveEdges(int from, int to) {
    int slot = to + EDGES;
    for (int edge = cells[from + EDGES]; edge != NONE; ) {
      int next = cells[edge + NEXT];
      slot = slotFor(slot, cells[edge]);
      if (cells[slot] != NONE && cells[cells[slot]] == cells[edge]) {
        pairs.add(cells[edge + TARGET], cells[cells[slot] + TARGET]);
      } else {
        cells[edge + NEXT] = cells[slot];
        cells[slot] = edge;
      }
      edge = next;
    }
  }

  /** Returns the root of a fresh copy. */
  int load(Structure structure) {
    loaded = loaded.length < structure.code.length ? new int[2 * structure.code.length] : loaded;
    reading = 0;
    return read(structure.code);
  }

  private int read(int[] source) {
    int place = reading++;
    if (source[place] == Structure.SHARED) {
      return loaded[source[reading++]];
    }
    int node = node(source[place]);
    loaded[place] = node;
    int slot = node + EDGES;
    for (int left = source[place] == Structure.FEATURES ? source[reading++] : 0; left > 0; left--) {
      int feature = source[reading++];
      int edge = cell(feature, read(source), NONE);
      cells[slot] = edge;
      slot = edge + NEXT;
    }
    return node;
  }

  Structure freeze(int node) {
    return freeze(node, Integer.MAX_VALUE);
  }

  /** Returns the structure at a node, in which what is nested too deep is left open. */
  Structure freeze(int node, int deepest) {
    code.elementsCount = 0;
    marked.elementsCount = 0;
    depth = 0;
    cut = false;
    write(find(node), 1, deepest);
    for (int i = 0; i < marked.size(); i++) {
      cells[marked.buffer[i] + MARK] = NONE;
    }
    return new Structure(code.toArray(), depth);
  }

  /** Tells whether the last frozen structure was nested too deep. */
  boolean wasCut() {
    return cut;
  }

  private void write(int node, int level, int deepest) {
    int value = cells[node + VALUE];
    if (value >= 0) {
      code.add(value);
      return;
    }
    if (cells[node + MARK] != NONE) {
      code.add(Structure.SHARED, cells[node + MARK]);
      return;
    }
    cells[node + MARK] = code.size();
    marked.add(node);
    if (value == Structure.OPEN || level > deepest) {
      cut |= value != Structure.OPEN;
      code.add(Structure.OPEN);
      return;
    }
    depth = Math.max(depth, level);
    code.add(value, 0);
    int count = code.size() - 1;
    for (int edge = cells[node + EDGES]; edge != NONE; edge = cells[edge + NEXT]) {
      code.buffer[count]++;
      code.add(cells[edge]);
      write(find(cells[edge + TARGET]), level + 1, deepest);
    }
  }
}
