package dev.weft.fst;

import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.fst.cascade.Observed;
import dev.weft.fst.machine.WeightedMachine;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a composition observes.
 *
 * @param <W> the type of the weights
 * @param lattice the same lattice as the observed one, with its weights' type
 */
record Observation<W>(Observed observed, @Nullable WeightedMachine<W> lattice) {
  static <W> Observation<W> of(
      List<String> words, Match match, @Nullable WeightedMachine<W> lattice) {
    boolean anyStart = match == Match.SUFFIX || match == Match.INFIX;
    boolean anyEnd = match == Match.PREFIX || match == Match.INFIX;
    return new Observation<>(
        new Observed(Accents.composed(words), anyStart, anyEnd, lattice), lattice);
  }

  <V> Observation<V> map(Semiring<V> target, Function<W, V> convert) {
    return new Observation<>(observed, lattice == null ? null : lattice.map(target, convert));
  }

  /**
   * Returns the same observation for a composition over some semiring.
   *
   * @throws IllegalArgumentException if it is a lattice over another
   */
  @SuppressWarnings("unchecked") // Only a lattice has weights, and its semiring is tested.
  <V> Observation<V> over(Semiring<V> semiring) {
    if (lattice != null && !lattice.semiring().equals(semiring)) {
      throw new IllegalArgumentException("the lattice and the grammar must share one semiring");
    }
    return (Observation<V>) this;
  }
}
