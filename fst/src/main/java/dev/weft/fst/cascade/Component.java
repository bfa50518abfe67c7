package dev.weft.fst.cascade;

import dev.weft.core.Semiring;
import dev.weft.fst.machine.WeightedMachine;
import java.util.function.Function;

/**
 * One of the user's transducers, as a cascade takes it. Immutable.
 *
 * @param <W> the type of the weights
 */
public interface Component<W> {
  /** Returns the arcs and states that its expected counts are numbered by. */
  WeightedMachine<W> machine();

  /** Adds its stages to a cascade that is being made. The last of them has its paths. */
  void layOut(Cascade<W> cascade);

  /** Tells whether it reads symbols that it does not name. */
  boolean readsAny();

  /** Returns the same with each weight converted. */
  <V> Component<V> map(Semiring<V> target, Function<W, V> convert);

  /**
   * A transducer whose arcs are listed.
   *
   * @param <W> the type of the weights
   */
  record Stored<W>(WeightedMachine<W> machine) implements Component<W> {
    @Override
    public void layOut(Cascade<W> cascade) {
      cascade.add(machine);
    }

    @Override
    public boolean readsAny() {
      return machine.readsAny();
    }

    @Override
    public <V> Component<V> map(Semiring<V> target, Function<W, V> convert) {
      return new Stored<>(machine.map(target, convert));
    }
  }
}
