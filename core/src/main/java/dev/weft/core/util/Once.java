package dev.weft.core.util;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value that the first thread to ask for it computes. A thread that waits for another's work can
 * be interrupted. If the work fails, the next to ask tries again.
 *
 * @param <T> the type of the value
 */
public final class Once<T> {
  private final ReentrantLock lock = new ReentrantLock();
  private volatile @Nullable T value;

  public T get(Supplier<T> compute) {
    T known = value;
    return known != null ? known : computeOnce(compute);
  }

  private T computeOnce(Supplier<T> compute) {
    acquire();
    try {
      T known = value;
      if (known == null) {
        known = compute.get();
        value = known;
      }
      return known;
    } finally {
      lock.unlock();
    }
  }

  private void acquire() {
    try {
      if (!lock.tryLock()) {
        lock.lockInterruptibly();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      Interrupts.check();
    }
  }

  boolean isKnown() {
    return value != null;
  }
}
