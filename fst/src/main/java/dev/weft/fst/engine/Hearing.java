package dev.weft.fst.engine;

import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.repairs.Channel;
import dev.weft.fst.repairs.Expansion;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the machine that an {@link Engine} takes as the observation. That is its acceptor, unless a
 * speaker's channel is computed on demand: the stages from there on are then folded into it, and
 * the engine has only those before.
 */
public final class Hearing {
  private final Cascade<?> cascade;
  private final Pipeline pipeline;

  /** The number of stages before the first that is computed on demand. */
  final int stored;

  Hearing(Cascade<?> cascade, Pipeline pipeline) {
    this.cascade = cascade;
    this.pipeline = pipeline;
    stored =
        IntStream.range(0, pipeline.size())
            .filter(stage -> cascade.channelAt(stage) != null)
            .findFirst()
            .orElse(pipeline.size());
  }

  boolean isOnDemand() {
    return stored < pipeline.size();
  }

  /** Returns the speaker's channel that writes the words heard, if there is one. */
  @Nullable Channel lastChannel() {
    return cascade.isSpelled() ? null : cascade.channelAt(pipeline.size() - 1);
  }

  /** Returns the machine with a path for each analysis, or null if it may be any. */
  public @Nullable Machine of(@Nullable Observed observed) {
    return observed == null && !isOnDemand() ? null : fold(observed, Expansion.Ending.STOP);
  }

  /** Returns a machine with the same total, in which a last channel's output is summed out. */
  public @Nullable Machine summed(@Nullable Observed observed) {
    if (lastChannel() == null
        || (observed != null && (observed.anyStart() || !observed.anyEnd()))) {
      return of(observed);
    }
    return fold(
        new Observed(observed == null ? List.of() : observed.words(), false, false),
        Expansion.Ending.ANYTHING);
  }

  Machine fold(@Nullable Observed observed, Expansion.Ending ending) {
    Machine right =
        observed != null
            ? observed.acceptor(cascade)
            : Acceptors.any(cascade.outputs().symbols(), Trace.stage(Trace.OBSERVATION));
    for (int stage = pipeline.size() - 1; stage >= stored; stage--) {
      Channel channel = cascade.channelAt(stage);
      boolean last = stage == pipeline.size() - 1 && !cascade.isSpelled();
      List<String> heard = last && observed != null && observed.isWhole() ? observed.words() : null;
      right =
          channel == null
              ? pipeline.part(stage, stage + 1).fold(right, cascade.maxRules())
              : Expansion.of(channel, right, heard, last ? ending : Expansion.Ending.STOP);
    }
    return right;
  }
}
