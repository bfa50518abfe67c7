package dev.weft.fst.repairs;

import dev.weft.fst.speaker.Rate;
import dev.weft.fst.speaker.Speaker;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The most errors in a sentence. Once they are made, no choice is left between an error and none.
 * So not to err then has the chance 1, and the outputs still sum to 1. Immutable.
 */
final class ErrorLimit {
  private static final Set<Rate> COUNTED =
      Set.of(Rate.RESTART, Rate.REPAIR, Rate.RETRY, Rate.BREAK_OFF, Rate.INSERT, Rate.ANNOUNCED);

  private final int most;
  private final int certain;

  /** The events that are an error, and those that are the choice against one. */
  private final BitSet errors = new BitSet();

  private final BitSet abstentions = new BitSet();

  ErrorLimit(Speaker speaker, Events events) {
    most = speaker.maxErrors().orElse(-1);
    certain = events.say;
    for (int event = 0; event < events.choices.size(); event++) {
      String name = events.choices.name(event);
      errors.set(event, name.startsWith("filler "));
      abstentions.set(event, name.startsWith("keep") || name.equals("no filler"));
      for (Rate rate : Rate.values()) {
        if (rate.isError() || COUNTED.contains(rate)) {
          errors.set(event, errors.get(event) || name.equals(rate.key()));
          abstentions.set(event, abstentions.get(event) || name.equals("no " + rate.key()));
        }
      }
    }
  }

  /** Returns a move as it is after so many errors, or null if it would make too many. */
  @Nullable Move apply(Move move, int before) {
    if (most < 0) {
      return move;
    }
    Deque<Integer> events = new ArrayDeque<>();
    for (Path step = move.path(); step != null; step = step.before()) {
      events.push(step.event());
    }
    int made = before;
    Path path = null;
    for (int event : events) {
      if (event < 0 || (errors.get(event) && made++ == most)) {
        return null;
      }
      path = abstentions.get(event) && made == most ? path : new Path(event, path);
    }
    return new Move(
        path != null ? path : new Path(certain, null),
        move.input(),
        move.target().after(made),
        move.bound());
  }
}
