package dev.weft.fst.machine;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.util.Components;
import dev.weft.core.util.Groups;
import dev.weft.core.util.Lazy;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The shape of a transducer: ints for states, arcs and symbols, and no weights. Immutable.
 *
 * <p>An arc reads one symbol or ε, and writes a string. Whoever needs weights finds them through
 * the {@link #trace}.
 */
public final class StoredMachine {
  private final int states;
  private final int[] sources;
  private final int[] targets;
  private final int[] inputs;

  /**
   * Arc a writes {@code outputs[firstOutput[a]]} up to {@code outputs[firstOutput[a + 1]]}. It is
   * empty if each arc copies one symbol, and the outputs are then the inputs.
   */
  private final int[] firstOutput;

  private final int[] outputs;
  private final int[] initialList;
  private final BitSet initials;
  private final BitSet finals;
  private final Trace trace;
  private final Lazy<ArcIndex> byInput = new Lazy<>(() -> new ArcIndex(this, this::input));
  private final Lazy<ArcIndex> byOutput = new Lazy<>(() -> new ArcIndex(this, this::output));

  private StoredMachine(
      Builder builder, int[] sources, int[] targets, int[] inputs, boolean copies, Trace trace) {
    states = builder.states;
    this.sources = sources;
    this.targets = targets;
    this.inputs = inputs;
    firstOutput = Arrays.copyOf(builder.firstOutput.buffer, copies ? 0 : sources.length + 1);
    if (!copies) {
      firstOutput[sources.length] = builder.outputs.size();
    }
    outputs = copies ? inputs : builder.outputs.toArray();
    initials = (BitSet) builder.initials.clone();
    initialList = initials.stream().toArray();
    finals = (BitSet) builder.finals.clone();
    this.trace = trace;
  }

  /** Returns the acceptor of any string of some symbols, which stands for nothing. */
  public static StoredMachine looping(int[] symbols) {
    return Builder.chain().copy(0, 0, symbols).build(Trace.NONE);
  }

  public int states() {
    return states;
  }

  public int arcs() {
    return sources.length;
  }

  public int source(int arc) {
    return sources[arc];
  }

  public int target(int arc) {
    return targets[arc];
  }

  public int input(int arc) {
    return inputs[arc];
  }

  public int outputLength(int arc) {
    return firstOutput.length == 0 ? 1 : firstOutput[arc + 1] - firstOutput[arc];
  }

  public int output(int arc, int position) {
    return outputs[firstOutput(arc) + position];
  }

  /** Returns the first symbol that an arc writes, or ε. */
  public int output(int arc) {
    return outputLength(arc) == 0 ? Machine.EPSILON : output(arc, 0);
  }

  public boolean writesStrings() {
    return IntStream.range(0, arcs()).anyMatch(arc -> outputLength(arc) > 1);
  }

  /** Returns where an arc's output starts, in the outputs of all arcs one after another. */
  int firstOutput(int arc) {
    return firstOutput.length == 0 ? arc : firstOutput[arc];
  }

  /** Returns the arc that writes a place in those. */
  int arcWriting(int place) {
    int low = 0;
    for (int high = arcs() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (firstOutput(middle) <= place) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** Returns a copy of the string that an arc writes. */
  public int[] outputs(int arc) {
    return Arrays.copyOfRange(outputs, firstOutput(arc), firstOutput(arc + 1));
  }

  /** Tells whether each arc writes just what it reads. */
  public boolean isAcceptor() {
    return firstOutput.length == 0
        || IntStream.range(0, arcs()).allMatch(a -> outputLength(a) <= 1 && output(a) == inputs[a]);
  }

  public boolean isInitial(int state) {
    return initials.get(state);
  }

  public boolean isFinal(int state) {
    return finals.get(state);
  }

  public int[] initials() {
    return initialList.clone();
  }

  public int[] finals() {
    return finals.stream().toArray();
  }

  /** Returns the symbols that some arc reads. */
  public BitSet inputSymbols() {
    return symbols(inputs);
  }

  /** Returns the symbols that some arc writes. */
  public BitSet outputSymbols() {
    return symbols(outputs);
  }

  private static BitSet symbols(int[] labels) {
    BitSet symbols = new BitSet();
    for (int label : labels) {
      if (label != Machine.EPSILON) {
        symbols.set(label);
      }
    }
    return symbols;
  }

  public Trace trace() {
    return trace;
  }

  /** Returns a {@link Part} by its place among the arcs, the states as final, and as initial. */
  public int part(int place) {
    int state = place - arcs();
    return state < 0
        ? place
        : state < states ? Part.stopping(state) : Part.starting(state - states);
  }

  /** Returns the state of the observation that a state stands for, or -1. */
  public int observedState(int state) {
    return trace.stateIn(Trace.OBSERVATION, state);
  }

  /** Returns the arcs of each state in order of input. */
  public ArcIndex byInput() {
    return byInput.get();
  }

  /** Returns the arcs of each state in order of first output. */
  public ArcIndex byOutput() {
    return (firstOutput.length == 0 ? byInput : byOutput).get();
  }

  /** Returns the strongly connected components of the graph of some arcs. */
  public Components components(IntPredicate usable) {
    return Components.of(states, arcs(), a -> usable.test(a) ? sources[a] : -1, this::target);
  }

  /** Returns the most states on a path of ε-arcs, with all those of each cycle on it. */
  public int longestRunOfEpsilons() {
    if (Arrays.stream(inputs).noneMatch(input -> input == Machine.EPSILON)) {
      return 1;
    }
    Components order = components(a -> inputs[a] == Machine.EPSILON);
    int[] after = new int[order.count()];
    Groups leaving =
        new Groups(
            after.length,
            arcs(),
            a -> inputs[a] == Machine.EPSILON ? order.componentOf(sources[a]) : -1);
    for (int c = 0; c < after.length; c++) {
      int most = 0;
      for (int i = leaving.start(c); i < leaving.end(c); i++) {
        most = Math.max(most, after[order.componentOf(targets[leaving.item(i)])]);
      }
      after[c] = most + order.start(c + 1) - order.start(c);
    }
    return Arrays.stream(after).max().orElse(0);
  }

  /** Tells whether some arcs form a cycle. */
  public boolean hasCycle(IntPredicate usable) {
    return hasCycle(usable, arc -> true);
  }

  /** Tells whether some arcs form a cycle with one of the wanted arcs on it. */
  public boolean hasCycle(IntPredicate usable, IntPredicate wanted) {
    Components parts = components(usable);
    return IntStream.range(0, arcs())
        .filter(usable.and(wanted))
        .anyMatch(a -> parts.componentOf(sources[a]) == parts.componentOf(targets[a]));
  }

  /** Returns the states from which some arcs lead to a final state. */
  public BitSet reachingFinal(IntPredicate usable) {
    return reach(finals, targets, sources, usable);
  }

  /** Returns the states on a path from an initial state to a final one. */
  public BitSet usefulStates() {
    BitSet useful = reachingFinal(arc -> true);
    useful.and(reach(initials, sources, targets, arc -> true));
    return useful;
  }

  private BitSet reach(BitSet seeds, int[] from, int[] to, IntPredicate usable) {
    return new Groups(states, from.length, a -> usable.test(a) ? from[a] : -1)
        .reach(seeds, a -> to[a]);
  }

  /** Collects a machine. It has each state up to the highest that is mentioned. */
  public static final class Builder {
    private final IntArrayList sources = new IntArrayList();
    private final IntArrayList targets = new IntArrayList();
    private final IntArrayList inputs = new IntArrayList();
    private final IntArrayList firstOutput = new IntArrayList();
    private final IntArrayList outputs = new IntArrayList();
    private final BitSet initials = new BitSet();
    private final BitSet finals = new BitSet();
    private int states;

    /** Starts a machine with the states of another, initial and final as there, and no arcs. */
    public static Builder withStatesOf(StoredMachine machine) {
      Builder builder = new Builder();
      builder.states = machine.states;
      builder.initials.or(machine.initials);
      builder.finals.or(machine.finals);
      return builder;
    }

    /**
     * Starts a machine with some states of another and room for as many arcs, and notes the new
     * number of each state by its old.
     */
    static Builder withStatesOf(StoredMachine machine, int[] kept, int[] newNumbers) {
      Builder builder = new Builder();
      for (IntArrayList list :
          List.of(builder.sources, builder.targets, builder.inputs, builder.firstOutput)) {
        list.buffer = new int[machine.arcs()];
      }
      for (int old : kept) {
        newNumbers[old] = builder.state();
        if (machine.isInitial(old) || machine.isFinal(old)) {
          builder.setInitial(newNumbers[old], machine.isInitial(old));
          builder.setFinal(newNumbers[old], machine.isFinal(old));
        }
      }
      return builder;
    }

    /** Starts an acceptor whose state i has read i symbols. A negative symbol matches nothing. */
    public static Builder chain(int... symbols) {
      Builder builder = new Builder();
      builder.setInitial(0, true);
      builder.setFinal(symbols.length, true);
      for (int i = 0; i < symbols.length; i++) {
        builder.copy(i, i + 1, symbols[i]);
      }
      return builder;
    }

    /** Adds an arc that reads and writes a symbol, unless that is negative. */
    public Builder copy(int source, int target, int symbol) {
      return symbol < 0 ? this : arc(source, target, symbol).write(symbol);
    }

    /** Adds such an arc for each of some symbols. */
    public Builder copy(int source, int target, int[] symbols) {
      for (int symbol : symbols) {
        copy(source, target, symbol);
      }
      return this;
    }

    public int arcs() {
      return sources.size();
    }

    int target(int arc) {
      return targets.get(arc);
    }

    /** Returns a new state. */
    public int state() {
      return states++;
    }

    /** Makes sure that a state exists. */
    public void mention(int state) {
      states = Math.max(states, state + 1);
    }

    public void setInitial(int state, boolean initial) {
      mention(state);
      initials.set(state, initial);
    }

    public void setFinal(int state, boolean accepting) {
      mention(state);
      finals.set(state, accepting);
    }

    /** Adds an arc that so far writes nothing. */
    public Builder arc(int source, int target, int input) {
      mention(Math.max(source, target));
      sources.add(source);
      targets.add(target);
      inputs.add(input);
      firstOutput.add(outputs.size());
      return this;
    }

    /** Makes the last arc write one more symbol, unless that is ε. */
    public Builder write(int symbol) {
      if (symbol != Machine.EPSILON) {
        outputs.add(symbol);
      }
      return this;
    }

    /** Makes the last arc also write what an arc of another machine writes. */
    public Builder write(StoredMachine machine, int arc) {
      for (int i = machine.firstOutput(arc); i < machine.firstOutput(arc + 1); i++) {
        outputs.add(machine.outputs[i]);
      }
      return this;
    }

    public StoredMachine build(Trace trace) {
      boolean copies = outputs.size() == inputs.size();
      for (int arc = 0; copies && arc < inputs.size(); arc++) {
        copies = firstOutput.buffer[arc] == arc && outputs.buffer[arc] == inputs.buffer[arc];
      }
      return new StoredMachine(
          this, sources.toArray(), targets.toArray(), inputs.toArray(), copies, trace);
    }

    /** Gives the states some arcs that each copy one symbol, and keeps those very arrays. */
    public StoredMachine copying(int[] from, int[] to, int[] symbols, Trace trace) {
      return new StoredMachine(this, from, to, symbols, true, trace);
    }
  }
}
