package dev.weft.fst.search;

import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.fst.machine.Part;
import dev.weft.fst.machine.StoredMachine;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Leaves out the arcs of a large lattice that no analysis under some ceiling uses, before the
 * grammar's bounds are found, since those take room for each pair of positions. In their place it
 * counts only each word's cheapest rule, and so needs a grammar with no other negative cost.
 */
final class Narrowing {
  /** With so few positions, the grammar's bounds are cheap as they are. */
  private static final int FEW_POSITIONS = 64;

  /** If a greater share of the positions stays, all may as well. */
  private static final double MOST_KEPT = 0.7;

  private final Outline outline;
  private final int positions;
  private final double[] through;
  private final Refinement.Shared shared;

  /**
   * The cost in A of each arc, which is infinite if it is left out.
   *
   * @param ceiling each analysis that uses such an arc costs at least this
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Kept(double[] costs, double ceiling) {}

  private Narrowing(Outline outline, BinaryGrammar grammar, Histories histories) {
    this.outline = outline;
    StoredMachine machine = outline.machine;
    positions = Positions.of(machine, arc -> true).cardinality();
    double[] costs = new double[machine.arcs()];
    Arrays.setAll(costs, a -> outline.inA[a] + grammar.leastCost(machine.input(a)));
    double[] before = GrammarBounds.infinite(machine.states());
    double[] after = GrammarBounds.infinite(machine.states());
    Arrays.stream(machine.initials()).forEach(q -> before[q] = outline.end(Part.starting(q)));
    Arrays.stream(machine.finals()).forEach(q -> after[q] = outline.end(Part.stopping(q)));
    Components order = machine.components(arc -> true);
    Groups lastFirst =
        new Groups(order.count(), costs.length, a -> order.componentOf(machine.source(a)));
    for (int i = 0; i < costs.length; i++) {
      int back = lastFirst.item(i);
      int on = lastFirst.item(costs.length - 1 - i);
      GrammarBounds.lower(after, machine.source(back), costs[back] + after[machine.target(back)]);
      GrammarBounds.lower(before, machine.target(on), before[machine.source(on)] + costs[on]);
    }
    through = new double[costs.length];
    Arrays.setAll(through, a -> before[machine.source(a)] + costs[a] + after[machine.target(a)]);
    shared = new Refinement.Shared(outline, through, histories);
  }

  /** Returns the narrowing of an outline, if that is large and has no cycle. */
  static Optional<Narrowing> of(Outline outline, BinaryGrammar grammar, Histories histories) {
    boolean suits =
        Positions.of(outline.machine, arc -> true).cardinality() > FEW_POSITIONS
            && !outline.machine.hasCycle(arc -> true)
            && DoubleStream.concat(
                    Arrays.stream(grammar.bySymbol.costs), Arrays.stream(grammar.empty.costs))
                .allMatch(cost -> cost >= 0);
    return suits ? Optional.of(new Narrowing(outline, grammar, histories)) : Optional.empty();
  }

  /** Returns the least that any analysis costs. */
  double leastBound() {
    return new Refinement(shared, Double.NEGATIVE_INFINITY).nearest;
  }

  Kept under(double ceiling) {
    Refinement paths = new Refinement(shared, Math.min(ceiling, Double.MAX_VALUE));
    BitSet used = paths.outlineArcs();
    if (Positions.of(outline.machine, used::get).cardinality() > MOST_KEPT * positions) {
      return new Kept(outline.inA, Double.POSITIVE_INFINITY);
    }
    double[] costs = GrammarBounds.infinite(through.length);
    used.stream().forEach(arc -> costs[arc] = outline.inA[arc]);
    return new Kept(costs, paths.nearest);
  }
}
