package dev.weft.fst;

import dev.weft.core.Count;
import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.forest.Forest;
import dev.weft.core.solve.SemiringSums;
import dev.weft.core.util.Lazy;
import dev.weft.fst.construction.Construction;
import dev.weft.fst.machine.Machine;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar composed with a cascade of transducers, and perhaps with an observation of the output.
 * It has exactly one analysis for each combination of a derivation and a path through each
 * transducer, with the product of their weights.
 *
 * <p>A composition is immutable and safe to share between threads. Making one takes constant time.
 * The grammar and the cascade are compiled at the first question, and all compositions made from it
 * by {@link #observing} share that work. Each question then costs, at worst, the size of the
 * grammar times the cube of the number of states that the observation leads to.
 *
 * <p>Any question may throw {@link LimitException} at a limit of size or precision, and {@link
 * java.util.concurrent.CancellationException} if its thread is interrupted. Those about costs and
 * probabilities need {@link Semiring#toWeight}, and throw {@link DivergenceException} if the sum,
 * or for a ranking the best cost, has no finite value.
 *
 * @param <W> the type of the weights
 */
public final class Composition<W> {
  /** The most rules that a result may need, unless {@link #withMaxRules} says otherwise. */
  public static final long DEFAULT_MAX_RULES = 100_000_000;

  private final Recipe<W> recipe;
  private final Lazy<Cascade<W>> shared;
  private final @Nullable Observation observation;
  private final Lazy<Cascade<W>> cascade;

  private record Observation(List<String> words, Match match) {}

  private Composition(
      Recipe<W> recipe, Lazy<Cascade<W>> shared, @Nullable Observation observation) {
    this.recipe = recipe;
    this.shared = shared;
    this.observation = observation;
    cascade =
        observation == null ? shared : new Lazy<>(() -> shared.get().knowing(observation.words));
  }

  private static <W> Composition<W> of(Recipe<W> recipe, @Nullable Observation observation) {
    return new Composition<>(recipe, new Lazy<>(() -> new Cascade<>(recipe)), observation);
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
    return of(new Recipe<>(grammar, transducers, transducers.size(), DEFAULT_MAX_RULES), null);
  }

  /**
   * Adds transducers that run on letters. The words so far are spelled in the first one's symbols,
   * with a space between them and none at the ends. Observations and outputs are still words.
   */
  public Composition<W> thenSpelled(List<Transducer<W>> onLetters) {
    List<Transducer<W>> all = Stream.concat(transducers().stream(), onLetters.stream()).toList();
    return of(new Recipe<>(grammar(), all, recipe.onWords(), recipe.maxRules()), observation);
  }

  /** Keeps only the analyses whose output is these words, in place of any earlier observation. */
  public Composition<W> observing(List<String> words) {
    return observing(words, Match.WHOLE);
  }

  /**
   * Keeps only the analyses whose output matches these words, in place of any earlier observation.
   */
  public Composition<W> observing(List<String> words, Match match) {
    return new Composition<>(recipe, shared, new Observation(List.copyOf(words), match));
  }

  /** Sets the most rules that a result, or arcs that a folded cascade, may need. */
  public Composition<W> withMaxRules(long maxRules) {
    return of(new Recipe<>(grammar(), transducers(), recipe.onWords(), maxRules), observation);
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
    return of(new Recipe<>(grammar, transducers, recipe.onWords(), recipe.maxRules()), observation);
  }

  /** Returns the same composition with each weight converted to another semiring. Linear time. */
  public <V> Composition<V> map(Semiring<V> target, Function<W, V> convert) {
    return withParts(
        grammar().map(target, convert),
        transducers().stream().map(t -> t.map(target, convert)).toList());
  }

  /** Returns the source grammar. */
  public Grammar<W> grammar() {
    return recipe.grammar();
  }

  /** Returns the transducers of the cascade, in order. */
  public List<Transducer<W>> transducers() {
    return recipe.transducers();
  }

  private @Nullable Machine acceptor() {
    return observation == null
        ? null
        : Acceptors.of(cascade.get(), observation.words, observation.match);
  }

  private Stored<W> stored() {
    return cascade.get().engine().store(acceptor(), Construction.Ends.SHARED_IF_MANY);
  }

  /** Tells whether there is no analysis. It never diverges. */
  public boolean isEmpty() {
    Semiring<W> semiring = grammar().semiring();
    boolean numeric = semiring.equals(Semirings.REAL) || semiring.equals(Semirings.VITERBI);
    return numeric
        ? cascade
            .get()
            .engine()
            .best(
                acceptor(), chart -> chart.totals().isEmpty(), stored -> stored.forest().isEmpty())
        : stored().forest().isEmpty();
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
      return (W) cascade.get().engine().total(acceptor());
    }
    if (semiring.equals(Semirings.VITERBI)) {
      return (W) Weight.ofCost(bestCost());
    }
    Stored<W> stored = stored();
    Forest forest = stored.forest();
    if (forest.isEmpty() || semiring.equals(Semirings.BOOLEAN)) {
      return forest.isEmpty() ? semiring.zero() : semiring.one();
    }
    if (semiring.equals(Semirings.COUNT) && forest.isCyclic()) {
      return (W) Count.INFINITE;
    }
    return new SemiringSums<>(forest, semiring, stored.weights()::of).solve().get(forest.root());
  }

  /** Returns the cost of the best analysis, or infinity if there is none, without finding it. */
  public double bestCost() {
    return cascade
        .get()
        .engine()
        .best(
            acceptor(),
            chart -> chart.total().cost(),
            stored ->
                stored.forest().isEmpty()
                    ? Double.POSITIVE_INFINITY
                    : stored.bestCosts().cost(stored.forest().root()));
  }

  /** Returns an analysis of least cost, if there is any. Costs may be negative. */
  public Optional<Analysis<W>> best() {
    Iterator<Analysis<W>> analyses = analyses();
    return analyses.hasNext() ? Optional.of(analyses.next()) : Optional.empty();
  }

  /**
   * Returns the analyses in order of cost, each found when asked for. Ties come in the same order
   * on each run. Asking for more than a million throws {@link LimitException}.
   */
  public Iterator<Analysis<W>> analyses() {
    return Searches.ranked(cascade.get(), acceptor());
  }

  /**
   * Returns the best analysis of each distinct output, in order of cost. It ends when the outputs
   * do, even if they have infinitely many analyses. The iterator throws {@link LimitException} once
   * it has tried 20 million candidates.
   */
  public Iterator<Analysis<W>> uniqueAnalyses() {
    boolean oneOutput = observation != null && observation.match == Match.WHOLE;
    return oneOutput ? best().stream().iterator() : Searches.unique(cascade.get(), acceptor());
  }

  /**
   * Returns independent draws in proportion to weight, without end unless there is no analysis. The
   * iterator throws {@link LimitException} for a draw of more than 50 million rules and arcs.
   */
  public Iterator<Analysis<W>> samples(RandomGenerator random) {
    return Searches.sampled(cascade.get(), acceptor(), random);
  }

  /** Returns how often each rule and arc is used in expectation. A critical grammar's diverge. */
  public ExpectedCounts expectedCounts() {
    return ExpectedCounts.of(
        cascade.get(), cascade.get().engine().counts(acceptor(), (labels, label) -> true));
  }

  /**
   * Returns −log₂ of the chance of each word after those before it, and last of the end, whatever
   * is being observed. From the first impossible word on, they are infinite. It costs about two
   * totals.
   */
  public double[] surprisals(List<String> words) {
    return shared.get().knowing(words).prefixes().surprisals(words);
  }

  /**
   * Returns the distribution of the output word after a prefix, whatever is being observed. It
   * costs as much as {@link #expectedCounts}.
   *
   * @throws ImpossibleException if transducers run on letters
   */
  public NextWords next(List<String> prefix) {
    return shared.get().knowing(prefix).prefixes().next(prefix);
  }

  /** Returns the result as an ordinary grammar, packed and with useful rules only. */
  public Grammar<W> toGrammar() {
    return toGrammar(Form.PACKED);
  }

  /**
   * Returns the result as an ordinary grammar with useful rules only. With no transducer and no
   * observation, those are the source's own. Where transducers run on letters, so does the result.
   */
  public Grammar<W> toGrammar(Form form) {
    return ComposedGrammars.grammar(cascade.get(), acceptor(), form);
  }

  /** Returns where each rule of {@link #toGrammar(Form)} comes from, in the same order. */
  public List<Origin> origins(Form form) {
    return ComposedGrammars.origins(cascade.get(), acceptor(), form);
  }

  /** Returns the symbols that reach a transducer and that none of its arcs reads. Linear time. */
  public List<String> unreadSymbols(int transducer) {
    Cascade<W> compiled = shared.get();
    return compiled.names(compiled.stage(compiled.stageOf(transducer)).unread());
  }

  /** Returns the symbols that the last transducer can write, or with none the terminals. */
  public List<String> outputSymbols() {
    return Arrays.stream(shared.get().outputs()).mapToObj(shared.get().alphabet()::name).toList();
  }

  /** Returns, once each, those of some words that no output can hold. Takes linear time. */
  public List<String> unknownWords(List<String> words) {
    return words.stream().filter(shared.get().knowing(words).writes().negate()).distinct().toList();
  }
}
