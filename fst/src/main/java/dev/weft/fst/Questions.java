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
import java.util.random.RandomGenerator;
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

  /**
   * What answers where the rest of a speaker's output is summed out, so that no typo need be
   * listed.
   */
  private final Lazy<Compiled<W>> summing;

  Questions(Lazy<Compiled<W>> shared, @Nullable Observation<W> observation, Log.Listener listener) {
    this.listener = listener;
    Observed heard = observation == null ? null : observation.observed();
    observed = heard;
    boolean isOpen = heard == null || heard.anyStart() || heard.anyEnd();
    compiled =
        new Lazy<>(() -> prepared(isOpen ? shared.get().opened() : shared.get(), observation));
    summing =
        new Lazy<>(
            () ->
                shared.get().hearing.canSum(heard)
                    ? prepared(shared.get(), observation)
                    : compiled());
  }

  private static <W> Compiled<W> prepared(Compiled<W> model, @Nullable Observation<W> observation) {
    return observation == null
        ? model.unobserved()
        : model
            .knowing(observation.observed().words())
            .observing(observation.observed()::acceptor)
            .weighing(observation.lattice());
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
    return summing.get().engine.answer(summing.get().hearing.summed(observed), listener, question);
  }

  <T> T fromForest(String reason, Function<ForestSolver<W>, T> question) {
    return compiled()
        .engine
        .fromForest(compiled().hearing.of(observed), listener, reason, question);
  }

  Iterator<Analysis<W>> samples(RandomGenerator random) {
    Compiled<W> drawing = observed == null ? summing.get() : compiled();
    return asAnalyses(drawing.cascade, drawing.samples(observed, random, listener));
  }

  Iterator<Analysis<W>> asAnalyses(Iterator<Searches.Found> found) {
    return asAnalyses(cascade(), found);
  }

  private Iterator<Analysis<W>> asAnalyses(Cascade<W> cascade, Iterator<Searches.Found> found) {
    return Searches.map(
        found,
        one ->
            new Analysis<>(
                cascade, one, one.heard() == null ? observed : Observed.whole(one.heard())));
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
