package dev.weft.core.util;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * Work that runs on a thread of its own while the caller does something else.
 *
 * @param <T> the type of its result
 */
public final class Background<T> {
  private final FutureTask<T> task;

  /** Starts some work, or if it is too small to be worth a thread, does it at once. */
  public Background(boolean isLarge, Supplier<T> work) {
    task = new FutureTask<>(work::get);
    if (isLarge) {
      Thread thread = new Thread(task, "weft");
      thread.setDaemon(true);
      thread.start();
    } else {
      task.run();
    }
  }

  /**
   * Waits for the result, and throws what the work did. If the wait is interrupted, so is the work.
   */
  public T get() {
    try {
      return task.get();
    } catch (InterruptedException e) {
      task.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }
}
