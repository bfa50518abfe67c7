package dev.weft.io.corpus;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchTest {
  /** The reader is done at once here, and must not then join the workers. */
  @Test
  void usesNoMoreThreadsThanAsked() throws IOException {
    List<Integer> items = IntStream.range(0, 12).boxed().toList();
    Set<Thread> workers = ConcurrentHashMap.newKeySet();
    List<Integer> results = new ArrayList<>();
    Batch.run(
        items.iterator(),
        1,
        item -> {
          workers.add(Thread.currentThread());
          LockSupport.parkNanos(5_000_000);
          return item;
        },
        (item, result, idle) -> results.add(result));
    assertThat(results).isEqualTo(items);
    assertThat(workers).hasSize(1);
  }
}
