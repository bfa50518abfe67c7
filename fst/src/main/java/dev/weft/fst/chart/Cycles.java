package dev.weft.fst.chart;

import java.util.Arrays;

/** What going round a cycle can do to a least cost. */
public enum Cycles {
  /** Each cycle costs something. */
  DEAR,
  /**
   * None gains, but one may cost nothing. A ranking then needs a penalty, or it may go round for
   * ever.
   */
  MAY_BE_FREE,
  /** Some costs are negative, so a cycle may gain too little for the chart to have seen it. */
  MAY_GAIN;

  /** Judges a chart of least costs. It takes each symbol's loops at their cheapest, to be safe. */
  public static Cycles of(Roots roots) {
    Chart chart = roots.chart;
    double[] cheapest = chart.grammar.kernel.zeros(chart.grammar.layout.symbols);
    for (Loops loops : Arrays.stream(chart.loops).distinct().toList()) {
      for (int at = 0; at < loops.span.values.length; at++) {
        int symbol = loops.span.symbols[at / (loops.size * loops.size)];
        cheapest[symbol] = Math.min(cheapest[symbol], loops.span.values[at]);
      }
    }
    Cycles ofRules = chart.grammar.cycles(cheapest);
    return ofRules == DEAR && chart.graph.hasFreeCycle() ? MAY_BE_FREE : ofRules;
  }
}
