package dev.weft.fst.machine;

import dev.weft.core.ImpossibleException;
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
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A transducer as the internal packages see it. Immutable.
 *
 * @param <W> the type of the weights
 * @param symbols the names of the machine's labels, which are its alphabet
 * @param weights by arc
 * @param obeysFlags whether it has flag diacritics that are to be enforced
 */
public record WeightedMachine<W>(
    Semiring<W> semiring,
    StoredMachine machine,
    Names symbols,
    List<W> weights,
    Map<Integer, W> initialWeights,
    Map<Integer, W> finalWeights,
    boolean obeysFlags,
    Specials specials) {

  /** On both sides of an arc: copies any symbol outside the transducer's alphabet. */
  public static final String IDENTITY = "@_IDENTITY_SYMBOL_@";

  /** Stands for any symbol outside the transducer's alphabet. */
  public static final String UNKNOWN = "@_UNKNOWN_SYMBOL_@";

  public static boolean isWildcard(String symbol) {
    return symbol.equals(IDENTITY) || symbol.equals(UNKNOWN);
  }

  /** Returns the same arcs with other special labels. Flags are obeyed only if there are any. */
  public WeightedMachine<W> with(boolean flags, Specials labels) {
    boolean obeys = flags && symbols.all().stream().anyMatch(Flags::isFlag);
    return new WeightedMachine<>(
        semiring, machine, symbols, weights, initialWeights, finalWeights, obeys, labels);
  }

  /** Returns the same states and symbols with other arcs, and the states' weights changed. */
  public WeightedMachine<W> with(StoredMachine arcs, List<W> arcWeights, UnaryOperator<W> change) {
    UnaryOperator<Map<Integer, W>> changed =
        old -> {
          Map<Integer, W> all = new TreeMap<>();
          old.forEach((state, weight) -> all.put(state, change.apply(weight)));
          return Collections.unmodifiableMap(all);
        };
    return new WeightedMachine<>(
        semiring,
        arcs,
        symbols,
        arcWeights,
        changed.apply(initialWeights),
        changed.apply(finalWeights),
        obeysFlags,
        specials);
  }

  /** Returns the cost of an arc, or of another {@link Part}. */
  public double cost(int part) {
    return part >= 0 && weights instanceof CostList costs
        ? costs.cost(part)
        : semiring.toWeight(weight(part)).cost();
  }

  /** Returns the weight of an arc, or of another {@link Part}. */
  public W weight(int part) {
    return part >= 0
        ? weights.get(part)
        : (Part.isStopping(part) ? finalWeights : initialWeights)
            .getOrDefault(Part.state(part), semiring.zero());
  }

  public W initialWeight(int state) {
    return weight(Part.starting(state));
  }

  public W finalWeight(int state) {
    return weight(Part.stopping(state));
  }

  /** Tells whether an arc's weight is not zero. */
  public boolean isPresent(int arc) {
    return weights instanceof CostList costs
        ? costs.cost(arc) < Double.POSITIVE_INFINITY
        : !weights.get(arc).equals(semiring.zero());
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
    return isWildcard(label) || specials.has(label);
  }

  /** Tells whether some arc reads symbols that it does not name. Of φ-arcs, only loops read. */
  public boolean readsAny() {
    BitSet open = new BitSet();
    machine.inputSymbols().stream().filter(s -> isOpen(symbols.name(s))).forEach(open::set);
    return IntStream.range(0, open.isEmpty() ? 0 : machine.arcs())
        .anyMatch(a -> machine.input(a) >= 0 && open.get(machine.input(a)) && reads(a));
  }

  /** Tells whether an arc reads a symbol. */
  public boolean reads(int arc) {
    if (machine.input(arc) == Machine.EPSILON) {
      return false;
    }
    String label = symbols.name(machine.input(arc));
    return label.equals(specials.phi())
        ? machine.source(arc) == machine.target(arc)
        : !isSilent(label);
  }

  /**
   * Returns the symbols that an arc writes, without flags. A φ-arc that reads nothing writes
   * nothing.
   */
  public List<String> output(int arc) {
    List<String> output = new ArrayList<>(machine.outputLength(arc));
    boolean fails =
        machine.input(arc) >= 0
            && symbols.name(machine.input(arc)).equals(specials.phi())
            && !reads(arc);
    for (int i = 0; i < machine.outputLength(arc) && !fails; i++) {
      String name = symbols.name(machine.output(arc, i));
      if (!obeysFlags || !Flags.isFlag(name)) {
        output.add(name);
      }
    }
    return output;
  }

  /** Tells whether an arc writes the very symbol that it reads, where its label stands for many. */
  public boolean copies(int arc) {
    for (int i = 0; i < machine.outputLength(arc); i++) {
      if (machine.output(arc, i) == machine.input(arc)) {
        return !symbols.name(machine.input(arc)).equals(UNKNOWN);
      }
    }
    return false;
  }

  /** Starts a machine with the same states and alphabet, and their weights converted. */
  private <V> WeightedBuilder<V> withoutArcs(Semiring<V> target, Function<W, V> convert) {
    WeightedBuilder<V> result = new WeightedBuilder<>(target);
    result.shape.mention(machine.states() - 1);
    symbols.all().forEach(result::symbol);
    initialWeights.forEach((state, weight) -> result.initial(state, convert.apply(weight)));
    finalWeights.forEach((state, weight) -> result.accepting(state, convert.apply(weight)));
    return result;
  }

  /** Returns the names of some labels, of which ε has none. */
  public List<String> names(int... labels) {
    if (labels.length == 1) {
      return labels[0] == Machine.EPSILON ? List.of() : List.of(symbols.name(labels[0]));
    }
    return Arrays.stream(labels).mapToObj(symbols::name).toList();
  }

  /** Returns the same with each weight converted. */
  public <V> WeightedMachine<V> map(Semiring<V> target, Function<W, V> convert) {
    WeightedBuilder<V> result = withoutArcs(target, convert);
    for (int a = 0; a < machine.arcs(); a++) {
      result.arc(
          machine.source(a),
          machine.target(a),
          names(machine.input(a)),
          names(machine.outputs(a)),
          convert.apply(weight(a)));
    }
    return result.build().with(obeysFlags, specials);
  }

  /**
   * Returns the machine that reads what this one writes. An arc that writes a string becomes a
   * chain.
   *
   * @throws ImpossibleException if it has special labels, and is no acceptor
   */
  public WeightedMachine<W> inverted() {
    WeightedBuilder<W> result = withoutArcs(semiring, weight -> weight);
    for (int a = 0; a < machine.arcs(); a++) {
      List<String> input = names(machine.input(a));
      List<String> output = names(machine.outputs(a));
      if (!specials.isEmpty() && !input.equals(output)) {
        throw new ImpossibleException(
            "φ, ρ and σ depend on what a state reads, so only an acceptor with them can be inverted");
      }
      int links = Math.max(1, output.size());
      for (int i = 0, from = machine.source(a); i < links; i++) {
        int to = i == links - 1 ? machine.target(a) : result.shape.state();
        List<String> read = output.subList(i, Math.min(i + 1, output.size()));
        result.arc(from, to, read, i == 0 ? input : List.of(), i == 0 ? weight(a) : semiring.one());
        from = to;
      }
    }
    return result.build().with(obeysFlags, specials);
  }

  /**
   * Returns the part that lies on some path whose weight is not zero, with its states renumbered.
   * It must come from a builder, and so be the stage 0 of its own trace.
   */
  public WeightedMachine<W> trimmed() {
    int[] present = IntStream.range(0, machine.arcs()).filter(this::isPresent).toArray();
    return along(Rewrites.trim(Rewrites.keeping(machine, present)), symbols);
  }

  /** Gives a machine the weights of this one's parts that its trace leads to, as the stage 0. */
  public WeightedMachine<W> along(StoredMachine derived, Names names) {
    IntFunction<W> product =
        part -> {
          List<W> factors = new ArrayList<>(2);
          derived
              .trace()
              .follow(part, (stage, own) -> factors.add(stage == 0 ? weight(own) : semiring.one()));
          return factors.stream().reduce(semiring.one(), semiring::times);
        };
    Map<Integer, W> initials = new TreeMap<>();
    Map<Integer, W> finals = new TreeMap<>();
    Arrays.stream(derived.initials())
        .forEach(q -> initials.put(q, product.apply(Part.starting(q))));
    Arrays.stream(derived.finals()).forEach(q -> finals.put(q, product.apply(Part.stopping(q))));
    List<W> arcs = IntStream.range(0, derived.arcs()).mapToObj(product).toList();
    return new WeightedMachine<>(
        semiring, derived, names, arcs, initials, finals, false, Specials.NONE);
  }

  /** Tells whether an arc may write a symbol that is neither named nor copied. */
  public boolean writesUnknown() {
    int unknown = symbols.find(UNKNOWN);
    return unknown >= 0
        && IntStream.range(0, machine.arcs()).anyMatch(a -> machine.output(a) == unknown);
  }
}
