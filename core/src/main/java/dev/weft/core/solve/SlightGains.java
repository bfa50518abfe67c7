package dev.weft.core.solve;

import dev.weft.core.DivergenceException;
import dev.weft.core.util.Components;
import dev.weft.core.util.Interrupts;
import java.math.BigDecimal;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Looks for a cycle whose gain is too slight to show beside the costs that it is added to, as −1e-9
 * is beside 1e6. Only edges that nearly attain their node's cost can be on one, and for those it
 * repeats Bellman and Ford's rounds in exact arithmetic.
 */
final class SlightGains {
  private static final double NEARLY = 1e-12;

  private final Cycle cycle;
  private final IntFunction<BigDecimal> edgeCosts;
  private final BigDecimal[] costs;

  private SlightGains(Cycle cycle, IntFunction<BigDecimal> edgeCosts) {
    this.cycle = cycle;
    this.edgeCosts = edgeCosts;
    costs = new BigDecimal[cycle.size];
  }

  /**
   * Checks a solved component.
   *
   * @param edgeCosts gives the most that an edge's own cost may be, given its rounding
   * @throws DivergenceException if a cycle gains all the same
   */
  static void refuse(Cycle cycle, CycleCosts solved, IntFunction<BigDecimal> edgeCosts) {
    new SlightGains(cycle, edgeCosts).check(solved);
  }

  private BigDecimal through(int edge) {
    BigDecimal left = cycle.left(edge) < 0 ? BigDecimal.ZERO : costs[cycle.left(edge)];
    BigDecimal right = cycle.right(edge) < 0 ? BigDecimal.ZERO : costs[cycle.right(edge)];
    return edgeCosts.apply(edge).add(left).add(right);
  }

  private void check(CycleCosts solved) {
    int[] choices = solved.bestEdges.clone();
    Components order = CycleCosts.orderOf(cycle, choices);
    IntStream.range(0, cycle.size).map(order::node).forEach(v -> costs[v] = through(choices[v]));
    boolean improved = true;
    for (int round = 0; improved; round++) {
      Interrupts.check();
      if (round > cycle.size + 1 || CycleCosts.formCycle(cycle, choices)) {
        throw cycle.divergence();
      }
      improved = false;
      for (int v = 0; v < cycle.size; v++) {
        for (int e = cycle.first(v); e < cycle.first(v + 1); e++) {
          boolean tight =
              solved.through(e) - solved.costs[v] <= NEARLY * (1 + Math.abs(solved.costs[v]));
          if (tight && through(e).compareTo(costs[v]) < 0) {
            costs[v] = through(e);
            choices[v] = e;
            improved = true;
          }
        }
      }
    }
  }
}
