package dev.weft.fst.answers;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.Engine;
import dev.weft.fst.engine.ForestSolver;
import dev.weft.fst.engine.Log;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.engine.Task;
import dev.weft.fst.machine.Channel;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.spelling.Characters;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Puts the questions about one observation, or about all outputs, to a model. Safe to share.
 *
 * <p>Each goes one way. The observation becomes an acceptor, in a {@link Query}. The {@link Engine}
 * composes that with the cascade, and solves it with the grammar. The answer is then read off the
 * labels, by their traces.
 *
 * @param <W> the type of the weights
 */
public final class Questions<W> {
  final @Nullable Observation<W> heard;
  final Log.Listener listener;
  private final Lazy<Model<W>> shared;
  private final Lazy<Model<W>> model;
  private boolean alwaysSearches;

  public Questions(Lazy<Model<W>> shared, @Nullable Observation<W> heard, Log.Listener listener) {
    this.shared = shared;
    this.heard = heard;
    this.listener = listener;
    model = new Lazy<>(() -> shared.get().forObservation(heard));
  }

  /** Returns the same questions, ranked by the search even where the product is small. */
  public Questions<W> searching() {
    Questions<W> copy = new Questions<>(shared, heard, listener);
    copy.alwaysSearches = true;
    return copy;
  }

  Model<W> model() {
    return model.get();
  }

  public Cascade<W> cascade() {
    return model().cascade;
  }

  /** Returns the words of a line, or the word or an empty string for each arc of a lattice. */
  public List<String> heardPlaces() {
    return heard == null ? List.of() : heard.places();
  }

  Query<W> query() {
    return model().query(model().back(cascade().size()), heard, listener);
  }

  /** Asks a question that needs each analysis. */
  public <T> T answer(Function<Solver, T> question) {
    return model().engine().sum(query(), question);
  }

  /**
   * What a channel writes after the words that were heard sums to 1, so a total can leave it out.
   */
  private Query<W> summing() {
    return heard == null || (heard.isString() && !heard.anyStart() && heard.anyEnd())
        ? upToEnd()
        : query();
  }

  /**
   * Does the same for a prefix of which each path ends with a word, in a state that none leaves.
   */
  private Query<W> upToEnd() {
    Channel last = model().lastChannel();
    if (last == null || (heard != null && heard.anyStart())) {
      return query();
    }
    return new ChannelAnswers<>(model(), last, listener)
        .summing(heard == null ? Observation.of(List.of(), false, true) : heard, false);
  }

  /** Asks a question that needs no more than the total of the chances. */
  public <T> T summed(Function<Solver, T> question) {
    return model().engine().sum(summing(), question);
  }

  /** Returns the total in a semiring that only the forest sums in. */
  public W semiringTotal() {
    Query<W> query = cascade().semiring().equals(Semirings.RATIONAL) ? summing() : query();
    return model().engine().answer(query, Task.edges(ForestSolver::semiringTotal));
  }

  /** Asks about the rules of the result. */
  public <T> T written(Function<ComposedGrammars<W>, T> question) {
    Query<W> query = query();
    return model()
        .engine()
        .answer(
            query,
            Task.rules(
                solver -> question.apply(new ComposedGrammars<>(cascade(), heard, query, solver))));
  }

  /** Tells whether there is no analysis. Weights help a search, if they are costs. */
  public boolean isEmpty() {
    return isEmpty(summing());
  }

  /** Does the same for a prefix that {@link #upToEnd} takes. */
  boolean isEmptyUpToEnd() {
    return isEmpty(upToEnd());
  }

  /** Returns the words of such a prefix on the path of the best analysis. There must be one. */
  List<String> bestPathUpToEnd() {
    Observation<W> prefix = Objects.requireNonNull(heard);
    if (prefix.isString()) {
      return prefix.words();
    }
    Task<W, Iterator<Searches.Found>> task = Task.leastCosts(Searches::ranked);
    IntArrayList parts = new IntArrayList();
    searched(model().engine(), upToEnd(), task.orRanked(Searches.Ranker.ALL, found -> found))
        .next()
        .replay()
        .accept(
            (stage, part) -> {
              if (stage == Trace.LATTICE) {
                parts.add(part);
              }
            });
    return prefix.wordsAlong(parts.toArray());
  }

  /** Returns the questions about an observation under the {@link Model#tamed} model. */
  Questions<Weight> tamed(Observation<Weight> other) {
    return new Questions<>(new Lazy<>(() -> shared.get().tamed()), other, listener);
  }

  private boolean isEmpty(Query<W> query) {
    Semiring<W> semiring = cascade().semiring();
    boolean weighted = semiring.equals(Semirings.REAL) || semiring.equals(Semirings.VITERBI);
    return searched(model().engine(), query, Task.emptiness(weighted));
  }

  private <T> T searched(Engine<W> engine, Query<W> query, Task<W, T> task) {
    return engine.answer(query, task.searchingFirst(alwaysSearches));
  }

  public double bestCost() {
    return searched(
        model().engine(),
        query(),
        Task.<W, Double>leastCosts(Solver::bestCost)
            .orRanked(
                Searches.Ranker.ALL,
                found -> found.hasNext() ? found.next().cost() : Double.POSITIVE_INFINITY));
  }

  /** Ranks by a task, or by a search in the order of a ranker that gives the same. */
  Iterator<Replay<W>> ranked(
      Engine<W> engine,
      Query<W> query,
      Searches.Ranker ranker,
      Task<W, Iterator<Searches.Found>> task) {
    return replayed(query, searched(engine, query, task.orRanked(ranker, found -> found)));
  }

  public Iterator<Replay<W>> ranked() {
    return ranked(
        model().engine(), query(), Searches.Ranker.ALL, Task.leastCosts(Searches::ranked));
  }

  public Iterator<Replay<W>> samples(RandomGenerator random) {
    Channel last = model().lastChannel();
    if (heard == null && last != null) {
      return new ChannelAnswers<>(model(), last, listener).samples(random);
    }
    Query<W> query = query();
    return replayed(query, model().engine().sum(query, solver -> Searches.sampled(solver, random)));
  }

  private Iterator<Replay<W>> replayed(Query<W> query, Iterator<Searches.Found> found) {
    return Searches.map(found, one -> new Replay<>(cascade(), query, one));
  }

  /** Returns the bits of each word and then of the end, whatever is observed. */
  public double[] surprisals(List<String> words) {
    Model<W> open = shared.get().forObservation(Observation.of(words, false, true));
    Channel last = open.lastChannel();
    return last != null
        ? new ChannelAnswers<>(open, last, listener).surprisals(words)
        : open.prefixes(words).surprisals(words, listener);
  }

  /** Returns the questions about another observation, or about all outputs. */
  Questions<W> about(@Nullable Observation<W> other) {
    return new Questions<>(shared, other, listener);
  }

  /** Returns the most likely words after a prefix, whatever is observed. */
  public NextSearch.Result next(List<String> words, int most) {
    Model<W> open = shared.get().forObservation(Observation.of(words, false, true));
    Channel last = open.lastChannel();
    if (last != null) {
      return new ChannelAnswers<>(open, last, listener).next(words, most);
    }
    Cascade<W> cascade = open.cascade;
    return open.prefixes(
            cascade.isSpelled()
                && Characters.mayHaveFreeOrder(
                    cascade.alphabet().names(cascade.outputs().vocabulary().listed())))
        .next(words, most, listener);
  }

  /** Returns a test of whether one of some words can be in an output, whatever is observed. */
  public Predicate<String> canSay(List<String> words) {
    Cascade<W> cascade = shared.get().forObservation(Observation.of(words, false, false)).cascade;
    return cascade.outputs().canSay(words, cascade.alphabet().extended());
  }
}
