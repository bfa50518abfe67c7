package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Names;
import dev.weft.fst.cascade.Characters;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.OnDemand;
import dev.weft.fst.machine.Specials;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.speaker.Speaker;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A weighted finite-state transducer. Immutable, and safe to share between threads.
 *
 * <p>States are numbered from 0, and any of them may be initial or final with a weight. The arcs
 * are a list, so two equal arcs are two. An arc reads one symbol or none, and writes any string.
 * The symbols {@link #IDENTITY} and {@link #UNKNOWN} are wildcards, as in HFST and foma.
 *
 * @param <W> the type of the weights
 */
public final class Transducer<W> {
  /** On both sides of an arc, copies any symbol that is not among {@link #symbols}. */
  public static final String IDENTITY = Stage.IDENTITY;

  /**
   * Reads or writes any symbol that is not among {@link #symbols}; on both sides, two different
   * ones. Where nothing later says which symbol is written, the output shows this name.
   */
  public static final String UNKNOWN = Stage.UNKNOWN;

  private final Semiring<W> semiring;
  private final Machine machine;
  private final Names symbols;
  private final List<W> weights;
  private final Map<Integer, W> initialWeights;
  private final Map<Integer, W> finalWeights;
  private final List<String> stateNames;
  private final boolean obeysFlags;
  private final Map<SpecialLabel, String> specialLabels;
  private final @Nullable OnDemand<W> onDemand;

  private Transducer(Builder<W> builder) {
    semiring = builder.semiring;
    machine = builder.machine.build(Trace.stage(0));
    symbols = new Names();
    builder.symbols.all().forEach(symbols::add);
    weights = List.copyOf(builder.weights);
    initialWeights = Collections.unmodifiableMap(new TreeMap<>(builder.initialWeights));
    finalWeights = Collections.unmodifiableMap(new TreeMap<>(builder.finalWeights));
    stateNames = builder.stateNames;
    onDemand = builder.onDemand;
    obeysFlags = builder.obeysFlags && symbols.all().stream().anyMatch(Flags::isFlag);
    specialLabels = Map.of();
  }

  private Transducer(Transducer<W> other, Map<SpecialLabel, String> labels) {
    semiring = other.semiring;
    machine = other.machine;
    symbols = other.symbols;
    weights = other.weights;
    initialWeights = other.initialWeights;
    finalWeights = other.finalWeights;
    stateNames = other.stateNames;
    onDemand = other.onDemand;
    obeysFlags = other.obeysFlags;
    specialLabels = labels;
    weighted().specials().check(weighted(), this::stateName);
  }

  /**
   * Returns the symbol for one byte of UTF-8. Words are spelled in bytes for a transducer that
   * reads any from 128 up, and bytes that are written are joined into characters.
   *
   * @throws IllegalArgumentException unless the value is from 1 to 255
   */
  public static String byteSymbol(int value) {
    if (value < 1 || value > 0xFF) {
      throw new IllegalArgumentException("not a byte from 1 to 255: " + value);
    }
    return value < 0x80 ? Character.toString(value) : Characters.byteSymbol(value);
  }

  /** Starts a transducer with no states. */
  public static <W> Builder<W> builder(Semiring<W> semiring) {
    return new Builder<>(semiring);
  }

  /**
   * Returns a speaker's channel, over {@link Semirings#REAL}, for whatever words reach it. It is
   * computed from what is heard, so it has no {@link #arcs}. With no whole observation it gives
   * totals, samples, surprisal and the next word; other questions then need a tiny vocabulary.
   */
  public static Transducer<Weight> of(Speaker speaker) {
    return computed(Semirings.REAL, new OnDemand<>(speaker, weight -> weight));
  }

  private static <W> Transducer<W> computed(Semiring<W> semiring, OnDemand<W> source) {
    Builder<W> result = builder(semiring).initial(0, semiring.one()).accepting(0, semiring.one());
    source.speaker().choices().forEach((name, p) -> result.arc(0, 0, "", "", semiring.one()));
    result.onDemand = source;
    return result.build();
  }

  /** Returns the speaker that it is computed from, if any. */
  public Optional<Speaker> speaker() {
    return Optional.ofNullable(onDemand).map(OnDemand::speaker);
  }

  /** Returns the semiring of the weights. */
  public Semiring<W> semiring() {
    return semiring;
  }

  /** Returns the number of states. */
  public int stateCount() {
    return machine.states();
  }

  /** Returns what a state was called in its file, or else its number. */
  public String stateName(int state) {
    return state < stateNames.size() ? stateNames.get(state) : Integer.toString(state);
  }

  /** Returns the initial states in order, with their weights. */
  public Map<Integer, W> initialWeights() {
    return initialWeights;
  }

  /** Returns the final states in order, with their weights. */
  public Map<Integer, W> finalWeights() {
    return finalWeights;
  }

  /** Returns the alphabet: each symbol on either side of an arc, and any declared besides. */
  public List<String> symbols() {
    return symbols.all();
  }

  /**
   * Tells whether it has flag diacritics that are obeyed as in HFST and foma: each is ε, and one on
   * the input side may stop the path. They are enforced only along the paths that a question uses.
   */
  public boolean obeysFlags() {
    return obeysFlags;
  }

  /**
   * Returns those of its symbols that are special labels. Such arcs are followed only where a
   * question leads.
   */
  public Map<SpecialLabel, String> specialLabels() {
    return specialLabels;
  }

  /**
   * Returns the same transducer with these special labels, as far as they are in its alphabet.
   * Takes linear time.
   *
   * @throws IllegalArgumentException if a state has two φ-arcs, or some form a cycle; or if two
   *     labels are the same, or it obeys flags
   */
  public Transducer<W> withSpecialLabels(Map<SpecialLabel, String> labels) {
    Map<SpecialLabel, String> known = new TreeMap<>(labels);
    known.values().removeIf(label -> symbols.find(label) < 0);
    return new Transducer<>(this, Collections.unmodifiableMap(known));
  }

  /**
   * Returns the arcs in the order they were added, as a view that makes each arc on demand.
   *
   * @throws ImpossibleException if it is computed from a {@link #speaker}
   */
  public List<Arc<W>> arcs() {
    if (onDemand != null) {
      throw new ImpossibleException(
          "a speaker's channel is computed on demand from its rates, and has no list of arcs");
    }
    return new AbstractList<>() {
      @Override
      public Arc<W> get(int index) {
        return arc(index);
      }

      @Override
      public int size() {
        return machine.arcs();
      }
    };
  }

  private Arc<W> arc(int arc) {
    String[] output = new String[machine.outputLength(arc)];
    Arrays.setAll(output, i -> symbols.name(machine.output(arc, i)));
    List<String> input =
        machine.input(arc) == Machine.EPSILON
            ? List.of()
            : List.of(symbols.name(machine.input(arc)));
    return new Arc<>(
        machine.source(arc), machine.target(arc), input, List.of(output), weights.get(arc));
  }

  /** Returns the states on some path from an initial state to a final one. Takes linear time. */
  public BitSet usefulStates() {
    return machine.usefulStates();
  }

  /** Tells whether some arcs form a cycle. Takes linear time. */
  public boolean isCyclic() {
    return machine.hasCycle(arc -> true);
  }

  /** Tells whether some arcs that read nothing form a cycle. Takes linear time. */
  public boolean hasEpsilonCycle() {
    return machine.hasCycle(arc -> machine.input(arc) == Machine.EPSILON);
  }

  /** Returns the same transducer with each weight converted to another semiring. Linear time. */
  public <V> Transducer<V> map(Semiring<V> target, Function<W, V> convert) {
    if (onDemand != null) {
      return computed(
          target, new OnDemand<>(onDemand.speaker(), onDemand.weights().andThen(convert)));
    }
    return TransducerCopies.mapped(this, target, convert);
  }

  /**
   * Returns the transducer that reads what this one writes, and writes what it reads: a generator
   * for an analyser. An arc that writes a string becomes a chain. Takes linear time.
   *
   * @throws ImpossibleException if it has special labels, and is no acceptor
   */
  public Transducer<W> invert() {
    return TransducerCopies.inverted(this);
  }

  /**
   * Starts a transducer with this one's states, state names and alphabet, and no weights or arcs.
   */
  public <V> Builder<V> emptyCopy(Semiring<V> target) {
    Builder<V> result = new Builder<>(target).stateNames(stateNames);
    result.machine.mention(stateCount() - 1);
    symbols().forEach(result::symbol);
    result.specialLabels = specialLabels;
    return obeysFlags ? result.obeyingFlags() : result;
  }

  /** Returns the numbers of states and arcs. */
  @Override
  public String toString() {
    return "Transducer[states=" + stateCount() + ", arcs=" + machine.arcs() + "]";
  }

  WeightedMachine<W> weighted() {
    Specials specials =
        new Specials(
            specialLabels.get(SpecialLabel.PHI),
            specialLabels.get(SpecialLabel.RHO),
            specialLabels.get(SpecialLabel.SIGMA));
    return new WeightedMachine<>(
        semiring,
        machine,
        symbols,
        weights,
        initialWeights,
        finalWeights,
        obeysFlags,
        specials,
        onDemand);
  }

  /**
   * Collects a transducer. It has each state up to the highest that is mentioned. Not safe to share
   * between threads.
   *
   * @param <W> the type of the weights
   */
  public static final class Builder<W> {
    private final Semiring<W> semiring;
    private final Machine.Builder machine = new Machine.Builder();
    private final Names symbols = new Names();
    private final List<W> weights = new ArrayList<>();
    private final Map<Integer, W> initialWeights = new TreeMap<>();
    private final Map<Integer, W> finalWeights = new TreeMap<>();
    private Map<SpecialLabel, String> specialLabels = Map.of();
    private List<String> stateNames = List.of();
    private boolean obeysFlags;
    private @Nullable OnDemand<W> onDemand;

    private Builder(Semiring<W> semiring) {
      this.semiring = semiring;
    }

    /** Returns a state above all that were mentioned so far. */
    public int newState() {
      return machine.state();
    }

    /** Sets a state's initial weight. Zero makes it not initial. */
    public Builder<W> initial(int state, W weight) {
      machine.setInitial(state, set(initialWeights, state, weight));
      return this;
    }

    /** Sets a state's final weight. Zero makes it not final. */
    public Builder<W> accepting(int state, W weight) {
      machine.setFinal(state, set(finalWeights, state, weight));
      return this;
    }

    private boolean set(Map<Integer, W> map, int state, W weight) {
      if (state < 0) {
        throw new IllegalArgumentException("states are numbered from 0: " + state);
      }
      map.compute(state, (key, old) -> weight.equals(semiring.zero()) ? null : weight);
      return map.containsKey(state);
    }

    /** Adds an arc that reads and writes at most one symbol each. The empty string stands for ε. */
    public Builder<W> arc(int source, int target, String input, String output, W weight) {
      if (source < 0 || target < 0 || input.equals(IDENTITY) != output.equals(IDENTITY)) {
        return arc(
            new Arc<>(
                source, target, List.of(input), List.of(output), weight)); // It says what is wrong.
      }
      machine
          .arc(source, target, input.isEmpty() ? Machine.EPSILON : symbols.add(input))
          .write(output.isEmpty() ? Machine.EPSILON : symbols.add(output));
      weights.add(weight);
      return this;
    }

    /**
     * Adds an arc.
     *
     * @throws IllegalArgumentException if a wildcard stands in a longer output, or {@link
     *     #IDENTITY} on one side only
     */
    public Builder<W> arc(Arc<W> arc) {
      List<String> output = arc.output();
      if (arc.input().contains(IDENTITY) != output.contains(IDENTITY)
          || (output.size() > 1 && (output.contains(IDENTITY) || output.contains(UNKNOWN)))) {
        throw new IllegalArgumentException(
            IDENTITY
                + " must stand alone on both sides of its arc, and "
                + UNKNOWN
                + " alone on its side");
      }
      machine.arc(
          arc.source(),
          arc.target(),
          arc.input().isEmpty() ? Machine.EPSILON : symbols.add(arc.input().get(0)));
      for (int i = 0; i < output.size(); i++) {
        machine.write(symbols.add(output.get(i)));
      }
      weights.add(arc.weight());
      return this;
    }

    /** Adds a symbol to the alphabet, so that wildcards do not match it even if no arc names it. */
    public Builder<W> symbol(String name) {
      symbols.add(name);
      return this;
    }

    /** Makes each symbol such as {@code @P.CASE.gen@} a flag diacritic, and no ordinary symbol. */
    public Builder<W> obeyingFlags() {
      obeysFlags = true;
      return this;
    }

    /** Names the first states, for display. */
    public Builder<W> stateNames(List<String> names) {
      stateNames = List.copyOf(names);
      machine.mention(names.size() - 1);
      return this;
    }

    /** Returns the transducer so far. Takes linear time. */
    public Transducer<W> build() {
      return new Transducer<>(this).withSpecialLabels(specialLabels);
    }
  }
}
