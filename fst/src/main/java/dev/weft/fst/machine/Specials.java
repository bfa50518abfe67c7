package dev.weft.fst.machine;

import dev.weft.core.util.Chains;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names of a transducer's labels φ, ρ and σ. Each is null if it has none. */
public record Specials(@Nullable String phi, @Nullable String rho, @Nullable String sigma) {
  public static final Specials NONE = new Specials(null, null, null);

  public boolean has(String label) {
    return label.equals(phi) || label.equals(rho) || label.equals(sigma);
  }

  public boolean isEmpty() {
    return phi == null && rho == null && sigma == null;
  }

  /**
   * Checks them against their machine.
   *
   * @throws IllegalArgumentException if a state has two φ-arcs, some form a cycle, or a label has
   *     two meanings
   */
  public void check(WeightedMachine<?> source, IntFunction<String> stateNames) {
    List<String> all = Stream.of(phi, rho, sigma).filter(Objects::nonNull).toList();
    if (Set.copyOf(all).size() < all.size()
        || (source.obeysFlags() && all.stream().anyMatch(Flags::isFlag))
        || all.stream().anyMatch(WeightedMachine::isWildcard)) {
      throw new IllegalArgumentException(
          "φ, ρ and σ each need a label of their own, which is no wildcard and no flag diacritic");
    }
    StoredMachine machine = source.machine();
    int label = phi == null ? -1 : source.symbols().find(phi);
    if (label < 0) {
      return;
    }
    int[] arcs =
        IntStream.range(0, machine.arcs()).filter(a -> machine.input(a) == label).toArray();
    Chains.fault(
            machine.states(),
            arcs.length,
            i -> machine.source(arcs[i]),
            i -> machine.target(arcs[i]))
        .ifPresent(
            fault -> {
              throw new IllegalArgumentException(
                  "the state "
                      + stateNames.apply(machine.source(arcs[fault.link()]))
                      + (fault.isSecond() ? " has two φ-arcs" : " lies on a cycle of φ-arcs"));
            });
  }
}
