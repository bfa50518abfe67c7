package dev.weft.fst.answers;

import dev.weft.core.Weight;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.StreamSupport;

/**
 * One way to read a string off each analysis: its output, its input or its slots.
 *
 * @param <W> the type of the weights
 */
public interface Readings<W> {
  /** Returns a value that two analyses share just if they have the same reading. */
  List<?> of(Replay<W> analysis);

  /** Returns analyses in order of cost, with the best of each reading, and few others. */
  Iterator<Replay<W>> candidates();

  /** Returns the sum over all analyses that have the same reading as one. */
  Weight total(Replay<W> analysis);

  /** Returns the best analysis of each reading, in order of cost. */
  default Iterator<Replay<W>> unique() {
    Set<List<?>> seen = new HashSet<>();
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(candidates(), Spliterator.ORDERED), false)
        .filter(analysis -> seen.add(of(analysis)))
        .iterator();
  }
}
