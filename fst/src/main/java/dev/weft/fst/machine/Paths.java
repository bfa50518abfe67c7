package dev.weft.fst.machine;

import dev.weft.core.Semiring;
import dev.weft.core.util.Components;
import dev.weft.core.util.Interrupts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Counts the accepting paths of a trimmed machine, and lists them by a depth-first walk. */
public final class Paths {
  private Paths() {}

  /**
   * Receives the paths.
   *
   * @param <W> the type of the weights
   */
  @FunctionalInterface
  public interface Visitor<W> {
    void path(int finalState, List<String> output, W weight);
  }

  /** One state on the path being walked, and the weight and the length of output up to it. */
  private static final class Step<W> {
    final int state;
    final int written;
    final W weight;
    int taken;

    Step(int state, int written, W weight) {
      this.state = state;
      this.written = written;
      this.weight = weight;
    }
  }

  /** Returns the number of paths, which is infinite if there is a cycle. */
  public static double count(StoredMachine machine) {
    if (machine.hasCycle(arc -> true)) {
      return Double.POSITIVE_INFINITY;
    }
    Components order = machine.components(arc -> true);
    ArcIndex arcs = machine.byInput();
    double[] from = new double[machine.states()];
    for (int rank = 0; rank < from.length; rank++) {
      int state = order.node(rank);
      from[state] = machine.isFinal(state) ? 1 : 0;
      for (int i = arcs.start(state); i < arcs.end(state); i++) {
        from[state] += from[machine.target(arcs.arc(i))];
      }
    }
    return Arrays.stream(machine.initials()).mapToDouble(state -> from[state]).sum();
  }

  /**
   * Visits each path.
   *
   * @param onCycle makes what is thrown if the paths are infinitely many, from a state on a cycle
   */
  public static <W> void visit(
      WeightedMachine<W> source, Visitor<W> visitor, IntFunction<RuntimeException> onCycle) {
    StoredMachine machine = source.machine();
    ArcIndex index = machine.byInput();
    Semiring<W> semiring = source.semiring();
    Deque<Step<W>> path = new ArrayDeque<>();
    List<String> output = new ArrayList<>();
    boolean[] onPath = new boolean[machine.states()];
    Consumer<Step<W>> enter =
        step -> {
          Interrupts.check();
          if (onPath[step.state]) {
            throw onCycle.apply(step.state);
          }
          onPath[step.state] = true;
          path.push(step);
          if (machine.isFinal(step.state)) {
            visitor.path(
                step.state,
                List.copyOf(output.subList(0, step.written)),
                semiring.times(step.weight, source.finalWeight(step.state)));
          }
        };
    for (int initial : machine.initials()) {
      enter.accept(new Step<>(initial, 0, source.initialWeight(initial)));
      while (!path.isEmpty()) {
        Step<W> last = path.element();
        if (last.taken == index.count(last.state, Machine.ALL)) {
          onPath[path.pop().state] = false;
          continue;
        }
        int arc = index.arc(index.start(last.state) + last.taken++);
        output.subList(last.written, output.size()).clear();
        output.addAll(source.output(arc));
        enter.accept(
            new Step<>(
                machine.target(arc),
                output.size(),
                semiring.times(last.weight, source.weight(arc))));
      }
    }
  }
}
