package dev.weft.io.corpus;

import java.io.IOException;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Works on many items at once, and hands the results on in the items' order, in bounded memory. */
public final class Batch {
  private static final int AHEAD_PER_THREAD = 16;

  private Batch() {}

  private record Done<T, R>(T item, R result) {}

  /** Runs until the items end, or until the first that fails, whose exception is thrown here. */
  public static <T, R> void run(
      Iterator<T> items, int threads, Work<T, R> work, Receiver<T, R> receiver) throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(threads, Batch::daemon);
    ExecutorService reading = Executors.newSingleThreadExecutor(Batch::daemon);
    BlockingQueue<Future<Optional<Done<T, R>>>> queue =
        new ArrayBlockingQueue<>(AHEAD_PER_THREAD * threads);
    // A thread of its own reads, so that answers come out while the input is still open.
    Future<?> reader =
        reading.submit(
            () -> {
              while (items.hasNext()) {
                T item = items.next();
                queue.put(pool.submit(() -> Optional.of(new Done<>(item, work.apply(item)))));
              }
              queue.put(CompletableFuture.completedFuture(Optional.empty()));
              return null;
            });
    try {
      for (Optional<Done<T, R>> done = next(queue, reader);
          done.isPresent();
          done = next(queue, reader)) {
        Future<?> following = queue.peek();
        receiver.accept(
            done.get().item, done.get().result, following == null || !following.isDone());
      }
    } finally {
      reading.shutdownNow();
      pool.shutdownNow();
    }
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dying, reportedByItsFuture) -> {});
    return thread;
  }

  private static <V> V next(BlockingQueue<Future<V>> queue, Future<?> reader) throws IOException {
    try {
      while (true) {
        boolean stopped = reader.isDone();
        Future<V> result = queue.poll(20, TimeUnit.MILLISECONDS);
        if (result != null) {
          return result(result);
        }
        if (stopped) {
          result(reader); // It stopped without marking the end, so this throws why.
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  /** Waits for some work, and throws what it did. */
  private static <V> V result(Future<V> work) throws IOException {
    try {
      return work.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }
}
