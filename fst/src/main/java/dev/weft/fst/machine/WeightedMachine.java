package dev.weft.fst.machine;

import dev.weft.core.Semiring;
import dev.weft.core.util.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
    Specials specials,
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
        Specials.NONE,
        null);
  }

  public W weight(int arc) {
    return weights.get(arc);
  }

  public W initialWeight(int state) {
    return initialWeights.getOrDefault(state, semiring.zero());
  }

  public W finalWeight(int state) {
    return finalWeights.getOrDefault(state, semiring.zero());
  }

  /** Tells whether an arc's weight is not zero. */
  boolean isPresent(int arc) {
    return !weights.get(arc).equals(semiring.zero());
  }

  /** Returns the symbols that some arc reads, but none that is open or silent. */
  public Set<String> inputSymbols() {
    return machine.inputSymbols().stream()
        .mapToObj(symbols::name)
        .filter(s -> !isOpen(s) && !isSilent(s))
        .collect(Collectors.toSet());
  }

  /** Tells whether an arc with this label may read nothing. */
  public boolean isSilent(String label) {
    return (obeysFlags && Flags.isFlag(label)) || label.equals(specials.phi());
  }

  /** Tells whether an arc with this label may read symbols that it does not name. */
  public boolean isOpen(String label) {
    return Stage.isWildcard(label) || specials.has(label);
  }

  /** Tells whether some arc reads symbols that it does not name. */
  public boolean readsAny() {
    return arcsReadingAny().findAny().isPresent();
  }

  /** Of φ-arcs, only self-loops read. */
  private IntStream arcsReadingAny() {
    BitSet open = new BitSet();
    machine.inputSymbols().stream().filter(s -> isOpen(symbols.name(s))).forEach(open::set);
    return IntStream.range(0, open.isEmpty() ? 0 : machine.arcs())
        .filter(a -> machine.input(a) >= 0 && open.get(machine.input(a)))
        .filter(
            a ->
                machine.source(a) == machine.target(a)
                    || !isSilent(symbols.name(machine.input(a))));
  }

  /** Tells whether each arc that reads a symbol which it does not name writes just that symbol. */
  public boolean onlyCopiesUnnamed() {
    return arcsReadingAny()
        .allMatch(
            a ->
                machine.outputLength(a) == 1
                    && machine.output(a) == machine.input(a)
                    && !symbols.name(machine.input(a)).equals(Stage.UNKNOWN));
  }

  /** Returns the same with each weight converted. It must not be computed on demand. */
  public <V> WeightedMachine<V> map(Semiring<V> target, Function<W, V> convert) {
    Function<Map<Integer, W>, Map<Integer, V>> ends =
        old -> {
          Map<Integer, V> converted = new TreeMap<>();
          old.forEach((state, weight) -> converted.put(state, convert.apply(weight)));
          return converted;
        };
    return new WeightedMachine<>(
        target,
        machine,
        symbols,
        weights.stream().map(convert).toList(),
        ends.apply(initialWeights),
        ends.apply(finalWeights),
        obeysFlags,
        specials,
        null);
  }

  /**
   * Returns the part that lies on some path whose weight is not zero, with its states renumbered.
   */
  public WeightedMachine<W> trimmed() {
    int[] present = IntStream.range(0, machine.arcs()).filter(this::isPresent).toArray();
    Machine.Builder copy = Machine.Builder.withStatesOf(machine);
    Arrays.stream(present)
        .forEach(
            a ->
                copy.arc(machine.source(a), machine.target(a), machine.input(a)).write(machine, a));
    Machine useful = Rewrites.trim(copy.build(Trace.stage(0).through(a -> present[a], q -> q)));
    List<W> kept = new ArrayList<>();
    IntStream.range(0, useful.arcs())
        .forEach(a -> useful.trace().arc(a, (stage, old) -> kept.add(weight(old))));
    Map<Integer, W> initials = new TreeMap<>();
    Map<Integer, W> finals = new TreeMap<>();
    Arrays.stream(useful.initials())
        .forEach(q -> useful.trace().state(q, (stage, old) -> initials.put(q, initialWeight(old))));
    Arrays.stream(useful.finals())
        .forEach(q -> useful.trace().state(q, (stage, old) -> finals.put(q, finalWeight(old))));
    return new WeightedMachine<>(
        semiring, useful, symbols, kept, initials, finals, obeysFlags, specials, null);
  }

  /** Tells whether an arc may write a symbol that is neither named nor copied. */
  public boolean writesUnknown() {
    int unknown = symbols.find(Stage.UNKNOWN);
    return unknown >= 0
        && IntStream.range(0, machine.arcs()).anyMatch(a -> machine.output(a) == unknown);
  }
}
