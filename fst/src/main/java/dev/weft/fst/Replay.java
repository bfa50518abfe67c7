package dev.weft.fst;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.fst.cascade.Cascade;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Steps;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * The rules and arcs of one analysis, collected from its {@link Steps}.
 *
 * @param <W> the type of the weights
 */
final class Replay<W> implements Steps {
  /** The rules, in the order of a leftmost derivation. */
  final IntArrayList rules = new IntArrayList();

  /** The words along the path of an observed lattice. */
  final List<String> latticeWords = new ArrayList<>();

  final IntArrayList latticeArcs = new IntArrayList();
  W latticeWeight;

  private final Cascade<W> cascade;
  private final Semiring<W> semiring;
  private final IntArrayList[] arcs;
  private final int[] starts;

  Replay(Cascade<W> cascade, Consumer<Steps> replay) {
    this.cascade = cascade;
    semiring = cascade.grammar().semiring();
    latticeWeight = semiring.one();
    arcs = new IntArrayList[cascade.stageCount()];
    Arrays.setAll(arcs, stage -> new IntArrayList());
    starts = new int[arcs.length];
    replay.accept(this);
  }

  @Override
  public void rule(int rule) {
    rules.add(rule);
  }

  @Override
  public void arc(int stage, int arc) {
    if (stage >= 0) {
      arcs[stage].add(arc);
    } else if (stage == Trace.LATTICE) {
      WeightedMachine<W> lattice = cascade.transducerAt(stage);
      latticeArcs.add(arc);
      latticeWeight = semiring.times(latticeWeight, cascade.weight(stage, arc));
      if (arc < lattice.machine().arcs() && lattice.machine().input(arc) != Machine.EPSILON) {
        latticeWords.add(Accents.composed(lattice.symbols().name(lattice.machine().input(arc))));
      }
    }
  }

  @Override
  public void enter(int stage, int state) {
    if (stage >= 0) {
      starts[stage] = state;
    } else if (stage == Trace.LATTICE) {
      latticeWeight =
          semiring.times(latticeWeight, cascade.transducerAt(stage).initialWeight(state));
    }
  }

  @Override
  public void leave(int stage, int state) {
    if (stage == Trace.LATTICE) {
      latticeWeight = semiring.times(latticeWeight, cascade.transducerAt(stage).finalWeight(state));
    }
  }

  /** Returns the words that the grammar says, after any stand-ins. */
  List<String> meant() {
    if (cascade.firstAfterMeant() > 0) {
      return written(0);
    }
    return names(Arrays.stream(arcs[0].toArray()).map(cascade.stage(0).machine()::input).toArray());
  }

  /** Returns the symbols that a stage writes. */
  List<String> written(int stage) {
    return names(symbols(stage));
  }

  private int[] symbols(int stage) {
    int[] inputs = inputs(stage);
    IntArrayList symbols = new IntArrayList(inputs.length);
    for (int i = 0; i < inputs.length; i++) {
      symbols.add(cascade.stage(stage).output(arcs[stage].get(i), inputs[i]));
    }
    return symbols.toArray();
  }

  /**
   * Returns what each arc of a stage's path reads. An open arc reads what the stage before wrote.
   */
  private int[] inputs(int stage) {
    int[] inputs = arcs[stage].toArray();
    int[] arriving = cascade.stage(stage).hasOpenArcs() ? symbols(stage - 1) : null;
    for (int i = 0, read = 0; i < inputs.length; i++) {
      inputs[i] = cascade.stage(stage).machine().input(inputs[i]);
      if (arriving != null && inputs[i] != Machine.EPSILON) {
        inputs[i] = arriving[read++];
      }
    }
    return inputs;
  }

  private List<String> names(int... symbols) {
    List<String> names = new ArrayList<>(symbols.length);
    for (int symbol : symbols) {
      if (symbol != Machine.EPSILON) {
        names.add(cascade.alphabet().name(symbol));
      }
    }
    return Collections.unmodifiableList(names);
  }

  TransducerPath<W> path(int stage) {
    WeightedMachine<W> transducer = cascade.transducerAt(stage);
    List<Arc<W>> taken = new ArrayList<>();
    List<Integer> indexes = new ArrayList<>();
    int[] inputs = inputs(stage);
    int state = starts[stage];
    W weight = transducer.initialWeight(state);
    for (int i = 0; i < inputs.length; i++) {
      int index = cascade.stage(stage).sourceArc(arcs[stage].get(i));
      int target = transducer.machine().target(index);
      List<String> output = names(cascade.stage(stage).output(arcs[stage].get(i), inputs[i]));
      indexes.add(index);
      taken.add(new Arc<>(state, target, names(inputs[i]), output, transducer.weight(index)));
      weight = semiring.times(weight, transducer.weight(index));
      state = target;
    }
    weight = semiring.times(weight, transducer.finalWeight(state));
    return new TransducerPath<>(starts[stage], List.copyOf(taken), List.copyOf(indexes), weight);
  }
}
