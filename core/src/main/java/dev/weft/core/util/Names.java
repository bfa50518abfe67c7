package dev.weft.core.util;

import com.carrotsearch.hppc.ObjectIntHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Numbers strings from 0 in order of first use. Safe to share once nothing more is added. */
public final class Names {
  private final ObjectIntHashMap<String> ids = new ObjectIntHashMap<>();
  private final List<String> names = new ArrayList<>();

  /** Returns the name's number, giving it the next one if it has none. */
  public int add(String name) {
    int slot = ids.indexOf(name);
    if (ids.indexExists(slot)) {
      return ids.indexGet(slot);
    }
    ids.indexInsert(slot, name, names.size());
    names.add(name);
    return names.size() - 1;
  }

  /** Returns the name's number, or -1. */
  public int find(String name) {
    return ids.getOrDefault(name, -1);
  }

  public String name(int id) {
    return names.get(id);
  }

  public int size() {
    return names.size();
  }

  /** Returns a view of the names by number. */
  public List<String> all() {
    return Collections.unmodifiableList(names);
  }
}
