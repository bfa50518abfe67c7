package dev.weft.fst.plan;

import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.util.Heap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Says why a question does not fit in memory by any route, and how to make it smaller. */
public final class Refusals {
  /** The states from which a line is what makes a question large. */
  private static final int LONG_LINE = 100;

  private Refusals() {}

  /**
   * Returns the error for a question that each route has declined.
   *
   * @param last the last limit that was met. It stands as it is unless it is the heap's.
   * @param failures why each route declined. A chart and a search's bounds know their whole size,
   *     and a forest only forecasts its own.
   */
  public static LimitException of(
      Facts facts, LimitException last, Map<Route, RuntimeException> failures) {
    if (last.heapNeeded() == 0) {
      return last;
    }
    if (failures.get(Route.CHART) instanceof Declined inexact) {
      return refusal(
          last.heapNeeded(),
          inexact.getMessage() + ", so an exact answer",
          "Ask a smaller question");
    }
    DoubleStream known =
        Stream.of(Route.CHART, Route.SEARCH)
            .mapToDouble(
                route ->
                    failures.get(route) instanceof LimitException limit ? limit.heapNeeded() : 0);
    return of(facts, known.filter(heap -> heap > 0).min().orElse(last.heapNeeded()));
  }

  private static LimitException of(Facts facts, double heap) {
    Facts.Stages stages = facts.stages();
    boolean isObserved = facts.heard().states() > 0;
    if (facts.need() == Facts.Need.RULES) {
      return refusal(
          heap,
          "the composed grammar",
          isObserved ? "Ask for its best analyses instead" : "Narrow it with an observation");
    }
    if (stages.hasModels() && facts.order() == Facts.Order.NONE) {
      return refusal(
          heap,
          "a sum over each history of the language model",
          "Ask for the best analyses instead");
    }
    if (facts.heard().isLattice()) {
      return Heap.refusal(
          heap,
          stages.hasInnerStates() ? "this lattice, through such a channel," : "this lattice",
          Message.of("Prune it to its best paths with ", Setting.LATTICE_BEAM));
    }
    if (facts.heard().states() > LONG_LINE) {
      return refusal(heap, "a line of this length", "Split it into sentences");
    }
    if (!stages.hasFront() && !stages.hasBack()) {
      return refusal(heap, "a grammar of this size", "Use a smaller one");
    }
    return isObserved
        ? refusal(heap, "the product of the transducers", "Use ones with fewer states")
        : refusal(heap, "a question about all outputs", "Narrow it with an observation");
  }

  private static LimitException refusal(double heap, String cause, String remedy) {
    return Heap.refusal(heap, cause, Message.of(remedy));
  }
}
