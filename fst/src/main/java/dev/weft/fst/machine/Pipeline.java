package dev.weft.fst.machine;

import dev.weft.core.LimitException;
import dev.weft.core.util.Lazy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Machines that each read what the one before writes, ready to be folded into one many times. */
public final class Pipeline {
  private final List<Machine> machines;
  private final List<Lazy<Machine>> split;

  /** Takes at least one machine. */
  public Pipeline(List<Machine> machines) {
    this(List.copyOf(machines), machines.stream().map(Pipeline::splitLater).toList());
  }

  private Pipeline(List<Machine> machines, List<Lazy<Machine>> split) {
    this.machines = machines;
    this.split = split;
  }

  private static Lazy<Machine> splitLater(Machine machine) {
    return new Lazy<>(() -> Rewrites.split(machine));
  }

  public int size() {
    return machines.size();
  }

  public Machine machine(int index) {
    return machines.get(index);
  }

  /** Returns the pipeline of some of the machines. */
  public Pipeline part(int from, int end) {
    return new Pipeline(machines.subList(from, end), split.subList(from, end));
  }

  /** Returns this pipeline with one machine replaced. */
  public Pipeline with(int index, Machine machine) {
    List<Machine> newMachines = new ArrayList<>(machines);
    List<Lazy<Machine>> newSplit = new ArrayList<>(split);
    newMachines.set(index, machine);
    newSplit.set(index, splitLater(machine));
    return new Pipeline(newMachines, newSplit);
  }

  /**
   * Returns one trimmed machine with a path for each combination of paths. It folds from the end,
   * so a large machine is visited only where the observation leads.
   *
   * @param observation an acceptor for the last machine's output, or null for any output
   * @throws LimitException if a step takes more arcs than the limit
   */
  public Machine fold(@Nullable Machine observation, long limit) {
    int last = observation == null ? size() - 2 : size() - 1;
    Machine folded = observation == null ? Rewrites.trim(machine(size() - 1)) : observation;
    for (int i = last; i >= 0; i--) {
      folded = Product.of(split.get(i).get(), folded, limit);
    }
    return folded;
  }
}
