package dev.weft.fst.cascade;

import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Surroundings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Enforces the flag diacritics and the special labels of a cascade's stages, along the paths that a
 * question can use.
 */
public final class Enforcement {
  /**
   * An expansion that takes this few steps more than the machine has arcs is not worth bounding.
   */
  private static final int FEW_STEPS = 100_000;

  private Enforcement() {}

  /**
   * Returns the cascade with each path that a sentence of the grammar can take, and whose flags
   * pass. It is null if some stage takes more steps than the budget.
   *
   * @param observation the acceptor that outputs must match, or null for any output
   */
  public static <W> @Nullable Cascade<W> of(
      Cascade<W> cascade, @Nullable Machine observation, long budget) {
    List<Stage> done = new ArrayList<>();
    for (Stage loose : cascade.stages()) {
      Stage stage = loose.enforced(Surroundings.ANY, (long) FEW_STEPS + loose.machine().arcs());
      if (stage == null) {
        Machine before = Reach.after(cascade.compiled(), done, cascade.maxRules());
        Pipeline later = cascade.pipeline().part(done.size() + 1, cascade.stageCount());
        Machine after =
            observation == null || cascade.hasChannels() || cascade.hasStagesOnDemand()
                ? null
                : later.fold(observation, cascade.maxRules());
        stage = loose.enforced(new Surroundings(before, after), budget);
      }
      if (stage == null) {
        return null;
      }
      done.add(stage);
    }
    return cascade.with(done);
  }

  /**
   * Returns the cascade with no stage on demand: each has the paths that the grammar can lead to.
   */
  public static <W> Cascade<W> ofSpecialLabels(Cascade<W> cascade) {
    List<Stage> done = new ArrayList<>();
    for (Stage stage : cascade.stages()) {
      done.add(
          stage.isOnDemand()
              ? stage.reading(Reach.after(cascade.compiled(), done, cascade.maxRules()))
              : stage);
    }
    return cascade.with(done);
  }
}
