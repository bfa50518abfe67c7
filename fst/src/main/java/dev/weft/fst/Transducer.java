package dev.weft.fst;

import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.cascade.Component;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Specials;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.repairs.SpeakerComponent;
import dev.weft.fst.speaker.Speaker;
import dev.weft.fst.spelling.Characters;
import java.util.AbstractList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;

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
  public static final String IDENTITY = WeightedMachine.IDENTITY;

  /**
   * Reads or writes any symbol that is not among {@link #symbols}; on both sides, two different
   * ones. Where nothing later says which symbol is written, the output shows this name.
   */
  public static final String UNKNOWN = WeightedMachine.UNKNOWN;

  private final Component<W> component;
  private final WeightedMachine<W> weighted;
  private final StoredMachine machine;
  private final List<String> stateNames;
  private final LabelIds labelIds;
  private final Convention convention;

  Transducer(WeightedMachine<W> weighted, List<String> stateNames) {
    this(new Component.Stored<>(weighted), stateNames, LabelIds.NONE, Convention.PATHS);
  }

  private Transducer(
      Component<W> component, List<String> stateNames, LabelIds labelIds, Convention convention) {
    this.labelIds = labelIds;
    this.convention = convention;
    this.component = component;
    weighted = component.machine();
    this.stateNames = stateNames;
    machine = weighted.machine();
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
    return new Transducer<>(
        SpeakerComponent.of(speaker), List.of(), LabelIds.NONE, Convention.PATHS);
  }

  /** Returns it as it is to stand after some model. */
  Transducer<W> after(Supplier<Composition<W>> model) {
    return component instanceof SpeakerComponent<W> computed && computed.speaker().hasSlipsOfModel()
        ? new Transducer<>(
            computed.with(LikelySlips.set(computed.speaker(), model.get())),
            stateNames,
            labelIds,
            convention)
        : this;
  }

  /** Returns the speaker that it is computed from, if any. */
  public Optional<Speaker> speaker() {
    return component instanceof SpeakerComponent<W> computed
        ? Optional.of(computed.speaker())
        : Optional.empty();
  }

  /** Returns the semiring of the weights. */
  public Semiring<W> semiring() {
    return weighted.semiring();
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
    return weighted.initialWeights();
  }

  /** Returns the final states in order, with their weights. */
  public Map<Integer, W> finalWeights() {
    return weighted.finalWeights();
  }

  /** Returns the alphabet: each symbol on either side of an arc, and any declared besides. */
  public List<String> symbols() {
    return weighted.symbols().all();
  }

  /**
   * Tells whether it has flag diacritics that are obeyed as in HFST and foma: each is ε, and one on
   * the input side may stop the path. They are enforced only along the paths that a question uses.
   */
  public boolean obeysFlags() {
    return weighted.obeysFlags();
  }

  /**
   * Returns those of its symbols that are special labels. Such arcs are followed only where a
   * question leads.
   */
  public Map<SpecialLabel, String> specialLabels() {
    Specials specials = weighted.specials();
    Map<SpecialLabel, String> labels = new EnumMap<>(SpecialLabel.class);
    labels.compute(SpecialLabel.PHI, (kind, none) -> specials.phi());
    labels.compute(SpecialLabel.RHO, (kind, none) -> specials.rho());
    labels.compute(SpecialLabel.SIGMA, (kind, none) -> specials.sigma());
    return Collections.unmodifiableMap(labels);
  }

  /**
   * Returns the same transducer with these special labels, as far as they are in its alphabet.
   * Takes linear time.
   *
   * @throws IllegalArgumentException if a state has two φ-arcs, or some form a cycle; or if two
   *     labels are the same, or one is a wildcard or a flag
   */
  public Transducer<W> withSpecialLabels(Map<SpecialLabel, String> labels) {
    Map<SpecialLabel, String> known = new TreeMap<>(labels);
    known.values().removeIf(label -> weighted.symbols().find(label) < 0);
    Specials specials =
        new Specials(
            known.get(SpecialLabel.PHI),
            known.get(SpecialLabel.RHO),
            known.get(SpecialLabel.SIGMA));
    specials.check(weighted, this::stateName);
    return specials.equals(weighted.specials())
        ? this
        : with(stored().with(obeysFlags(), specials));
  }

  Transducer<W> with(WeightedMachine<W> arcs) {
    return new Transducer<>(new Component.Stored<>(arcs), stateNames, labelIds, convention);
  }

  /** Returns the integers that its file had for its symbols. */
  public LabelIds labelIds() {
    return labelIds;
  }

  /** Returns the same transducer, to be written with other integers for its symbols. */
  public Transducer<W> withLabelIds(LabelIds ids) {
    return new Transducer<>(component, stateNames, ids, convention);
  }

  /** Returns how it is read as a generator. */
  public Convention convention() {
    return convention;
  }

  /** Returns the same transducer, to be read in another way as a generator. */
  public Transducer<W> withConvention(Convention other) {
    return new Transducer<>(component, stateNames, labelIds, other);
  }

  /** Returns its listed arcs, for work that cannot take a computed channel. */
  WeightedMachine<W> stored() {
    if (!(component instanceof Component.Stored<W>)) {
      throw new ImpossibleException(
          "a speaker's channel is computed on demand from its rates, and has no list of arcs");
    }
    return weighted;
  }

  /**
   * Returns the arcs in the order they were added, as a view that makes each arc on demand.
   *
   * @throws ImpossibleException if it is computed from a {@link #speaker}
   */
  public List<Arc<W>> arcs() {
    int count = stored().machine().arcs();
    return new AbstractList<>() {
      @Override
      public Arc<W> get(int index) {
        return arc(index);
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  private Arc<W> arc(int arc) {
    return new Arc<>(
        machine.source(arc),
        machine.target(arc),
        weighted.names(machine.input(arc)),
        weighted.names(machine.outputs(arc)),
        weighted.weight(arc));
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
    return new Transducer<>(component.map(target, convert), stateNames, labelIds, convention);
  }

  /**
   * Returns the transducer that reads what this one writes, and writes what it reads: a generator
   * for an analyser. An arc that writes a string becomes a chain. Takes linear time.
   *
   * @throws ImpossibleException if it has special labels, and is no acceptor
   */
  public Transducer<W> invert() {
    return new Transducer<>(
        new Component.Stored<>(stored().inverted()),
        stateNames,
        new LabelIds(labelIds.kind(), labelIds.output(), labelIds.input()),
        convention);
  }

  /**
   * Starts a transducer with this one's states, state names and alphabet, and no weights or arcs.
   */
  public <V> Builder<V> emptyCopy(Semiring<V> target) {
    Builder<V> result = new Builder<>(target).stateNames(stateNames);
    result.parts.shape.mention(stateCount() - 1);
    symbols().forEach(result::symbol);
    result.specialLabels = specialLabels();
    result.labelIds = labelIds;
    result.convention = convention;
    return obeysFlags() ? result.obeyingFlags() : result;
  }

  /** Returns the numbers of states and arcs. */
  @Override
  public String toString() {
    return "Transducer[states=" + stateCount() + ", arcs=" + machine.arcs() + "]";
  }

  Component<W> component() {
    return component;
  }

  /**
   * Collects a transducer. It has each state up to the highest that is mentioned. Not safe to share
   * between threads.
   *
   * @param <W> the type of the weights
   */
  public static final class Builder<W> {
    private final WeightedBuilder<W> parts;
    private Map<SpecialLabel, String> specialLabels = Map.of();
    private List<String> stateNames = List.of();
    private LabelIds labelIds = LabelIds.NONE;
    private Convention convention = Convention.PATHS;
    private boolean obeysFlags;

    private Builder(Semiring<W> semiring) {
      parts = new WeightedBuilder<>(semiring);
    }

    /** Returns a state above all that were mentioned so far. */
    public int newState() {
      return parts.shape.state();
    }

    /** Sets a state's initial weight. Zero makes it not initial. */
    public Builder<W> initial(int state, W weight) {
      parts.initial(state, weight);
      return this;
    }

    /** Sets a state's final weight. Zero makes it not final. */
    public Builder<W> accepting(int state, W weight) {
      parts.accepting(state, weight);
      return this;
    }

    /** Adds an arc that reads and writes at most one symbol each. The empty string stands for ε. */
    public Builder<W> arc(int source, int target, String input, String output, W weight) {
      if (source < 0 || target < 0 || input.equals(IDENTITY) != output.equals(IDENTITY)) {
        return arc(
            new Arc<>(
                source, target, List.of(input), List.of(output), weight)); // It says what is wrong.
      }
      parts.arc(source, target, input, output, weight);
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
      parts.arc(arc.source(), arc.target(), arc.input(), output, arc.weight());
      return this;
    }

    /** Adds a symbol to the alphabet, so that wildcards do not match it even if no arc names it. */
    public Builder<W> symbol(String name) {
      parts.symbol(name);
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
      parts.shape.mention(names.size() - 1);
      return this;
    }

    /** Returns the transducer so far. Takes linear time. */
    public Transducer<W> build() {
      return new Transducer<>(
              new Component.Stored<>(parts.build().with(obeysFlags, Specials.NONE)),
              stateNames,
              labelIds,
              convention)
          .withSpecialLabels(specialLabels);
    }
  }
}
