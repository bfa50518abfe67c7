package dev.weft.core.util;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Values by key, each computed on first use as by {@link Once}. Safe to share.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class Memo<K, V> {
  private final Map<K, Once<V>> known = new ConcurrentHashMap<>();

  public V get(K key, Supplier<V> compute) {
    return known.computeIfAbsent(key, absent -> new Once<>()).get(compute);
  }
}
