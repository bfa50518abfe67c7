package dev.weft.io.corpus;

import dev.weft.core.WeftException;
import dev.weft.fst.ExpectedCounts;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What some observations add up to where many machines share them: their counts, and what there is
 * to tell. Not safe to share between threads.
 */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  /** So many notes of lines without an analysis, and of lines that fail, are kept. */
  private static final int MOST_NOTES = 1000;

  private final ArrayList<Note> failures = new ArrayList<>();
  private final ArrayList<Note> gaps = new ArrayList<>();
  private final TreeSet<String> warnings = new TreeSet<>();
  private @Nullable WeftException fault;
  private long stopsAt = Long.MAX_VALUE;
  private long untoldFailures;
  private long untoldGaps;
  private @Nullable ExpectedCounts counts;
  private long fingerprint;

  /** Starts with no line. */
  public Tally() {}

  /** Returns the tally of one observation. */
  public static Tally of(Optional<Note> note, Optional<ExpectedCounts> counts) {
    Tally one = new Tally();
    note.ifPresent(
        told -> (told.kind() == Note.Kind.NO_ANALYSIS ? one.gaps : one.failures).add(told));
    one.counts = counts.orElse(null);
    return one;
  }

  /** Does the same for its fingerprint. */
  public static Tally ofFingerprint(long fingerprint) {
    Tally one = new Tally();
    one.fingerprint = fingerprint;
    return one;
  }

  /** Returns the sum of the lines' fingerprints, or throws any fault in the input. */
  public long fingerprint() {
    if (fault != null) {
      throw fault;
    }
    return fingerprint;
  }

  /** Notes a reader's warning. */
  public void warn(String warning) {
    warnings.add(warning);
    if (warnings.size() > MOST_NOTES) {
      warnings.pollLast();
    }
  }

  /** Notes that the input cannot be read from some observation on, unless an earlier one failed. */
  public void stop(long number, WeftException cause) {
    if (fault == null || number < stopsAt) {
      fault = cause;
      stopsAt = number;
    }
  }

  /** Tells whether all the input could be read. */
  public boolean isWhole() {
    return fault == null;
  }

  /** Returns a number that is above that of each observation before any fault. */
  public long stopsAt() {
    return stopsAt;
  }

  /** Adds another to this one, and returns this one. */
  public Tally add(Tally other) {
    counts =
        counts == null ? other.counts : other.counts == null ? counts : counts.plus(other.counts);
    fingerprint += other.fingerprint;
    other.warnings.forEach(this::warn);
    if (other.fault != null) {
      stop(other.stopsAt, other.fault);
    }
    untoldFailures += other.untoldFailures + keepFirst(failures, other.failures);
    untoldGaps += other.untoldGaps + keepFirst(gaps, other.gaps);
    return this;
  }

  /** Returns how many were dropped. */
  private static int keepFirst(List<Note> notes, List<Note> more) {
    if (notes.addAll(more)) {
      notes.sort(Comparator.comparingLong(Note::line));
    }
    int dropped = Math.max(0, notes.size() - MOST_NOTES);
    notes.subList(notes.size() - dropped, notes.size()).clear();
    return dropped;
  }

  /** Returns the sum of the counts, if any observation has some. */
  public Optional<ExpectedCounts> counts() {
    return Optional.ofNullable(counts);
  }

  /** Tells of the lines in their order, and then throws any fault in the input. */
  public void tell(Consumer<String> ofReading, Consumer<Note> notes) {
    warnings.forEach(ofReading);
    Stream.concat(failures.stream(), gaps.stream())
        .filter(note -> note.line() < stopsAt)
        .sorted(Comparator.comparingLong(Note::line))
        .forEach(notes);
    if (fault != null) {
      throw fault;
    }
  }

  /**
   * Returns the number of observations that diverge or are over a limit, and whose notes were not
   * kept.
   */
  public long untoldFailures() {
    return untoldFailures;
  }

  /** Does the same for those without an analysis. */
  public long untoldGaps() {
    return untoldGaps;
  }
}
