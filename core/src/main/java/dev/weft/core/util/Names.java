package dev.weft.core.util;

import com.carrotsearch.hppc.BitMixer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Numbers strings from 0 in order of first use. Safe to share once nothing more is added. */
public final class Names {
  private final List<String> names;

  /**
   * An open table of each name's hash beside its number plus one. So a search looks at no string
   * but the one that it finds, and growing looks at none.
   */
  private long[] table;

  public Names() {
    names = new ArrayList<>();
    table = new long[16];
  }

  /** Starts as a copy. */
  public Names(Names other) {
    names = new ArrayList<>(other.names);
    table = other.table.clone();
  }

  /** Returns the name's number, giving it the next one if it has none. */
  public int add(String name) {
    int slot = slot(name);
    if (table[slot] != 0) {
      return Pairs.low(table[slot]) - 1;
    }
    names.add(name);
    table[slot] = Pairs.of(name.hashCode(), names.size());
    if (2 * names.size() > table.length) {
      grow();
    }
    return names.size() - 1;
  }

  /** Returns the name's number, or -1. */
  public int find(String name) {
    return Pairs.low(table[slot(name)]) - 1;
  }

  private int slot(String name) {
    int hash = name.hashCode();
    int slot = first(hash);
    while (table[slot] != 0
        && (Pairs.high(table[slot]) != hash || !name.equals(name(Pairs.low(table[slot]) - 1)))) {
      slot = (slot + 1) & (table.length - 1);
    }
    return slot;
  }

  private int first(int hash) {
    return BitMixer.mixPhi(hash) & (table.length - 1);
  }

  private void grow() {
    long[] old = table;
    table = new long[2 * old.length];
    for (long entry : old) {
      if (entry != 0) {
        int slot = first(Pairs.high(entry));
        while (table[slot] != 0) {
          slot = (slot + 1) & (table.length - 1);
        }
        table[slot] = entry;
      }
    }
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
