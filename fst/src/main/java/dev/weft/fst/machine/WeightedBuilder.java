package dev.weft.fst.machine;

import dev.weft.core.Semiring;
import dev.weft.core.util.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Collects a {@link WeightedMachine} by the names of its symbols. The empty name is ε.
 *
 * @param <W> the type of the weights
 */
public final class WeightedBuilder<W> {
  public final StoredMachine.Builder shape = new StoredMachine.Builder();
  private final Semiring<W> semiring;
  private final Names symbols = new Names();
  private final List<W> weights = new ArrayList<>();
  private final Map<Integer, W> initialWeights = new TreeMap<>();
  private final Map<Integer, W> finalWeights = new TreeMap<>();

  public WeightedBuilder(Semiring<W> semiring) {
    this.semiring = semiring;
  }

  /** Starts a machine whose state 0 is initial and final. */
  public static <W> WeightedBuilder<W> looping(Semiring<W> semiring) {
    return new WeightedBuilder<>(semiring).initial(0, semiring.one()).accepting(0, semiring.one());
  }

  /** Sets a state's initial weight. Zero makes it not initial. */
  public WeightedBuilder<W> initial(int state, W weight) {
    shape.setInitial(state, set(initialWeights, state, weight));
    return this;
  }

  /** Sets a state's final weight. Zero makes it not final. */
  public WeightedBuilder<W> accepting(int state, W weight) {
    shape.setFinal(state, set(finalWeights, state, weight));
    return this;
  }

  private boolean set(Map<Integer, W> map, int state, W weight) {
    if (state < 0) {
      throw new IllegalArgumentException("states are numbered from 0: " + state);
    }
    return map.compute(state, (key, old) -> weight.equals(semiring.zero()) ? null : weight) != null;
  }

  /** Adds a symbol to the alphabet, and returns its label. */
  public int symbol(String name) {
    return symbols.add(name);
  }

  private int label(String name) {
    return name.isEmpty() ? Machine.EPSILON : symbols.add(name);
  }

  /** Adds an arc of weight one. */
  public WeightedBuilder<W> arc(int source, int target, String input, String output) {
    return arc(source, target, input, output, semiring.one());
  }

  public WeightedBuilder<W> arc(int source, int target, String input, String output, W weight) {
    shape.arc(source, target, label(input)).write(label(output));
    weights.add(weight);
    return this;
  }

  /** Adds an arc that reads at most one symbol. Here the empty name is a symbol like any other. */
  public WeightedBuilder<W> arc(
      int source, int target, List<String> input, List<String> output, W weight) {
    shape.arc(source, target, input.isEmpty() ? Machine.EPSILON : symbols.add(input.get(0)));
    for (int i = 0; i < output.size(); i++) {
      shape.write(symbols.add(output.get(i)));
    }
    weights.add(weight);
    return this;
  }

  /** Returns the machine so far, with no special labels and no flags. */
  public WeightedMachine<W> build() {
    return new WeightedMachine<>(
        semiring,
        shape.build(Trace.stage(0)),
        new Names(symbols),
        List.copyOf(weights),
        Collections.unmodifiableMap(new TreeMap<>(initialWeights)),
        Collections.unmodifiableMap(new TreeMap<>(finalWeights)),
        false,
        Specials.NONE);
  }
}
