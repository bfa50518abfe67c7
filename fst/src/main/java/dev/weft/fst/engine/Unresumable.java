package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import java.util.Iterator;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An iterator that fails again once it has failed. A ranking that is stopped in the middle of a
 * step may have lost a candidate, and a chart a cell, so what came after could be wrong.
 *
 * @param <T> the type of the items
 */
public final class Unresumable<T> implements Iterator<T> {
  private final Iterator<T> items;
  private final boolean endsAtLimit;
  private @Nullable RuntimeException failure;

  private Unresumable(Iterator<T> items, boolean endsAtLimit) {
    this.items = items;
    this.endsAtLimit = endsAtLimit;
  }

  public static <T> Iterator<T> ranking(Iterator<T> items) {
    return new Unresumable<>(items, true);
  }

  /** A draw that passes a limit leaves the others as they are. */
  public static <T> Iterator<T> draws(Iterator<T> items) {
    return new Unresumable<>(items, false);
  }

  @Override
  public boolean hasNext() {
    return guarded(items::hasNext);
  }

  @Override
  public T next() {
    return guarded(items::next);
  }

  private <R> R guarded(Supplier<R> step) {
    if (failure != null) {
      throw failure;
    }
    try {
      return step.get();
    } catch (CancellationException | LimitException stopped) {
      failure = endsAtLimit || stopped instanceof CancellationException ? stopped : null;
      throw stopped;
    }
  }
}
