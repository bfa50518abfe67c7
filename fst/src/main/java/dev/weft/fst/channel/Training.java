package dev.weft.fst.channel;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.WrittenRules;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One round of expectation maximisation for a noisy channel, which is the last transducer of a
 * composition, or for its grammar, or both. Immutable.
 *
 * <p>{@link #on} runs all rounds in one call. Or else add up {@link Composition#expectedCounts} of
 * the {@link #model} over the observations, on any number of threads or machines, and pass the sum
 * to {@link #next}. The {@link #objective} never falls from round to round. What is trained is
 * first rescaled to be proper: each head's rules sum to 1, and so do the channel's choices for each
 * state and input. The instances of a {@link Grammar#written} rule keep one weight, and a feature
 * grammar's likelihood is that among the trees that agree. For any other grammar, each method takes
 * time linear in the model.
 */
public final class Training {
  /** What is re-estimated. */
  public enum Update {
    /** The last transducer. */
    CHANNEL,
    /** The grammar. */
    GRAMMAR,
    /** Both of them. */
    BOTH
  }

  private final Composition<Weight> model;
  private final double smoothing;
  private final @Nullable Distributions rules;
  private final @Nullable Channel channel;

  private record Channel(Trainable shape, Distributions choices) {}

  private Training(
      Composition<Weight> before,
      double smoothing,
      @Nullable Distributions rules,
      @Nullable Channel channel) {
    this.smoothing = smoothing;
    this.rules = rules;
    this.channel = channel;
    Grammar<Weight> grammar = before.grammar();
    List<Transducer<Weight>> transducers = new ArrayList<>(before.transducers());
    if (channel != null) {
      transducers.set(transducers.size() - 1, channel.shape.weighted(channel.choices));
    }
    model =
        before.withParts(
            rules == null ? grammar : grammar.written().weighted(rules.current()), transducers);
  }

  /**
   * Returns the first round.
   *
   * @param model a composition over {@link Semirings#REAL}
   * @param smoothing how many imagined uses of each distribution follow its starting weights
   * @throws IllegalArgumentException if the smoothing is negative, or a channel is to be trained
   *     and there is no transducer
   * @throws ImpossibleException if the channel has σ-arcs, or never has a choice
   */
  public static Training start(Composition<Weight> model, Update update, double smoothing) {
    List<Transducer<Weight>> transducers = model.transducers();
    if (!(smoothing >= 0) || Double.isInfinite(smoothing)) {
      throw new IllegalArgumentException("the smoothing must be 0 or more, but is " + smoothing);
    }
    if (update != Update.GRAMMAR && transducers.isEmpty()) {
      throw new IllegalArgumentException("there is no transducer to train");
    }
    WrittenRules<Weight> written = model.grammar().written();
    List<Rule<Weight>> all = written.rules();
    Distributions rules =
        update == Update.CHANNEL
            ? null
            : Distributions.of(
                IntStream.range(0, all.size()).mapToObj(written::category).toList(),
                all.stream().map(Rule::weight).toList());
    Trainable shape =
        update == Update.GRAMMAR ? null : shape(transducers.get(transducers.size() - 1));
    return new Training(
        model,
        smoothing,
        rules == null ? null : finite(rules, written),
        shape == null ? null : new Channel(shape, shape.starting()));
  }

  private static Distributions finite(Distributions rules, WrittenRules<Weight> written) {
    return written.areCompiled() ? new AgreeingTrees(written).finite(rules) : rules;
  }

  /** The choices at a state are a distribution only once no flag can stop one of them. */
  private static Trainable shape(Transducer<Weight> channel) {
    if (channel.speaker().isPresent()) {
      return new SpeakerShape(channel.speaker().orElseThrow());
    }
    if (channel.specialLabels().containsKey(SpecialLabel.SIGMA)) {
      throw new ImpossibleException(
          "a channel with σ-arcs cannot be trained, since each belongs to the choices of all symbols at once");
    }
    Trainable shape =
        new ChannelShape(channel.obeysFlags() ? FlagDiacritics.enforce(channel) : channel);
    if (!shape.starting().hasChoice()) {
      throw new ImpossibleException(
          "the last transducer has nothing to learn as a channel: like an n-gram model, it has one way to read each input, so each weight would become 1");
    }
    return shape;
  }

  /** Returns the composition with this round's weights. */
  public Composition<Weight> model() {
    return model;
  }

  /** Returns the log-likelihood of this round's observations, given their counts. */
  public double logLikelihood(ExpectedCounts counts) {
    boolean byAgreement = rules != null && model.grammar().written().areCompiled();
    return counts.logLikelihood()
        + (byAgreement
            ? (double) counts.observations() * Composition.of(model.grammar()).total().cost()
            : 0);
  }

  /**
   * Returns what training maximises, given this round's counts: their log-likelihood, less the
   * smoothing times the Kullback-Leibler divergence from the starting weights to this round's.
   */
  public double objective(ExpectedCounts counts) {
    return logLikelihood(counts)
        - (rules == null ? 0 : rules.penalty(smoothing))
        - (channel == null ? 0 : channel.choices.penalty(smoothing));
  }

  /**
   * Trains on a corpus of heard sentences, on this thread, and returns the last round. Empty
   * sentences, and those without an analysis, are skipped.
   *
   * @param corpus is gone through once in each round
   * @param mostRounds how many rounds to run at the most
   * @param tolerance stops the training once a round gains less than this for each sentence
   * @throws ImpossibleException if no sentence has an analysis
   */
  public Training on(Iterable<? extends List<String>> corpus, int mostRounds, double tolerance) {
    Training training = this;
    double before = Double.NEGATIVE_INFINITY;
    for (int round = 0; round < mostRounds; round++) {
      ExpectedCounts counts = ExpectedCounts.none(training.model);
      for (List<String> heard : corpus) {
        counts =
            heard.isEmpty()
                ? counts
                : counts.plus(training.model.observing(heard).expectedCounts());
      }
      Round done = training.round(counts, before, tolerance);
      training = done.next;
      if (done.hasConverged) {
        break;
      }
      before = done.objective;
    }
    return training;
  }

  /**
   * What one round has found.
   *
   * @param next the round that follows it
   */
  public record Round(
      double logLikelihood, double objective, boolean hasConverged, Training next) {}

  /**
   * Ends this round, given its counts.
   *
   * @param before the objective of the round before it, or minus infinity
   * @param tolerance it has converged if it gains less than this for each observation, and this is
   *     not 0
   * @throws ImpossibleException if no observation has an analysis
   */
  public Round round(ExpectedCounts counts, double before, double tolerance) {
    if (counts.observations() == 0) {
      throw new ImpossibleException("nothing to train on: no observation has an analysis");
    }
    double objective = objective(counts);
    boolean hasConverged =
        tolerance > 0 && objective - before < tolerance * (double) counts.observations();
    return new Round(logLikelihood(counts), objective, hasConverged, next(counts));
  }

  /** Returns all that this round has learnt, for {@link #resumed}. */
  public List<Weight> chances() {
    return Stream.of(rules, channel == null ? null : channel.choices)
        .filter(Objects::nonNull)
        .flatMap(some -> some.current().stream())
        .toList();
  }

  /**
   * Returns the round of the same training that had these {@link #chances}.
   *
   * @throws IllegalArgumentException if their number is not the same
   */
  public Training resumed(List<Weight> chances) {
    if (chances.size() != chances().size()) {
      throw new IllegalArgumentException("the chances are for another model");
    }
    int ofRules = rules == null ? 0 : rules.current().size();
    return new Training(
        model,
        smoothing,
        rules == null
            ? null
            : finite(rules.at(chances.subList(0, ofRules)), model.grammar().written()),
        channel == null
            ? null
            : new Channel(
                channel.shape, channel.choices.at(chances.subList(ofRules, chances.size()))));
  }

  /** Returns the next round, given this round's counts. */
  public Training next(ExpectedCounts counts) {
    Channel trained = null;
    if (channel != null) {
      Weight[] choices =
          channel.shape.counts(counts, model.transducers().size() - 1, channel.choices);
      trained = new Channel(channel.shape, channel.choices.reestimate(List.of(choices), smoothing));
    }
    return new Training(
        model, smoothing, rules == null ? null : reestimated(rules, counts), trained);
  }

  private Distributions reestimated(Distributions weights, ExpectedCounts counts) {
    WrittenRules<Weight> written = model.grammar().written();
    List<Weight> uses = written.sum(counts::ofRule);
    return written.areCompiled()
        ? new AgreeingTrees(written).reestimate(weights, uses, counts.observations(), smoothing)
        : weights.reestimate(uses, smoothing);
  }
}
