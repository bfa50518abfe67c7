package dev.weft.fst.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Turns the facts of a question into the routes to try, in order.
 *
 * <p>A chart's time can be told beforehand, since it is always cubic. That of the other routes
 * cannot: the forest of a grammar with little ambiguity is linear, and a search may find its answer
 * at once. So a route that may be far quicker goes first, with a budget that is a small share of
 * the chart's time. If it declines, little is lost.
 */
public final class Planner {
  /** The most arcs of a grammar's automaton. */
  public static final long AUTOMATON_ARCS = 1_000_000;

  /** The size from which a cyclic acceptor without failure arcs counts as a language model. */
  public static final int MODEL_STATES = 1000;

  /** The entries of the table that bounds a regular grammar and its language models together. */
  public static final long MOST_BOUNDS = 20_000_000;

  /**
   * A product with language models is built whole up to so many arcs, and more for each state
   * heard.
   */
  private static final long SMALL_PRODUCT = 10_000;

  private static final long SMALL_FOR_EACH_HEARD = 20;

  /**
   * A search's bounds take as long as so many charts of the observation, and its tables so long.
   */
  private static final double CHARTS_PER_SEARCH = 4;

  private static final double SEARCH_NANOS = 1e6;

  /**
   * A search gets a step for so many nanoseconds of the chart, which is about half of that time.
   */
  private static final double NANOS_PER_SEARCH_STEP = 2000;

  /** The size from which a grammar counts as a word list, such as a slot of names. */
  private static final int LIST_RULES = 2000;

  /** A word list has at least so many rules for each one that combines two choices. */
  private static final int LIST_RULES_PER_CHOICE = 100;

  /**
   * With fewer partial rules than this, a list is one of single words, which a chart sums quickly.
   */
  private static final long LIST_PHRASES = 1000;

  /**
   * The same two numbers for ranking words that are spelled out for a channel. A chart then matches
   * each word at each place, so a search wins even on a short list.
   */
  private static final int SPELLED_LIST_RULES = 16;

  private static final int SPELLED_RULES_PER_CHOICE = 10;

  /** The length from which a run of ε-arcs makes parsing dearer than a product of automata. */
  private static final int LONG_RUN = 40;

  /** Up to these sizes a chart is so cheap that trying the forest first cannot pay. */
  private static final int SMALL_CHART_POSITIONS = 64;

  private static final long SMALL_CHART_SLOTS = 10_000;

  /** From so many states on, even finding a chart's size may cost more than the forest. */
  private static final int MANY_STATES = 300;

  /** From so many positions on, even a grammar that looks dense gets a trial of the forest. */
  private static final int HUGE_CHART_POSITIONS = 2000;

  /** With more rules for each nonterminal that join two others, each forest is dense. */
  private static final long DENSE_JOINS = 200;

  /**
   * The forest gets an edge for so many nanoseconds of the chart, which is a tenth of that time.
   */
  private static final double NANOS_PER_TRIAL_EDGE = 2500;

  /** The least budget of a trial on a large grammar, and what each arc of its machine adds. */
  private static final long LEAST_TRIAL = 50_000;

  private static final long TRIAL_PER_ARC = 20;

  private static final Step CHART = new Step(Route.CHART, Step.ALL, "the chart stores no edges");
  private static final Step LAST_RESORT = forest("only the forest is left");

  private final Facts facts;
  private final Facts.Rules rules;
  private final Facts.Measures measures;
  private final List<Step> steps = new ArrayList<>();

  private Planner(Facts facts) {
    this.facts = facts;
    rules = facts.rules();
    measures = facts.measures();
  }

  /** Returns the plan. It has one step at least. */
  public static List<Step> plan(Facts facts) {
    Planner planner = new Planner(facts);
    planner.choose();
    return List.copyOf(planner.steps);
  }

  /** Returns the step that ranks without building the whole product, if there can be one. */
  public static Optional<Step> ranking(Facts facts) {
    return facts.stages().hasModels() ? search(facts) : match(facts);
  }

  private static Optional<Step> search(Facts facts) {
    return facts.stages().hasModels() && facts.order() != Facts.Order.NONE
        ? Optional.of(
            new Step(Route.SEARCH, Step.ALL, "its language models make the product large"))
        : Optional.empty();
  }

  private static Optional<Step> match(Facts facts) {
    return facts.order() == Facts.Order.BY_COST && facts.heard().states() > 0
        ? Optional.of(trial(Route.MATCH, "the grammar is mostly lists of words"))
        : Optional.empty();
  }

  private static Step forest(String reason) {
    return new Step(Route.FOREST, Step.ALL, reason);
  }

  private static Step trial(Route route, String reason) {
    return new Step(route, LEAST_TRIAL, TRIAL_PER_ARC, reason);
  }

  private void choose() {
    if (facts.need() == Facts.Need.RULES) {
      steps.add(forest("the result is written out"));
      return;
    }
    Optional<Step> search = search(facts);
    match(facts).filter(step -> isList(true)).ifPresent(steps::add);
    int heard = facts.heard().states();
    if (search.isPresent()
        && measures.productExceeds(SMALL_PRODUCT + SMALL_FOR_EACH_HEARD * heard)) {
      steps.add(search.get());
      steps.addAll(facts.need() == Facts.Need.WEIGHTS ? List.of(CHART) : List.of());
      steps.add(LAST_RESORT);
      return;
    }
    if (search.isPresent() && heard > 0) {
      chart().flatMap(this::searchBefore).ifPresent(steps::add);
    }
    chooseSolvers();
    search.ifPresent(step -> steps.add(Math.max(1, steps.size() - 1), step));
  }

  /**
   * Returns the trial of a search before a chart. A small product can still make a large chart,
   * since each history at each place is a position.
   */
  private Optional<Step> searchBefore(Facts.Spans chart) {
    double saved =
        nanos(chart) - SEARCH_NANOS - CHARTS_PER_SEARCH * nanos(chain(facts.heard().states()));
    long budget = (long) Math.min(1e12, saved / NANOS_PER_SEARCH_STEP);
    return budget <= 0
        ? Optional.empty()
        : Optional.of(
            new Step(
                Route.SEARCH, budget, "the histories of its language models make the chart large"));
  }

  /** Tells whether a fast match pays for its network. */
  private boolean isList(boolean ranks) {
    if (facts.heard().states() == 0 || !facts.stages().hasFront()) {
      return false;
    }
    return (isList(LIST_RULES, LIST_RULES_PER_CHOICE) && rules.slots() > LIST_PHRASES)
        || (ranks
            && facts.stages().hasBack()
            && isList(SPELLED_LIST_RULES, SPELLED_RULES_PER_CHOICE)
            && measures.frontWritesStrings());
  }

  private boolean isList(int leastRules, int rulesPerChoice) {
    return rules.count() >= leastRules && rules.choosing() <= rules.count() / rulesPerChoice;
  }

  private void chooseSolvers() {
    boolean hasBack = facts.heard().states() > 0 || facts.stages().hasBack();
    if (hasBack && measures.longestRunOfEpsilons() > LONG_RUN && measures.isRegular()) {
      steps.add(
          new Step(
              Route.AUTOMATON,
              Step.ALL,
              "the grammar is regular, and the observation has long runs of ε-arcs"));
      return;
    }
    if (isList(false)) {
      steps.add(trial(Route.SHORTLIST, "few words of the grammar's lists match the observation"));
    }
    if (facts.need() == Facts.Need.EDGES) {
      steps.add(forest("the question needs each edge"));
    } else if (!hasBack && measures.states() == 1) {
      steps.add(forest("with one state, the result is no larger than the model"));
    } else {
      if (steps.stream().noneMatch(step -> step.route() == Route.SEARCH)) {
        chart().flatMap(this::forestBefore).ifPresent(steps::add);
      }
      Collections.addAll(steps, CHART, LAST_RESORT);
    }
  }

  /**
   * Measuring a chart compiles the grammar for it, so where that may be wasted its size is guessed.
   */
  private Optional<Facts.Spans> chart() {
    if (facts.stages().hasInnerStates()) {
      return steps.isEmpty() ? measures.chart() : Optional.of(chain(facts.heard().states()));
    }
    return !steps.isEmpty() || measures.states() > MANY_STATES || rules.slots() > SMALL_CHART_SLOTS
        ? Optional.of(chain(measures.states()))
        : measures.chart();
  }

  private static Facts.Spans chain(double positions) {
    return new Facts.Spans(positions, positions * positions / 2);
  }

  /** A chart visits each slot of each span, and a fortieth of them again for each split. */
  private double nanos(Facts.Spans spans) {
    double splits = spans.pairs() * spans.pairs() / Math.max(1, spans.positions()) / 1.5;
    return spans.pairs() * (double) rules.slots() + splits * (10 + (double) rules.slots() / 40);
  }

  /**
   * Returns the trial of the forest before a chart, unless that is cheap or the forest is dense.
   */
  private Optional<Step> forestBefore(Facts.Spans chart) {
    boolean isLarge = rules.slots() > SMALL_CHART_SLOTS;
    boolean isDense =
        rules.parsesAnything() || rules.joining() > DENSE_JOINS * rules.nonterminals();
    if ((!isLarge && chart.positions() <= SMALL_CHART_POSITIONS)
        || (isDense && chart.positions() <= HUGE_CHART_POSITIONS)) {
      return Optional.empty();
    }
    // Without an observation the chart goes through the grammar many times, and the forest once.
    long least = !isLarge ? 0 : facts.heard().states() == 0 ? 10 * rules.slots() : LEAST_TRIAL;
    long budget = least + (long) Math.min(1e12, nanos(chart) / NANOS_PER_TRIAL_EDGE);
    return Optional.of(
        new Step(Route.FOREST, budget, "a chart would be large, so the forest is tried first"));
  }
}
