package dev.weft.fst.engine;

import dev.weft.core.util.Lazy;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Characters;
import dev.weft.fst.cascade.Enforcement;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.machine.FlagExpansion;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A cascade with the engines that answer for it. Safe to share. A question goes to {@link
 * #unobserved} or {@link #observing}, which have the flag diacritics enforced.
 *
 * @param <W> the type of the weights
 */
public final class Compiled<W> {
  /** The steps that enforcing flags for all observations at once may take. */
  private static final long SHARED_STEPS = 4_000_000;

  public final Cascade<W> cascade;
  public final Engine<W> engine;
  public final Hearing hearing;
  public final Meanings<W> meanings;
  private final Lazy<Prefixes<W>> prefixes;
  private final Lazy<Prefixes<W>> normalised;
  private final Lazy<Optional<Compiled<W>>> forAnyObservation;
  private final Lazy<Compiled<W>> unobserved;
  private final Lazy<Compiled<W>> opened;

  public Compiled(Cascade<W> cascade) {
    this.cascade = cascade;
    Pipeline pipeline = cascade.pipeline();
    hearing = new Hearing(cascade, pipeline);
    meanings = new Meanings<>(cascade, pipeline, hearing);
    engine = new Engine<>(cascade, pipeline.part(0, hearing.stored));
    Lazy<Engine<W>> whole = new Lazy<>(this::withAllStages);
    prefixes = new Lazy<>(() -> new Prefixes<>(cascade, whole.get(), false));
    normalised = new Lazy<>(() -> new Prefixes<>(cascade, whole.get(), true));
    opened = new Lazy<>(() -> of(cascade.opened()));
    forAnyObservation = new Lazy<>(() -> enforced(null, SHARED_STEPS));
    unobserved =
        new Lazy<>(
            () ->
                (cascade.hasStagesOnDemand()
                        ? new Compiled<>(Enforcement.ofSpecialLabels(cascade))
                        : this)
                    .observing(any -> null));
  }

  private Compiled(Compiled<W> other, WeightedMachine<W> lattice) {
    cascade = other.cascade.observing(lattice);
    engine = other.engine.observing(lattice);
    meanings = new Meanings<>(other.meanings, cascade);
    hearing = other.hearing;
    prefixes = other.prefixes;
    normalised = other.normalised;
    forAnyObservation = other.forAnyObservation;
    unobserved = other.unobserved;
    opened = other.opened;
  }

  private Engine<W> withAllStages() {
    return hearing.isOnDemand() ? new Engine<>(cascade, hearing.writtenOut()) : engine;
  }

  /** Returns what answers with the weights of a lattice, and shares all that is compiled. */
  public Compiled<W> weighing(@Nullable WeightedMachine<W> lattice) {
    return lattice == null ? this : new Compiled<>(this, lattice);
  }

  private Optional<Compiled<W>> enforced(@Nullable Machine observation, long budget) {
    return cascade.hasFlags()
        ? Optional.ofNullable(Enforcement.of(cascade, observation, budget)).map(Compiled::new)
        : Optional.of(this);
  }

  /** Returns what answers for all outputs. */
  public Compiled<W> unobserved() {
    return unobserved.get();
  }

  /**
   * Returns what answers for one observation. Flags are enforced once for all observations where
   * that is cheap, and otherwise anew along the paths that this one leaves.
   */
  public Compiled<W> observing(Function<Cascade<W>, @Nullable Machine> acceptor) {
    return forAnyObservation
        .get()
        .or(() -> enforced(acceptor.apply(cascade), FlagExpansion.UNLIMITED))
        .orElseThrow();
  }

  /**
   * Returns the same, but such that an arc that writes any unknown symbol can write these words.
   */
  public Compiled<W> knowing(List<String> words) {
    return of(cascade.knowing(words));
  }

  /** Returns what answers where more may be heard than was observed. */
  public Compiled<W> opened() {
    return opened.get();
  }

  private Compiled<W> of(Cascade<W> other) {
    return other.equals(cascade) ? this : new Compiled<>(other);
  }

  /** Returns the bits of each word and then of the end. */
  public double[] surprisals(List<String> words, Log.Listener listener) {
    return hearing.canSum(null)
        ? new SpeakerAnswers(unobserved(), listener).surprisals(words)
        : prefixes(words, words.stream().anyMatch(Characters::hasFreeOrder))
            .surprisals(cascade.outputs().hearing(words), listener);
  }

  /** Returns the most likely words after a prefix. */
  public NextSearch.Result next(List<String> words, int most, Log.Listener listener) {
    if (hearing.canSum(null)) {
      return new SpeakerAnswers(unobserved(), listener).next(words, most);
    }

    return prefixes(
            words, cascade.isSpelled() && Characters.mayHaveFreeOrder(cascade.outputs().names()))
        .next(cascade.outputs().hearing(words), most, listener);
  }

  /** Returns independent draws in proportion to weight. */
  public Iterator<Searches.Found> samples(
      @Nullable Observed observed, RandomGenerator random, Log.Listener listener) {
    return observed == null && hearing.canSum(null)
        ? new SpeakerAnswers(this, listener).samples(random)
        : engine.answer(
            hearing.of(observed), listener, solver -> Searches.sampled(solver, cascade, random));
  }

  private Prefixes<W> prefixes(List<String> words, boolean orderMatters) {
    Compiled<W> all = opened().knowing(words).unobserved();
    return all.cascade.outputs().haveBytes() || (cascade.isSpelled() && orderMatters)
        ? all.normalised.get()
        : all.prefixes.get();
  }
}
