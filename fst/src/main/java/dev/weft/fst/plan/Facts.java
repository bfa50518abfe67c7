package dev.weft.fst.plan;

import java.util.Optional;

/** All that the choice of a route depends on. That is never the clock, or an earlier question. */
public record Facts(
    Need need, Order order, Rules rules, Stages stages, Heard heard, Measures measures) {
  /** What a question needs of a solver. */
  public enum Need {
    /** Sums or least costs, which a chart has too. */
    WEIGHTS,
    /** Each edge of some forest of the analyses. */
    EDGES,
    /** The rules of the construction itself. */
    RULES
  }

  /** Whether a question can be answered from the first few analyses. */
  public enum Order {
    /** It needs all. */
    NONE,
    /** It needs any one. */
    ANY,
    /** It needs them by cost. */
    BY_COST
  }

  /**
   * The grammar's size and shape.
   *
   * @param slots the partial rules that a chart keeps for each span
   * @param joining the rules that start with two nonterminals
   * @param choosing the rules with two nonterminals that both have several rules
   * @param parsesAnything whether it has classes of unseen words, and so a tree for any line
   */
  public record Rules(
      int count,
      int nonterminals,
      long slots,
      long joining,
      long choosing,
      boolean parsesAnything) {}

  /**
   * The cascade.
   *
   * @param hasFront whether some stage is composed once, for all observations
   * @param hasBack whether some stage is composed with each observation
   * @param hasModels whether some stage is a language model
   * @param hasInnerStates whether some stage has many states within each word, as a speller does.
   *     They are no positions of a chart.
   */
  public record Stages(
      boolean hasFront, boolean hasBack, boolean hasModels, boolean hasInnerStates) {}

  /**
   * The observation.
   *
   * @param states those of its acceptor, or 0 if nothing is observed
   * @param isLattice whether it has several paths
   */
  public record Heard(int states, boolean isLattice) {}

  /**
   * The size of a chart.
   *
   * @param pairs the pairs of positions that a span can lie between
   */
  public record Spans(double positions, double pairs) {}

  /** The facts that take work to find. A route that needs the same work does not repeat it. */
  public interface Measures {
    /** Tells whether the product from the first language model on has more than so many arcs. */
    boolean productExceeds(long arcs);

    /**
     * Returns the states of the back's product with the observation, or with neither the front's.
     */
    int states();

    /** Returns the most ε-arcs in a row in that product. */
    int longestRunOfEpsilons();

    /** Tells whether the front writes several symbols for a word, as a dictionary does. */
    boolean frontWritesStrings();

    /** Tells whether the grammar has an automaton of at most {@link Planner#AUTOMATON_ARCS}. */
    boolean isRegular();

    /** Returns the size of the chart, unless there can be none. */
    Optional<Spans> chart();
  }
}
