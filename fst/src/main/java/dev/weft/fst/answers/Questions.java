package dev.weft.fst.answers;

import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.Engine;
import dev.weft.fst.engine.ForestSolver;
import dev.weft.fst.engine.Log;
import dev.weft.fst.engine.Query;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.repairs.SpeakerStage;
import dev.weft.fst.spelling.Characters;
import java.util.Iterator;
import java.util.List;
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

  public List<String> heardWords() {
    return heard == null ? List.of() : heard.words();
  }

  Query<W> query() {
    return model().query(model().back(cascade().size()), heard, listener);
  }

  /** Asks a question that needs each analysis. */
  public <T> T answer(Function<Solver, T> question) {
    return model().engine().answer(query(), question);
  }

  /** What a speaker says after the words that were heard sums to 1, so a total can leave it out. */
  private Query<W> summing() {
    SpeakerStage speaker = model().lastSpeaker();
    if (speaker == null
        || (heard != null && !(heard.isString() && !heard.anyStart() && heard.anyEnd()))) {
      return query();
    }
    return new SpeakerAnswers<>(model(), speaker, listener)
        .summing(heard == null ? Observation.of(List.of(), false, true) : heard, false);
  }

  /** Asks a question that needs no more than the total of the chances. */
  public <T> T summed(Function<Solver, T> question) {
    return model().engine().answer(summing(), question);
  }

  /** Returns the total in a semiring that only the forest sums in. */
  public W semiringTotal() {
    Query<W> query = cascade().semiring().equals(Semirings.RATIONAL) ? summing() : query();
    return model()
        .engine()
        .fromForest(
            query, "only the forest sums in exact or user semirings", ForestSolver::semiringTotal);
  }

  /** Asks about the rules of the result. */
  public <T> T written(Function<ComposedGrammars<W>, T> question) {
    Query<W> query = query();
    return model()
        .engine()
        .fromForest(
            query,
            "the result is written out",
            solver -> question.apply(new ComposedGrammars<>(cascade(), heard, query, solver)));
  }

  /** Tells whether there is no analysis. Weights help a search, if they are costs. */
  public boolean isEmpty() {
    Semiring<W> semiring = cascade().semiring();
    boolean weighted = semiring.equals(Semirings.REAL) || semiring.equals(Semirings.VITERBI);
    Query<W> query = summing();
    return model()
        .engine()
        .search(query, Searches.Ranker.ALL, alwaysSearches, weighted)
        .map(found -> !found.hasNext())
        .orElseGet(() -> model().engine().answer(query, Solver::isEmpty));
  }

  public double bestCost() {
    Query<W> query = query();
    return model()
        .engine()
        .search(query, Searches.Ranker.ALL, alwaysSearches, true)
        .map(found -> found.hasNext() ? found.next().cost() : Double.POSITIVE_INFINITY)
        .orElseGet(() -> model().engine().answer(query, Solver::bestCost));
  }

  /** Ranks by the search, or else by a solver. */
  Iterator<Replay<W>> ranked(
      Engine<W> engine,
      Query<W> query,
      Searches.Ranker ranker,
      Function<Engine<W>, Iterator<Searches.Found>> otherwise) {
    return replayed(
        query,
        engine
            .search(query, ranker, alwaysSearches, true)
            .orElseGet(() -> otherwise.apply(engine)));
  }

  public Iterator<Replay<W>> ranked() {
    Query<W> query = query();
    return ranked(
        model().engine(),
        query,
        Searches.Ranker.ALL,
        engine -> engine.answer(query, Searches::ranked));
  }

  public Iterator<Replay<W>> samples(RandomGenerator random) {
    SpeakerStage speaker = model().lastSpeaker();
    if (heard == null && speaker != null) {
      return new SpeakerAnswers<>(model(), speaker, listener).samples(random);
    }
    Query<W> query = query();
    return replayed(
        query, model().engine().answer(query, solver -> Searches.sampled(solver, random)));
  }

  private Iterator<Replay<W>> replayed(Query<W> query, Iterator<Searches.Found> found) {
    return Searches.map(found, one -> new Replay<>(cascade(), query, one));
  }

  /** Returns the bits of each word and then of the end, whatever is observed. */
  public double[] surprisals(List<String> words) {
    Model<W> open = shared.get().forObservation(Observation.of(words, false, true));
    SpeakerStage speaker = open.lastSpeaker();
    return speaker != null
        ? new SpeakerAnswers<>(open, speaker, listener).surprisals(words)
        : open.prefixes(words).surprisals(words, listener);
  }

  /** Returns the questions about another observation, or about all outputs. */
  Questions<W> about(@Nullable Observation<W> other) {
    return new Questions<>(shared, other, listener);
  }

  /** Returns the most likely words after a prefix, whatever is observed. */
  public NextSearch.Result next(List<String> words, int most) {
    Model<W> open = shared.get().forObservation(Observation.of(words, false, true));
    SpeakerStage speaker = open.lastSpeaker();
    if (speaker != null) {
      return new SpeakerAnswers<>(open, speaker, listener).next(words, most);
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
