package dev.weft.io.corpus;

import java.io.IOException;

/**
 * Receives the results of some {@link Work} in the items' order, on the calling thread.
 *
 * @param <T> the type of the items
 * @param <R> the type of the results
 */
@FunctionalInterface
public interface Receiver<T, R> {
  /** Takes a result, and whether the next one is not ready yet, so that it is time to flush. */
  void accept(T item, R result, boolean idle) throws IOException;
}
