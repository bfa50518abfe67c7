package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.chart.ChartSize;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.words.Unsuitable;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Composes a cascade with one observation after another, and chooses the solver. Safe to share.
 *
 * <p>The chart is far quicker for each rule, but always cubic, while the forest of a grammar with
 * little ambiguity is linear. So before a large chart the forest is tried, for about a tenth of the
 * time that the chart would take. The forest also has the last word where the chart cannot be
 * precise. The choice depends on the question alone, never on the clock or on earlier questions.
 *
 * @param <W> the type of the weights
 */
public final class Engine<W> {
  private static final String CHART = "chart";
  private static final String FOREST = "forest";

  /** Up to these sizes a chart is so cheap that trying the forest first cannot pay. */
  private static final int FEW_POSITIONS = 64;

  private static final long FEW_SLOTS = 10_000;

  /** From so many states on, even summing the words may cost more than the forest. */
  private static final int MANY_STATES = 2000;

  /** Ten times the nanoseconds that the forest takes for an edge. */
  private static final double NANOS_TO_EARN_AN_EDGE = 2500;

  private static final long LEAST_TRIAL = 50_000;

  private final Cascade<W> cascade;
  final Pipeline pipeline;
  private final ChartParts<W> parts;

  /** Answers for a cascade, or for a variation of its stages. */
  public Engine(Cascade<W> cascade, Pipeline pipeline) {
    this(cascade, pipeline, new ChartParts<>(cascade, pipeline));
  }

  private Engine(Cascade<W> cascade, Pipeline pipeline, ChartParts<W> parts) {
    this.cascade = cascade;
    this.pipeline = pipeline;
    this.parts = parts;
  }

  /** Returns the engine that shares this one's tables, and has the weights of a lattice. */
  Engine<W> observing(@Nullable WeightedMachine<W> lattice) {
    return new Engine<>(cascade.observing(lattice), pipeline, parts);
  }

  /** Asks a question that only the forest can answer, for a reason that the log is to give. */
  public <T> T fromForest(
      @Nullable Machine observation,
      Log.Listener listener,
      String reason,
      Function<ForestSolver<W>, T> question) {
    return listener.logging(
        log -> {
          log.choose(FOREST, reason);
          return question.apply(forest(observation, cascade.maxRules(), log));
        });
  }

  /** Asks a question of whichever solver suits it. */
  public <T> T answer(
      @Nullable Machine observation, Log.Listener listener, Function<Solver, T> question) {
    if (observation == null && cascade.transducerCount() == 0) {
      return fromForest(null, listener, "the result is the grammar itself", question::apply);
    }
    if (observation == null && pipeline.size() == 1 && parts.front().states() == 1) {
      return fromForest(
          null,
          listener,
          "with one state, the result is no larger than the model",
          question::apply);
    }
    return listener.logging(log -> new Attempts<>(observation, question, log).answer());
  }

  ForestSolver<W> forest(@Nullable Machine observation, long limit, Log log) {
    return new ForestSolver<>(cascade, pipeline, observation, limit, log);
  }

  ChartSolver<W> chart(@Nullable Machine observation, Consumer<ChartSize> beforeFilling, Log log) {
    return new ChartSolver<>(cascade, parts, observation, beforeFilling, log);
  }

  /** The tries at one question. */
  private final class Attempts<T> {
    private final @Nullable Machine observation;
    private final Function<Solver, T> question;
    private final Log log;
    private final long slots = cascade.compiled().estimatedSlots();

    /** The most edges that the forest has been refused. */
    private long refused;

    private Optional<T> fromTrial = Optional.empty();

    Attempts(@Nullable Machine observation, Function<Solver, T> question, Log log) {
      this.observation = observation;
      this.question = question;
      this.log = log;
    }

    T answer() {
      long states = observation != null ? observation.states() : parts.front().states();
      // Folding a spelled cascade is the very work that the chart avoids.
      if (!cascade.isSpelled()
          && !cascade.hasChannels()
          && (states > MANY_STATES || slots > FEW_SLOTS)) {
        tryForest((double) states, (double) states * (double) states / 2);
      }
      if (fromTrial.isPresent()) {
        return fromTrial.get();
      }
      try {
        log.choose(
            CHART,
            refused > 0
                ? "the chart stores no edges"
                : "the chart stores no edges, and is tried first");
        return question.apply(chart(observation, this::beforeFilling, log));
      } catch (Unsuitable | LimitException failure) {
        return fromTrial.orElseGet(() -> afterChart(failure));
      }
    }

    private void beforeFilling(ChartSize size) {
      if (size.graph.positions() > FEW_POSITIONS || slots > FEW_SLOTS) {
        tryForest(size.graph.positions(), size.pairs);
        if (fromTrial.isPresent()) {
          throw new Unsuitable("the forest has answered");
        }
        log.engine = CHART;
      }
    }

    /** Tries the forest in place of a chart of n positions, with spans between so many pairs. */
    private void tryForest(double n, double pairs) {
      double splits = pairs * pairs / Math.max(1, n) / 1.5;
      double chartNanos = pairs * (double) slots + splits * (10 + (double) slots / 40);
      // Without an observation the chart goes through the grammar many times, and the forest once.
      long least = slots <= FEW_SLOTS ? 0 : observation == null ? 10 * slots : LEAST_TRIAL;
      long budget =
          Math.min(
              cascade.maxRules(),
              least + (long) Math.min(1e12, chartNanos / NANOS_TO_EARN_AN_EDGE));
      if (budget > 2 * refused && (n > MANY_STATES || !cascade.compiled().isDense())) {
        log.choose(
            FOREST, "a chart would be large, so the forest was tried with " + budget + " edges");
        try {
          fromTrial = Optional.of(question.apply(forest(observation, budget, log)));
        } catch (LimitException tooFew) {
          refused = budget;
          log.reasons.add("it needs more");
        }
      }
    }

    private T afterChart(RuntimeException failure) {
      log.choose(FOREST, "it gave up: " + failure.getMessage());
      try {
        return question.apply(forest(observation, cascade.maxRules(), log));
      } catch (LimitException limit) {
        throw new LimitException(
            limit.getMessage() + "; the chart cannot answer either: " + failure.getMessage());
      }
    }
  }
}
