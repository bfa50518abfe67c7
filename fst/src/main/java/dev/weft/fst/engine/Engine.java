package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import dev.weft.fst.arcs.LanguageModel;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.CompiledGrammar;
import dev.weft.fst.chart.ChartSize;
import dev.weft.fst.machine.Acceptor;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.search.BestFirst;
import dev.weft.fst.search.OutputNetwork;
import dev.weft.fst.search.Unbounded;
import dev.weft.fst.words.ChartFailure;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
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
  static final String SEARCH = "search";

  /**
   * A product with language models is built whole up to so many arcs, and more for each state of
   * the observation.
   */
  private static final long FEW_ARCS = 10_000;

  private static final long FEW_FOR_EACH_HEARD = 20;

  /** Up to these sizes a chart is so cheap that trying the forest first cannot pay. */
  private static final int FEW_POSITIONS = 64;

  private static final long FEW_SLOTS = 10_000;

  /** From so many states on, even summing the words may cost more than the forest. */
  private static final int MANY_STATES = 2000;

  /** Ten times the nanoseconds that the forest takes for an edge. */
  private static final double NANOS_TO_EARN_AN_EDGE = 2500;

  private static final long LEAST_TRIAL = 50_000;

  private final Front<W> front;
  private final ChartParts<W> parts;
  private final ModelSearch<W> underModels;

  /**
   * Answers for a grammar and some first stages of a cascade.
   *
   * @param alphabet has the symbols of those stages
   */
  public Engine(
      Cascade<W> cascade, CompiledGrammar<W> grammar, List<Stage> stages, Alphabet alphabet) {
    front = new Front<>(cascade, grammar, stages, alphabet);
    parts = new ChartParts<>(front);
    underModels = new ModelSearch<>(front);
  }

  /** Returns the product of all stages, and of the acceptor if there is one. */
  public StoredMachine machine(Query<W> query) {
    return front.with(front.back(query), front.maxRules());
  }

  /** Asks a question that only the forest can answer, for a reason that the log is to give. */
  public <T> T fromForest(Query<W> query, String reason, Function<ForestSolver<W>, T> question) {
    return query
        .listener()
        .logging(
            log -> {
              log.choose(FOREST, reason);
              return question.apply(forest(query, log));
            });
  }

  /**
   * Ranks by a search, if language models or long lists of words make the product large and the
   * search has bounds.
   *
   * @param always whether to search even where the product is small
   * @param weighted whether the order matters. If not, any costs will do.
   */
  public Optional<Iterator<Searches.Found>> search(
      Query<W> query, Searches.Ranker ranker, boolean always, boolean weighted) {
    Acceptor heard = query.acceptor();
    List<LanguageModel> models = underModels.models(query);
    if (models.isEmpty()) {
      return heard != null && weighted && (always || front.lists.suits(query, true))
          ? searched(
              query, "the grammar is mostly lists of words", log -> matched(query, ranker, log))
          : Optional.empty();
    }
    long fewArcs =
        always ? -1 : FEW_ARCS + (heard == null ? 0 : FEW_FOR_EACH_HEARD * heard.stored().states());
    if (underModels.isWithin(query, models, fewArcs)) {
      return Optional.empty();
    }
    return searched(
        query,
        "with its language models, the product has more than " + fewArcs + " arcs",
        log -> {
          BestFirst rounds =
              givingWay(
                  () ->
                      log.timed(
                          "finding bounds", () -> underModels.start(query, models, weighted)));
          return new Search(rounds::next, ranker, query.listener(), log);
        });
  }

  private Optional<Iterator<Searches.Found>> searched(
      Query<W> query, String reason, Function<Log, Search> start) {
    return query
        .listener()
        .logging(
            log -> {
              log.choose(SEARCH, reason);
              try {
                return Optional.of(start.apply(log));
              } catch (Unbounded failure) {
                log.reasons.add("it gave way, since " + failure.getMessage());
                return Optional.empty();
              }
            });
  }

  /** Ranks by a fast match, which gives way wherever it grows too large. */
  private Search matched(Query<W> query, Searches.Ranker ranker, Log log) {
    OutputNetwork network =
        log.timed("compiling", front.lists::outputNetwork)
            .orElseThrow(() -> new Unbounded("their network is too large"));
    StoredMachine back = Objects.requireNonNull(back(query, log));
    return givingWay(
        () -> {
          MatchedRounds<W> rounds =
              log.timed("searching", () -> new MatchedRounds<>(front, network, back, query));
          return new Search(rounds, ranker, query.listener(), log);
        });
  }

  /** Does work whose being too large says nothing of the product's own size. */
  private static <T> T givingWay(Supplier<T> work) {
    try {
      return work.get();
    } catch (LimitException tooLarge) {
      throw new Unbounded(String.valueOf(tooLarge.getMessage()));
    }
  }

  /** Asks a question of whichever solver suits it. */
  public <T> T answer(Query<W> query, Function<Solver, T> question) {
    return query.listener().logging(log -> new Attempts<>(query, question, log).answer());
  }

  private @Nullable StoredMachine back(Query<W> query, Log log) {
    return log.timed("folding the cascade", () -> Optional.ofNullable(front.back(query)))
        .orElse(null);
  }

  ForestSolver<W> forest(Query<W> query, Log log) {
    return new ForestSolver<>(front, back(query, log), query, front.maxRules(), log);
  }

  ChartSolver<W> chart(Query<W> query, Log log) {
    StoredMachine back = back(query, log);
    return new ChartSolver<>(
        parts, back == null ? null : Stretches.join(back), query.lattice(), size -> {}, log);
  }

  /** The tries at one question. */
  private final class Attempts<T> {
    private final Query<W> query;
    private final @Nullable StoredMachine back;
    private final Function<Solver, T> question;
    private final Log log;
    private final long slots = front.grammar.estimatedSlots();

    /** The most edges that the forest has been refused. */
    private long refused;

    private Optional<T> fromTrial = Optional.empty();

    Attempts(Query<W> query, Function<Solver, T> question, Log log) {
      this.query = query;
      this.question = question;
      this.log = log;
      log.engine = CHART;
      StoredMachine folded = back(query, log);
      back = folded == null ? null : log.timed("folding the cascade", () -> Stretches.join(folded));
    }

    private T byForest(long limit) {
      return question.apply(new ForestSolver<>(front, back, query, limit, log));
    }

    T answer() {
      long states = back != null ? back.states() : front.machine().states();
      if (back == null && states == 1) {
        log.choose(
            FOREST,
            front.isEmpty()
                ? "the result is the grammar itself"
                : "with one state, the result is no larger than the model");
        return byForest(front.maxRules());
      }
      if (front.isBetterAsMachine(back)) {
        log.choose(FOREST, "the grammar is regular, and the observation has long runs of ε-arcs");
        return byForest(front.maxRules());
      }
      if (back != null && front.lists.suits(query, false)) {
        log.timed("searching", () -> front.lists.matched(back)).ifPresent(this::tryMatched);
        if (fromTrial.isPresent()) {
          return fromTrial.get();
        }
      }
      // The product of a speller or a speaker with the front is the very work that the chart
      // avoids.
      boolean hasSpeaker =
          front.cascade.parts().transducers().stream().anyMatch(source -> source.rates() != null);
      if (!front.cascade.isSpelled()
          && !hasSpeaker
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
        return question.apply(
            new ChartSolver<>(parts, back, query.lattice(), this::beforeFilling, log));
      } catch (ChartFailure | LimitException failure) {
        return fromTrial.orElseGet(() -> afterChart(failure));
      }
    }

    private void tryMatched(StoredMachine useful) {
      log.choose(FOREST, "few words of the grammar's lists match the observation");
      try {
        ForestSolver<W> solver =
            new ForestSolver<>(front, back, query, front.lists.trialLimit(useful), log);
        fromTrial = Optional.of(question.apply(solver.over(useful)));
      } catch (LimitException tooFew) {
        log.reasons.add("they have too many analyses");
      }
    }

    private void beforeFilling(ChartSize size) {
      if (size.graph.positions() > FEW_POSITIONS || slots > FEW_SLOTS) {
        tryForest(size.graph.positions(), size.pairs);
        if (fromTrial.isPresent()) {
          throw new ChartFailure("the forest has answered");
        }
        log.engine = CHART;
      }
    }

    /** Tries the forest in place of a chart of n positions, with spans between so many pairs. */
    private void tryForest(double n, double pairs) {
      double splits = pairs * pairs / Math.max(1, n) / 1.5;
      double chartNanos = pairs * (double) slots + splits * (10 + (double) slots / 40);
      // Without an observation the chart goes through the grammar many times, and the forest once.
      long least = slots <= FEW_SLOTS ? 0 : query.acceptor() == null ? 10 * slots : LEAST_TRIAL;
      long budget =
          Math.min(
              front.maxRules(), least + (long) Math.min(1e12, chartNanos / NANOS_TO_EARN_AN_EDGE));
      if (budget > 2 * refused && (n > MANY_STATES || !front.grammar.isDense())) {
        log.choose(
            FOREST, "a chart would be large, so the forest was tried with " + budget + " edges");
        try {
          fromTrial = Optional.of(byForest(budget));
        } catch (LimitException tooFew) {
          refused = budget;
          log.reasons.add("it needs more");
        }
      }
    }

    private T afterChart(RuntimeException failure) {
      log.choose(FOREST, "it gave up: " + failure.getMessage());
      try {
        return byForest(front.maxRules());
      } catch (LimitException limit) {
        throw new LimitException(
            limit.getMessage() + "; the chart cannot answer either: " + failure.getMessage());
      }
    }
  }
}
