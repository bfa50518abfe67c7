package dev.weft.fst.machine;

import dev.weft.core.Semiring;
import dev.weft.core.util.Names;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A transducer as the internal packages see it. Immutable.
 *
 * @param <W> the type of the weights
 * @param symbols the names of the machine's labels, which are its alphabet
 * @param weights by arc
 * @param obeysFlags whether it has flag diacritics that are to be enforced
 * @param onDemand what it is computed from, if its arcs are only the choices of a speaker
 */
public record WeightedMachine<W>(
    Semiring<W> semiring,
    Machine machine,
    Names symbols,
    List<W> weights,
    Map<Integer, W> initialWeights,
    Map<Integer, W> finalWeights,
    boolean obeysFlags,
    @Nullable OnDemand<W> onDemand) {

  /** Gives each arc of a machine, and each initial or final state, the weight one. */
  public static <W> WeightedMachine<W> unweighted(
      Semiring<W> semiring, Machine machine, Names symbols) {
    Function<int[], Map<Integer, W>> ones =
        states ->
            Arrays.stream(states).boxed().collect(Collectors.toMap(q -> q, q -> semiring.one()));
    return new WeightedMachine<>(
        semiring,
        machine,
        symbols,
        Collections.nCopies(machine.arcs(), semiring.one()),
        ones.apply(machine.initials()),
        ones.apply(machine.finals()),
        false,
        null);
  }

  public W weight(int arc) {
    return weights.get(arc);
  }

  /** Tells whether an arc's weight is not zero. */
  boolean isPresent(int arc) {
    return !weights.get(arc).equals(semiring.zero());
  }

  /** Returns the symbols that some arc reads, but no wildcard and no flag that is obeyed. */
  public Set<String> inputSymbols() {
    BitSet read = new BitSet();
    IntStream.range(0, machine.arcs()).map(machine::input).filter(s -> s >= 0).forEach(read::set);
    return read.stream()
        .mapToObj(symbols::name)
        .filter(s -> !Stage.isWildcard(s) && !isSilent(s))
        .collect(Collectors.toSet());
  }

  /** Tells whether an arc with this label reads nothing. */
  public boolean isSilent(String label) {
    return obeysFlags && Flags.isFlag(label);
  }

  /** Tells whether some arc reads symbols that it does not name. */
  public boolean readsAny() {
    int identity = symbols.find(Stage.IDENTITY);
    int unknown = symbols.find(Stage.UNKNOWN);
    return IntStream.range(0, machine.arcs())
        .map(machine::input)
        .anyMatch(s -> s >= 0 && (s == identity || s == unknown));
  }

  /** Tells whether an arc may write a symbol that is neither named nor copied. */
  public boolean writesUnknown() {
    int unknown = symbols.find(Stage.UNKNOWN);
    return unknown >= 0
        && IntStream.range(0, machine.arcs()).anyMatch(a -> machine.output(a) == unknown);
  }
}
