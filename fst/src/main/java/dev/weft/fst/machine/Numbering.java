package dev.weft.fst.machine;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers values from 0 in order of first use, as a computed machine does its states.
 *
 * @param <T> the type of the values, which have {@code equals}
 */
public final class Numbering<T> {
  private final Map<T, Integer> ids = new HashMap<>();
  private final List<T> values = new ArrayList<>();

  public int id(T value) {
    Integer known = ids.putIfAbsent(value, values.size());
    if (known != null) {
      return known;
    }
    values.add(value);
    return values.size() - 1;
  }

  public T get(int id) {
    return values.get(id);
  }

  public int size() {
    return values.size();
  }
}
