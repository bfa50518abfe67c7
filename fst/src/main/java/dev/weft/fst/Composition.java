package dev.weft.fst;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.fst.answers.Model;
import dev.weft.fst.answers.NextSearch;
import dev.weft.fst.answers.Questions;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observation;
import dev.weft.fst.engine.Log;
import dev.weft.fst.engine.Searches;
import dev.weft.fst.engine.Solver;
import dev.weft.fst.engine.Unresumable;
import dev.weft.fst.plan.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar composed with a cascade of transducers, and perhaps with an observation of the output.
 * It has exactly one analysis for each combination of a derivation and a path through each
 * transducer, with the product of their weights.
 *
 * <p>A composition is immutable and safe to share between threads. Making one takes constant time,
 * unless a speaker's {@linkplain dev.weft.fst.speaker.Speaker#withSlipsOfModel slips are to be
 * drawn}. The grammar and the cascade are compiled at the first question, and all compositions made
 * from it by {@link #observing} share that work. Each question then costs, at worst, the size of
 * the grammar times the cube of the number of states that the observation leads to.
 *
 * <p>Any question may throw {@link LimitException} at a limit of size or precision, and {@link
 * java.util.concurrent.CancellationException} if its thread is interrupted. Those about costs and
 * probabilities need {@link Semiring#toWeight}, and throw {@link DivergenceException} if the sum,
 * or for a ranking the best cost, has no finite value. An iterator that was interrupted, or a
 * ranking that passed a limit, throws the same from then on.
 *
 * @param <W> the type of the weights
 */
public final class Composition<W> {
  /** The most rules that a result may need, unless {@link #withMaxRules} says otherwise. */
  public static final long DEFAULT_MAX_RULES = 100_000_000;

  private final Parts<W> parts;
  private final Lazy<Model<W>> shared;
  private final @Nullable Observation<W> observation;
  private final Questions<W> questions;
  private final Log.Listener listener;

  private Composition(
      Parts<W> parts,
      Lazy<Model<W>> shared,
      @Nullable Observation<W> observation,
      Log.Listener listener) {
    this.parts = parts;
    this.shared = shared;
    this.observation = observation;
    this.listener = listener;
    questions = new Questions<>(shared, observation, listener);
  }

  private <V> Composition<V> with(Parts<V> other) {
    Observation<V> same = observation == null ? null : observation.over(other.grammar().semiring());
    return new Composition<>(other, new Lazy<>(other::compile), same, listener);
  }

  /**
   * Composes a grammar with any number of transducers, each of which reads what the one before
   * writes.
   *
   * @throws IllegalArgumentException if their semirings differ
   */
  @SafeVarargs
  @SuppressWarnings("varargs") // The array is only copied.
  public static <W> Composition<W> of(Grammar<W> grammar, Transducer<W>... transducers) {
    return of(grammar, List.of(transducers));
  }

  /** Does the same as {@link #of(Grammar, Transducer[])}, for a list. */
  public static <W> Composition<W> of(Grammar<W> grammar, List<Transducer<W>> transducers) {
    return of(new Parts<>(grammar, transducers, transducers.size(), 0, DEFAULT_MAX_RULES));
  }

  static <W> Composition<W> of(Parts<W> parts) {
    return new Composition<>(parts, new Lazy<>(parts::compile), null, Log.Listener.NONE);
  }

  /** Adds transducers, which run on letters if the last one so far does, and otherwise on words. */
  public Composition<W> then(List<Transducer<W>> more) {
    List<Transducer<W>> all = Stream.concat(transducers().stream(), more.stream()).toList();
    int onWords = parts.onWords() < transducers().size() ? parts.onWords() : all.size();
    return with(new Parts<>(grammar(), all, onWords, meantAfter(), maxRules()));
  }

  /**
   * Adds transducers that run on letters. The words so far are spelled in the first one's symbols,
   * with a space between them and none at the ends. Observations and outputs are still words.
   */
  public Composition<W> thenSpelled(List<Transducer<W>> onLetters) {
    List<Transducer<W>> all = Stream.concat(transducers().stream(), onLetters.stream()).toList();
    return with(parts.with(grammar(), all));
  }

  /**
   * Keeps only the analyses whose output is these words, in place of any earlier observation. A
   * word matches however its accents are encoded. If the grammar has classes of unseen words, one
   * that it lacks is a member of its class.
   */
  public Composition<W> observing(List<String> words) {
    return observing(words, Match.WHOLE);
  }

  /**
   * Keeps only the analyses whose output matches these words, in place of any earlier observation.
   */
  public Composition<W> observing(List<String> words, Match match) {
    return new Composition<>(
        parts, shared, Observation.of(words, match.anyStart(), match.anyEnd()), listener);
  }

  /**
   * Observes a word lattice, in place of any earlier observation. There is one analysis for each of
   * its paths and each analysis whose output matches that path's words, with the product of their
   * weights.
   *
   * @throws LimitException if it is an infix, and its paths have more than 100,000 words in all
   * @throws IllegalArgumentException unless it is an acceptor over the same semiring, without
   *     wildcards, flags or special labels
   */
  public Composition<W> observingLattice(Transducer<W> lattice, Match match) {
    Observation<W> heard =
        Observation.of(lattice.stored(), match.anyStart(), match.anyEnd())
            .over(grammar().semiring());
    return new Composition<>(parts, shared, heard, listener);
  }

  /** Sets the most rules that a result, or arcs that a folded cascade, may need. */
  public Composition<W> withMaxRules(long maxRules) {
    return with(new Parts<>(grammar(), transducers(), parts.onWords(), meantAfter(), maxRules));
  }

  /**
   * Says that the words which the first few transducers write are those meant, as a {@link
   * Generator}'s are. {@link Recovery#fates} and {@link Analysis#edits} start from them.
   */
  public Composition<W> withMeantAfter(int transducers) {
    Objects.checkIndex(transducers, transducersOnWords() + 1);
    return with(new Parts<>(grammar(), transducers(), parts.onWords(), transducers, maxRules()));
  }

  /** Returns the number of transducers before the words that are meant. */
  public int meantAfter() {
    return parts.meantAfter();
  }

  /**
   * Has each solve explained: which engine ran and why, with the sizes and times. A question may
   * take several solves. The listener runs on the asking thread, also if the solve fails, and stays
   * with the compositions that are made from this one.
   */
  public Composition<W> explaining(Consumer<Explanation> explanations) {
    Consumer<Log> done =
        log ->
            explanations.accept(
                new Explanation(
                    log.plan.stream().map(Step::toString).toList(),
                    log.engine,
                    String.join("; ", log.reasons),
                    log.sizes,
                    log.times));
    return new Composition<>(
        parts, shared, observation, new Log.Listener(listener.progress(), done));
  }

  /**
   * Has a listener told, in a few words, what a solve is doing. It runs often, on the threads that
   * ask, so it should be quick. It stays with the compositions that are made from this one.
   */
  public Composition<W> reportingProgress(Consumer<String> progress) {
    return new Composition<>(
        parts, shared, observation, new Log.Listener(progress, listener.done()));
  }

  /**
   * Returns the same arrangement of other parts, as after training.
   *
   * @throws IllegalArgumentException if the number of transducers changes, or the semirings differ
   */
  public <V> Composition<V> withParts(Grammar<V> grammar, List<Transducer<V>> transducers) {
    if (transducers.size() != transducers().size()) {
      throw new IllegalArgumentException("the number of transducers must stay the same");
    }
    return with(parts.with(grammar, transducers));
  }

  /** Returns the same composition with each weight converted to another semiring. Linear time. */
  public <V> Composition<V> map(Semiring<V> target, Function<W, V> convert) {
    Parts<V> other =
        parts.with(
            grammar().map(target, convert),
            transducers().stream().map(t -> t.map(target, convert)).toList());
    Observation<V> heard = observation == null ? null : observation.map(target, convert);
    return new Composition<>(other, new Lazy<>(other::compile), heard, listener);
  }

  /** Returns the source grammar. */
  public Grammar<W> grammar() {
    return parts.grammar();
  }

  /** Returns the transducers of the cascade, in order. */
  public List<Transducer<W>> transducers() {
    return parts.transducers();
  }

  /** Returns how many of the transducers run on words. The rest run on letters. */
  public int transducersOnWords() {
    return parts.onWords();
  }

  /** Returns the limit of {@link #withMaxRules}. */
  public long maxRules() {
    return parts.maxRules();
  }

  Questions<W> questions() {
    return questions;
  }

  /** Tells whether there is no analysis. It never diverges. */
  public boolean isEmpty() {
    return questions.isEmpty();
  }

  /**
   * Returns the semiring's sum over all analyses. A real sum is right to 1e-9 relative, or 1e-7 at
   * a critical point, and does not underflow.
   *
   * @throws ImpossibleException if the semiring cannot express the sum of a cycle
   */
  @SuppressWarnings("unchecked") // Each cast follows a test of which semiring this is.
  public W total() {
    Semiring<W> semiring = grammar().semiring();
    if (semiring.equals(Semirings.REAL)) {
      return (W) questions.summed(Solver::total);
    }
    if (semiring.equals(Semirings.VITERBI)) {
      return (W) Weight.ofCost(bestCost());
    }
    if (semiring.equals(Semirings.BOOLEAN)) {
      return isEmpty() ? semiring.zero() : semiring.one();
    }
    return questions.semiringTotal();
  }

  /** Returns the cost of the best analysis, or infinity if there is none, without finding it. */
  public double bestCost() {
    return questions.bestCost();
  }

  /** Returns an analysis of least cost, if there is any. Costs may be negative. */
  public Optional<Analysis<W>> best() {
    Iterator<Analysis<W>> analyses = analyses();
    return analyses.hasNext() ? Optional.of(analyses.next()) : Optional.empty();
  }

  /**
   * Returns the k best analyses in order of cost, or all if there are fewer.
   *
   * @throws IllegalArgumentException if k is negative
   */
  public List<Analysis<W>> best(int k) {
    if (k < 0) {
      throw new IllegalArgumentException("cannot list " + k + " analyses");
    }
    List<Analysis<W>> found = new ArrayList<>();
    for (Iterator<Analysis<W>> all = analyses(); found.size() < k && all.hasNext(); ) {
      found.add(all.next());
    }
    return Collections.unmodifiableList(found);
  }

  /**
   * Returns the analyses in order of cost, each found when asked for. Ties come in the same order
   * on each run. Asking for more than a million throws {@link LimitException}.
   */
  public Iterator<Analysis<W>> analyses() {
    return Searches.map(Unresumable.ranking(questions.ranked()), Analysis::new);
  }

  /**
   * Returns independent draws in proportion to weight, without end unless there is no analysis. The
   * iterator throws {@link LimitException} for a draw of more than 50 million rules and arcs.
   */
  public Iterator<Analysis<W>> samples(RandomGenerator random) {
    return Searches.map(Unresumable.draws(questions.samples(random)), Analysis::new);
  }

  /** Returns how often each rule and arc is used in expectation. A critical grammar's diverge. */
  public ExpectedCounts expectedCounts() {
    return ExpectedCounts.of(
        this,
        questions.cascade(),
        questions.answer(solver -> solver.counts((labels, label) -> true)));
  }

  /**
   * Returns −log₂ of the chance of each word after those before it, and last of the end, whatever
   * is being observed. From the first impossible word on, they are infinite. It costs about two
   * totals.
   *
   * @throws ImpossibleException if an arc writes any unknown symbol, as {@link #next} does too
   */
  public double[] surprisals(List<String> words) {
    return questions.surprisals(Accents.composed(words));
  }

  /**
   * Returns the distribution of the output word after a prefix, whatever is being observed. It
   * costs as much as {@link #expectedCounts}, or if transducers run on letters, that for each
   * letter of the longest word.
   *
   * @throws LimitException if they run on letters and can write words of any length, and more than
   *     1,000 words can come next
   */
  public NextWords next(List<String> prefix) {
    return next(prefix, Integer.MAX_VALUE);
  }

  /**
   * Returns the chances of the end and of the most likely few words after a prefix. It works where
   * rules on letters can write words without number.
   *
   * @throws IllegalArgumentException unless at least one word is asked for
   */
  public NextWords next(List<String> prefix, int most) {
    if (most < 1) {
      throw new IllegalArgumentException("ask for at least one word, not " + most);
    }
    NextSearch.Result found = questions.next(Accents.composed(prefix), most);
    return new NextWords(found.words(), found.end());
  }

  /** Returns the result as an ordinary grammar, packed and with useful rules only. */
  public Grammar<W> toGrammar() {
    return toGrammar(Form.PACKED);
  }

  /**
   * Returns the result as an ordinary grammar with useful rules only. With no transducer and no
   * observation, those are the source's own. Where transducers run on letters, so does the result.
   * If it has classes of unseen words, a last rule may list the words that are not in them.
   *
   * @throws ImpossibleException if no grammar can say which words a set in the result holds
   */
  public Grammar<W> toGrammar(Form form) {
    return questions.written(result -> result.grammar(form == Form.FLAT));
  }

  /** Returns where each rule of {@link #toGrammar(Form)} comes from, in the same order. */
  public List<Origin> origins(Form form) {
    return questions.written(result -> result.origins(form == Form.FLAT, Origin::new));
  }

  /** Returns the symbols that reach a transducer and that none of its arcs reads. Linear time. */
  public List<String> unreadSymbols(int transducer) {
    Cascade<W> cascade = shared.get().cascade;
    return cascade.stage(cascade.firstAfter(transducer + 1) - 1) instanceof TransducerStage stage
        ? cascade.alphabet().names(stage.unread())
        : List.of();
  }

  /** Returns the symbols that the last transducer can write, or with none the terminals. */
  public List<String> outputSymbols() {
    Cascade<W> cascade = shared.get().cascade;
    return cascade.alphabet().names(cascade.outputs().vocabulary().listed());
  }

  /** Returns, once each, those of some words that no output can hold. Takes linear time. */
  public List<String> unknownWords(List<String> words) {
    Predicate<String> written = questions.canSay(Accents.composed(words));
    return words.stream().filter(word -> !written.test(Accents.composed(word))).distinct().toList();
  }
}
