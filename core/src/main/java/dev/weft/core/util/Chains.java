package dev.weft.core.util;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * Checks links that should make chains: at most one from each node, and no cycle but a self-loop.
 */
public final class Chains {
  private Chains() {}

  /**
   * A link that breaks the rule.
   *
   * @param isSecond whether an earlier link has its source; otherwise it lies on a cycle
   */
  public record Fault(int link, boolean isSecond) {}

  /** Returns the first fault, in linear time. A link whose source is negative is left out. */
  public static Optional<Fault> fault(
      int nodes, int links, IntUnaryOperator source, IntUnaryOperator target) {
    BitSet left = new BitSet();
    for (int link = 0; link < links; link++) {
      int from = source.applyAsInt(link);
      if (from >= 0 && left.get(from)) {
        return Optional.of(new Fault(link, true));
      } else if (from >= 0) {
        left.set(from);
      }
    }
    Components parts = Components.of(nodes, links, source, target);
    for (int link = 0; link < links; link++) {
      int from = source.applyAsInt(link);
      int to = from < 0 ? from : target.applyAsInt(link);
      if (from != to && parts.componentOf(from) == parts.componentOf(to)) {
        return Optional.of(new Fault(link, false));
      }
    }
    return Optional.empty();
  }
}
