package dev.weft.fst.engine;

import dev.weft.core.LimitException;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Once;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Stretches;
import dev.weft.fst.plan.Facts;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the planner measures of one question and its routes then use, each part made once. It serves
 * one thread.
 *
 * @param <W> the type of the weights
 */
final class Products<W> implements Facts.Measures {
  private final Engine<W> engine;
  private final Front<W> front;
  private final Query<W> query;
  private final Task<W, ?> task;
  private final Log log;
  private final Lazy<Optional<StoredMachine>> folded = new Lazy<>(this::fold);
  private final Lazy<Optional<StoredMachine>> joined = new Lazy<>(this::join);
  private final Once<ChartSolver<W>> chart = new Once<>();

  /** Why the back could not be built. */
  private @Nullable LimitException failure;

  Products(Engine<W> engine, Query<W> query, Task<W, ?> task, Log log) {
    this.engine = engine;
    this.query = query;
    this.task = task;
    this.log = log;
    front = engine.front;
  }

  private Optional<StoredMachine> fold() {
    if (failure != null) {
      throw failure;
    }
    try {
      return log.timed("folding the cascade", () -> Optional.ofNullable(front.back(query)));
    } catch (LimitException tooLarge) {
      failure = tooLarge;
      throw tooLarge;
    }
  }

  private Optional<StoredMachine> join() {
    return folded.get().map(back -> log.timed("folding the cascade", () -> Stretches.join(back)));
  }

  /** Returns the product of the back's stages and the observation, or null if there is neither. */
  @Nullable StoredMachine folded() {
    return folded.get().orElse(null);
  }

  /** Returns the same, with its stretches joined if only weights are needed. */
  @Nullable StoredMachine back() {
    return (task.need == Facts.Need.WEIGHTS ? joined : folded).get().orElse(null);
  }

  ChartSolver<W> chartSolver() {
    return chart.get(
        () -> new ChartSolver<>(engine.charts, joined.get().orElse(null), query.lattice(), log));
  }

  @Override
  public boolean productExceeds(long arcs) {
    return engine.models.exceeds(query, arcs);
  }

  @Override
  public int states() {
    StoredMachine back = back();
    return (back != null ? back : front.machine()).states();
  }

  @Override
  public int longestRunOfEpsilons() {
    StoredMachine back = back();
    return back == null ? 0 : back.longestRunOfEpsilons();
  }

  @Override
  public boolean frontWritesStrings() {
    return front.machine().writesStrings();
  }

  @Override
  public boolean isRegular() {
    return front.grammar.automaton().isPresent();
  }

  @Override
  public Optional<Facts.Spans> chart() {
    return chartSolver().measure(task.mode);
  }
}
