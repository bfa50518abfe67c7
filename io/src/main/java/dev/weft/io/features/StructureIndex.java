package dev.weft.io.features;

import com.carrotsearch.hppc.IntObjectHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Finds the entries whose structures may unify with another: those with no other atom at any path
 * where it has one.
 *
 * @param <T> the type of the entries
 */
final class StructureIndex<T> {
  private final List<T> entries = new ArrayList<>();
  private final Path root = new Path();

  private static final class Path {
    final IntObjectHashMap<Path> longer = new IntObjectHashMap<>();

    /** The entries that have some atom here, and those with each one. */
    final BitSet withAtom = new BitSet();

    final IntObjectHashMap<BitSet> byAtom = new IntObjectHashMap<>();

    Path then(int feature) {
      if (!longer.containsKey(feature)) {
        longer.put(feature, new Path());
      }
      return longer.get(feature);
    }

    BitSet with(int atom) {
      if (!byAtom.containsKey(atom)) {
        byAtom.put(atom, new BitSet());
      }
      return byAtom.get(atom);
    }
  }

  private interface Visitor {
    void atom(Path path, int atom);
  }

  void add(Structure structure, T entry) {
    visit(
        structure.code,
        0,
        root,
        (path, atom) -> {
          path.withAtom.set(entries.size());
          path.with(atom).set(entries.size());
        });
    entries.add(entry);
  }

  /** Returns the candidates in the order they were added. */
  List<T> matching(Structure structure) {
    if (entries.size() < 2) {
      return List.copyOf(entries);
    }
    BitSet clashing = new BitSet(entries.size());
    BitSet here = new BitSet(entries.size());
    visit(
        structure.code,
        0,
        root,
        (path, atom) -> {
          here.or(path.withAtom);
          here.andNot(path.with(atom));
          clashing.or(here);
          here.clear();
        });
    List<T> found = new ArrayList<>();
    for (int i = clashing.nextClearBit(0); i < entries.size(); i = clashing.nextClearBit(i + 1)) {
      found.add(entries.get(i));
    }
    return found;
  }

  /** Visits the atoms of the node at some place, and returns the place after it. */
  private static int visit(int[] code, int place, Path path, Visitor visitor) {
    if (code[place] >= 0) {
      visitor.atom(path, code[place]);
    }
    int next = place + (code[place] >= Structure.OPEN ? 1 : 2);
    for (int left = code[place] == Structure.FEATURES ? code[place + 1] : 0; left > 0; left--) {
      next = visit(code, next + 1, path.then(code[next]), visitor);
    }
    return next;
  }
}
