package dev.weft.fst;

import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.engine.Compiled;
import dev.weft.fst.engine.ForestSolver;
import dev.weft.fst.engine.Log;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Puts the questions about one composition to its engine.
 *
 * @param <W> the type of the weights
 */
final class Questions<W> {
  final @Nullable Observed observed;
  final Log.Listener listener;
  private final Lazy<Compiled<W>> compiled;

  Questions(Lazy<Compiled<W>> shared, @Nullable Observation<W> observation, Log.Listener listener) {
    this.listener = listener;
    observed = observation == null ? null : observation.observed();
    compiled =
        new Lazy<>(
            () ->
                observation == null
                    ? shared.get().unobserved()
                    : shared
                        .get()
                        .knowing(observation.observed().words())
                        .observing(observation.observed()::acceptor)
                        .weighing(observation.lattice()));
  }

  Compiled<W> compiled() {
    return compiled.get();
  }

  Cascade<W> cascade() {
    return compiled().cascade;
  }

  <T> T answer(Function<Solver, T> question) {
    return compiled().engine.answer(compiled().hearing.of(observed), listener, question);
  }

  /** Asks a question that needs no more than the total. */
  <T> T summed(Function<Solver, T> question) {
    return compiled().engine.answer(compiled().hearing.summed(observed), listener, question);
  }

  <T> T fromForest(String reason, Function<ForestSolver<W>, T> question) {
    return compiled()
        .engine
        .fromForest(compiled().hearing.of(observed), listener, reason, question);
  }

  Iterator<Analysis<W>> asAnalyses(Iterator<Searches.Found> found) {
    return Searches.map(
        found,
        one ->
            new Analysis<>(
                cascade(), one, one.heard() == null ? observed : Observed.whole(one.heard())));
  }

  /** Returns the first analysis with each key. */
  static <W> Iterator<Analysis<W>> distinct(
      Iterator<Analysis<W>> analyses, Function<Analysis<W>, List<String>> key) {
    Set<List<String>> seen = new HashSet<>();
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(analyses, Spliterator.ORDERED), false)
        .filter(analysis -> seen.add(key.apply(analysis)))
        .iterator();
  }
}
