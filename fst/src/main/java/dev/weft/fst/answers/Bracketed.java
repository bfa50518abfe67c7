package dev.weft.fst.answers;

import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Symbols;
import dev.weft.fst.machine.Trace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A machine whose input and output have brackets around each link of an alignment, just where
 * {@link Alignments#through} has them. A link runs from the arc that reads its first symbol to the
 * one that reads its last, and an ε-arc outside any link is a link of its own. So each path of the
 * machine inside has one path here for each way in which its input is bracketed.
 */
final class Bracketed implements Machine {
  private static final Phase[] PHASES = Phase.values();

  private final Machine inner;
  private final int open;
  private final int close;

  /** Where a path is. "Moved" is after an ε-arc, which comes after any link that has no symbols. */
  private enum Phase {
    OUTSIDE,
    OUTSIDE_MOVED,
    OPENED,
    OPENED_MOVED,
    INSIDE,
    INSIDE_MOVED,
    INSERTING,
    INSERTED;

    boolean isOutside() {
      return this == OUTSIDE || this == OUTSIDE_MOVED;
    }

    /** Returns the phase after an arc, or null if it cannot come now. */
    @Nullable Phase after(boolean reads, boolean writes) {
      return switch (this) {
        case OUTSIDE, OUTSIDE_MOVED -> reads || writes ? null : OUTSIDE_MOVED;
        case OPENED, OPENED_MOVED -> reads ? INSIDE : null;
        case INSIDE, INSIDE_MOVED -> reads ? INSIDE : INSIDE_MOVED;
        case INSERTING -> writes && !reads ? INSERTED : null;
        case INSERTED -> null;
      };
    }
  }

  /** Takes a machine, and the symbols of the two brackets. */
  Bracketed(Machine inner, int open, int close) {
    this.inner = inner;
    this.open = open;
    this.close = close;
  }

  private static int state(int innerState, Phase phase) {
    return Math.multiplyExact(innerState, PHASES.length) + Arrays.binarySearch(PHASES, phase);
  }

  @Override
  public int[] initials() {
    return Arrays.stream(inner.initials()).map(initial -> state(initial, Phase.OUTSIDE)).toArray();
  }

  @Override
  public boolean isFinal(int state) {
    return PHASES[state % PHASES.length].isOutside() && inner.isFinal(state / PHASES.length);
  }

  @Override
  public void arcs(int state, int input, int output, Sink sink) {
    int own = state / PHASES.length;
    Phase phase = PHASES[state % PHASES.length];
    boolean betweenArcs = !inner.isWithinArc(own);
    if (!isBracket(input) && !isBracket(output) && !(betweenArcs && phase == Phase.INSERTED)) {
      inner.arcs(
          own,
          input,
          output,
          (read, written, target, arc) -> {
            Phase next = betweenArcs ? phase.after(read != EPSILON, written != EPSILON) : phase;
            if (next != null) {
              sink.arc(read, written, state(target, next), arc);
            }
          });
    }
    Sink matching =
        (read, written, target, arc) -> {
          if (betweenArcs && Symbols.matches(input, read) && Symbols.matches(output, written)) {
            sink.arc(read, written, target, arc);
          }
        };
    if (phase.isOutside()) {
      matching.arc(
          open,
          open,
          state(own, phase == Phase.OUTSIDE ? Phase.OPENED : Phase.OPENED_MOVED),
          NO_ARC);
      matching.arc(EPSILON, open, state(own, Phase.INSERTING), NO_ARC);
    } else if (phase == Phase.OPENED || phase == Phase.INSIDE) {
      matching.arc(close, close, state(own, Phase.OUTSIDE), NO_ARC);
    } else if (phase == Phase.INSERTED) {
      matching.arc(EPSILON, close, state(own, Phase.OUTSIDE_MOVED), NO_ARC);
    }
  }

  private boolean isBracket(int pattern) {
    return Symbols.of(pattern) == open || Symbols.of(pattern) == close;
  }

  @Override
  public int estimate(int state, int input, int output) {
    int own = inner.estimate(state / PHASES.length, input, output);
    return output == EPSILON ? own : Math.max(own, own + 2);
  }

  @Override
  public boolean needsOutput(int state, int input) {
    return inner.needsOutput(state / PHASES.length, input);
  }

  @Override
  public boolean isWithinArc(int state) {
    return inner.isWithinArc(state / PHASES.length);
  }

  @Override
  public Trace trace() {
    return inner.trace().through(arc -> arc, state -> state / PHASES.length);
  }
}
