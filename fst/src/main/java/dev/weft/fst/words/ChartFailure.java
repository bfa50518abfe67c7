package dev.weft.fst.words;

import dev.weft.core.solve.Star;
import dev.weft.fst.plan.Declined;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The chart cannot be exact here in this arithmetic, so the caller must try another way. */
public final class ChartFailure extends Declined {
  private static final long serialVersionUID = 1;

  private boolean outOfRange;
  private final transient @Nullable Infinite infinite;

  /** A part whose sum is proven infinite. The total is too, if some analysis uses that part. */
  public sealed interface Infinite {
    /** The ε-paths from a state of the back to itself. */
    record BackState(int state) implements Infinite {}

    /** The ε-steps from a node to itself. */
    record Node(int node) implements Infinite {}

    /** A symbol between two positions. */
    record Triple(int from, int symbol, int to) implements Infinite {}
  }

  public ChartFailure(String reason) {
    this(reason, null);
  }

  public ChartFailure(String reason, @Nullable Infinite infinite) {
    super(reason);
    this.infinite = infinite;
  }

  /** Returns the error for values that a kernel with a wider range might hold. */
  public static ChartFailure outOfRange() {
    ChartFailure failure = new ChartFailure("the weights are too far apart for doubles");
    failure.outOfRange = true;
    return failure;
  }

  public boolean isOutOfRange() {
    return outOfRange;
  }

  static ChartFailure of(Star.Unsummable failure, IntFunction<Infinite> part) {
    return new ChartFailure(
        "among the ε-arcs, " + failure.getMessage(),
        failure.diverges ? part.apply(failure.node) : null);
  }

  public Optional<Infinite> infinite() {
    return Optional.ofNullable(infinite);
  }
}
