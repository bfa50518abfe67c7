package dev.weft.spark;

import dev.weft.cli.Job;
import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.io.corpus.Tally;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * One task's answers, each found as it is asked for. An item has the rows of one observation, and
 * no bytes. The last has no rows, and the {@link Parcels parcel} of the task's tally.
 */
final class Answers implements Iterator<Tuple2<String, byte[]>> {
  private final Source source;
  private final Tally tally;
  private long number;
  private boolean ended;

  /** Gives the result for the observation with a number, or null after the last. */
  interface Source {
    Job.@Nullable Result answer(long number) throws IOException;
  }

  /**
   * Starts after so many observations. A fault in reading ends the task, and goes into its tally.
   */
  Answers(long before, Tally tally, Source source) {
    number = before;
    this.tally = tally;
    this.source = source;
  }

  @Override
  public boolean hasNext() {
    return !ended;
  }

  @Override
  public Tuple2<String, byte[]> next() {
    if (ended) {
      throw new NoSuchElementException();
    }
    try {
      Job.Result result = source.answer(++number);
      if (result != null) {
        tally.add(result.tally());
        return new Tuple2<>(result.rows(), new byte[0]);
      }
    } catch (InputException | LimitException fault) {
      tally.stop(number, fault);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ended = true;
    return new Tuple2<>("", Parcels.of(tally));
  }
}
