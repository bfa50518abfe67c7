package dev.weft.fst.engine;

import dev.weft.fst.plan.Declined;
import dev.weft.fst.plan.Step;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** What happened while one question was answered. It is used by one thread. */
public final class Log {
  /** Which solver ran last: {@code chart}, {@code forest} or {@code search}. */
  public String engine = "none";

  /** The routes that were to be tried. */
  public List<Step> plan = List.of();

  /** Why each was tried, and why it declined, in the order that it came about. */
  public final List<String> reasons = new ArrayList<>();

  public final Map<String, Long> sizes = new LinkedHashMap<>();
  public final Map<String, Duration> times = new LinkedHashMap<>();
  final Consumer<String> progress;
  private boolean isOpen = true;

  /**
   * Who is told what goes on.
   *
   * @param progress gets a few words on the work in hand, many times a second
   * @param done gets the log of each question, also of one that fails
   */
  public record Listener(Consumer<String> progress, Consumer<Log> done) {
    /** Tells nobody. */
    public static final Listener NONE = new Listener(what -> {}, log -> {});

    <T> T logging(Function<Log, T> work) {
      Log log = new Log(progress);
      try {
        return work.apply(log);
      } finally {
        log.isOpen = false;
        done.accept(log);
      }
    }
  }

  Log(Consumer<String> progress) {
    this.progress = progress;
  }

  /** Tells whether its question is still being answered. */
  boolean isOpen() {
    return isOpen;
  }

  void choose(Step step) {
    engine = step.route().engine;
    reasons.add(step.reason());
  }

  void declined(RuntimeException cause) {
    boolean isPrecise = cause instanceof Declined;
    reasons.add("it declined, since " + (isPrecise ? cause.getMessage() : "it is too large"));
  }

  /** Makes this the log of a later round of another's search, and returns it. */
  Log after(Log first) {
    engine = first.engine;
    plan = first.plan;
    reasons.add("more analyses need a higher ceiling");
    return this;
  }

  void size(String name, long size) {
    sizes.put(name, size);
  }

  /** Does some work, and adds its time to a step's. */
  <T> T timed(String step, Supplier<T> work) {
    progress.accept(step);
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      times.merge(step, Duration.ofNanos(System.nanoTime() - start), Duration::plus);
    }
  }
}
