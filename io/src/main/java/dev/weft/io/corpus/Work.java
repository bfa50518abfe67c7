package dev.weft.io.corpus;

import java.io.IOException;

/**
 * Work on one item, which may write. It runs on many threads at once.
 *
 * @param <T> the type of the item
 * @param <R> the type of the result
 */
@FunctionalInterface
public interface Work<T, R> {
  /** Returns the result for an item. */
  R apply(T item) throws IOException;
}
