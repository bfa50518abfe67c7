package dev.weft.fst.plan;

import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.util.Heap;
import org.jspecify.annotations.Nullable;

/** Says why a question does not fit in memory by any route, and how to make it smaller. */
public final class Refusals {
  /** The states from which a line is what makes a question large. */
  private static final int LONG_LINE = 100;

  private Refusals() {}

  /**
   * Returns the error for a question that each route has declined.
   *
   * @param last the last limit that was met. It stands as it is unless it is the heap's.
   * @param ofChart why the chart declined, if it was tried. Only a chart knows its whole size.
   */
  public static LimitException of(
      Facts facts, LimitException last, @Nullable RuntimeException ofChart) {
    if (last.heapNeeded() == 0) {
      return last;
    }
    if (ofChart instanceof Declined inexact) {
      return refusal(
          last.heapNeeded(),
          inexact.getMessage() + ", so an exact answer",
          "Ask a smaller question");
    }
    return of(
        facts,
        (ofChart instanceof LimitException limit && limit.heapNeeded() > 0 ? limit : last)
            .heapNeeded());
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
      return refusal(
          heap,
          stages.hasInnerStates() ? "this lattice, through such a channel," : "this lattice",
          "Prune it to its best paths");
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
