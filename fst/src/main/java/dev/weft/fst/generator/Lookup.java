package dev.weft.fst.generator;

import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows a generator's paths for one form at a time, depth first, and builds nothing. It gives up
 * on a form that has several spellings or takes long, which is then left to {@link GeneratorPaths}.
 * Not safe to share between threads.
 *
 * @param <W> the type of the weights
 */
public final class Lookup<W> {
  private static final int MOST_STEPS = 20_000;
  private static final int LONGEST_PATH = 500;

  private final WeightedMachine<W> generator;
  private final StoredMachine machine;
  private final ArcIndex arcs;
  private final Spelling spelling;
  private final int[] path = new int[LONGEST_PATH];
  private List<GeneratorPaths.Output<W>> found = new ArrayList<>();
  private int[] labels = {};
  private int initial;
  private int steps;

  public Lookup(WeightedMachine<W> generator, Spelling spelling) {
    this.generator = generator;
    this.spelling = spelling;
    machine = generator.machine();
    arcs = machine.byInput();
  }

  /** Tells whether each of a generator's labels stands for just itself. */
  public static boolean suits(WeightedMachine<?> generator) {
    BitSet used = generator.machine().inputSymbols();
    used.or(generator.machine().outputSymbols());
    return !generator.obeysFlags()
        && generator.specials().isEmpty()
        && used.stream()
            .mapToObj(generator.symbols()::name)
            .allMatch(symbol -> !symbol.startsWith("@_") && Accents.isComposed(symbol));
  }

  /** Returns what each path for a form writes, or null if it gives up. */
  public @Nullable List<GeneratorPaths.Output<W>> outputs(String form) {
    List<String> symbols = spelling.onlyWay(form);
    if (symbols == null) {
      return null;
    }
    labels = new int[symbols.size()];
    for (int i = 0; i < labels.length; i++) {
      labels[i] = generator.symbols().find(symbols.get(i));
      if (labels[i] < 0) {
        return List.of();
      }
    }
    found = new ArrayList<>(1);
    steps = 0;
    for (int state : machine.initials()) {
      initial = state;
      walk(state, 0, 0);
    }
    return steps > MOST_STEPS ? null : List.copyOf(found);
  }

  private void walk(int state, int read, int length) {
    steps = length == LONGEST_PATH ? MOST_STEPS + 1 : steps + 1;
    if (steps > MOST_STEPS) {
      return;
    }
    if (read == labels.length && machine.isFinal(state)) {
      add(state, length);
    }
    int end = arcs.end(state);
    int i = arcs.start(state);
    for (; i < end && arcs.label(i) == Machine.EPSILON; i++) {
      path[length] = arcs.arc(i);
      walk(machine.target(path[length]), read, length + 1);
    }
    if (read == labels.length) {
      return;
    }
    for (i = end - i > 2 ? arcs.seek(state, labels[read]) : i;
        i < end && arcs.label(i) <= labels[read];
        i++) {
      if (arcs.label(i) == labels[read]) {
        path[length] = arcs.arc(i);
        walk(machine.target(path[length]), read + 1, length + 1);
      }
    }
  }

  private void add(int last, int length) {
    Semiring<W> semiring = generator.semiring();
    W weight = generator.initialWeight(initial);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < length; i++) {
      if (!generator.isPresent(path[i])) {
        return;
      }
      weight = semiring.times(weight, generator.weight(path[i]));
      for (int place = 0; place < machine.outputLength(path[i]); place++) {
        text.append(generator.symbols().name(machine.output(path[i], place)));
      }
    }
    found.add(
        new GeneratorPaths.Output<>(
            Spelling.join(List.of(text.toString())),
            semiring.times(weight, generator.finalWeight(last))));
  }
}
