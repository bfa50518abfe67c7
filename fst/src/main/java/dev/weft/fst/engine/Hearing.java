package dev.weft.fst.engine;

import dev.weft.fst.cascade.Acceptors;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Rewrites;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.repairs.Channel;
import dev.weft.fst.repairs.Expansion;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the machine that an {@link Engine} takes as the observation. That is its acceptor, unless a
 * stage is computed on demand, as a speaker's channel or a language model is: the stages from there
 * on are then folded into it, and the engine has only those before.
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
            .filter(stage -> cascade.channelAt(stage) != null || cascade.stage(stage).isOnDemand())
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

  /** Tells whether a last channel's output can be summed out, after any words that start it. */
  public boolean canSum(@Nullable Observed observed) {
    return lastChannel() != null
        && (observed == null || (observed.isString() && !observed.anyStart() && observed.anyEnd()));
  }

  /**
   * Returns the stages, with those that are computed on demand written out as one. There must be
   * some.
   */
  Pipeline writtenOut() {
    return pipeline.part(0, stored + 1).with(stored, fold(null, Expansion.Ending.STOP));
  }

  /** Returns a machine with the same total, in which a last channel's output is summed out. */
  public @Nullable Machine summed(@Nullable Observed observed) {
    if (!canSum(observed)) {
      return of(observed);
    }
    return fold(
        observed == null ? Observed.whole(List.of()) : observed.ending(),
        Expansion.Ending.ANYTHING);
  }

  Machine fold(@Nullable Observed observed, Expansion.Ending ending) {
    Machine right =
        observed != null
            ? observed.acceptor(cascade)
            : Acceptors.any(cascade.outputs().symbols(), Trace.NONE);
    for (int stage = pipeline.size() - 1; stage >= stored; stage--) {
      Channel channel = cascade.channelAt(stage);
      if (channel != null) {
        right = expand(channel, right, observed, ending);
      } else if (cascade.stage(stage).isOnDemand()) {
        right =
            Product.of(
                Rewrites.split(cascade.stage(stage).writing(right)), right, cascade.maxRules());
      } else {
        right = pipeline.part(stage, stage + 1).fold(right, cascade.maxRules());
      }
    }
    return right;
  }

  private Machine expand(
      Channel channel, Machine right, @Nullable Observed observed, Expansion.Ending ending) {
    boolean last = channel.equals(lastChannel());
    if (last && observed == null) {
      channel.requireFewAttempts();
    }
    return Expansion.of(
        channel,
        right,
        last && observed != null && observed.isWhole() ? observed.words().size() : -1,
        arc -> Objects.requireNonNull(observed).wordAt(right, arc),
        last ? ending : Expansion.Ending.STOP);
  }
}
