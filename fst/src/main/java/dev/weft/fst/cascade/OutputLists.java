package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Stage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lists what each path of a generator writes, by a depth-first walk.
 *
 * @param <W> the type of the weights
 */
public final class OutputLists<W> {
  private static final int MOST_PER_FORM = 100_000;

  private final GeneratorPaths<W> generator;
  private final Machine paths;
  private final List<List<Output<W>>> found = new ArrayList<>();
  private final Deque<Step> path = new ArrayDeque<>();
  private final IntArrayList output = new IntArrayList();
  private final boolean[] onPath;

  /**
   * What one path writes, and weighs.
   *
   * @param <W> the type of the weight
   */
  public record Output<W>(List<String> words, W weight) {}

  /** One state on the path being walked, and the weight and the length of output up to it. */
  private final class Step {
    final int state;
    final int written;
    final W weight;
    int nextArc;

    Step(int state, int written, W weight) {
      this.state = state;
      this.written = written;
      this.weight = weight;
      nextArc = paths.byInput().start(state);
    }
  }

  private OutputLists(GeneratorPaths<W> generator) {
    this.generator = generator;
    paths = generator.paths;
    onPath = new boolean[paths.states()];
    generator.forms.forEach(form -> found.add(new ArrayList<>(1)));
  }

  /**
   * Returns, for each form, the output of each of its paths.
   *
   * @throws ImpossibleException if a form has infinitely many paths
   * @throws LimitException if a form has more than 100,000
   */
  public static <W> List<List<Output<W>>> of(GeneratorPaths<W> generator) {
    OutputLists<W> lists = new OutputLists<>(generator);
    Arrays.stream(generator.paths.initials()).forEach(lists::walk);
    return lists.found;
  }

  private void walk(int initial) {
    output.clear();
    for (Step next = new Step(initial, 0, generator.initialWeight(initial));
        next != null;
        next = advance()) {
      Interrupts.check();
      if (onPath[next.state]) {
        throw new ImpossibleException(
            "the generator has infinitely many outputs, or paths, for '"
                + formAfter(next.state)
                + "'");
      }
      onPath[next.state] = true;
      path.push(next);
      if (paths.isFinal(next.state)) {
        accept(next);
      }
    }
  }

  /** Takes the next arc that is left, backing up as far as need be. */
  private @Nullable Step advance() {
    ArcIndex index = paths.byInput();
    while (!path.isEmpty() && path.element().nextArc == index.end(path.element().state)) {
      onPath[path.pop().state] = false;
    }
    if (path.isEmpty()) {
      return null;
    }
    Step last = path.element();
    int arc = index.arc(last.nextArc++);
    output.resize(last.written);
    output.add(paths.outputs(arc));
    return new Step(
        paths.target(arc),
        output.size(),
        generator.semiring.times(last.weight, generator.weight(arc)));
  }

  /** Returns some form whose paths go through a state. */
  private String formAfter(int state) {
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> open = new ArrayDeque<>(List.of(state));
    while (!paths.isFinal(open.element())) {
      int from = open.remove();
      IntStream.range(paths.byInput().start(from), paths.byInput().end(from))
          .map(i -> paths.target(paths.byInput().arc(i)))
          .filter(seen::add)
          .forEach(open::add);
    }
    return generator.forms.get(generator.formAt(open.element()));
  }

  private void accept(Step end) {
    int form = generator.formAt(end.state);
    List<String> symbols = new ArrayList<>(output.size());
    for (int i = 0; i < output.size(); i++) {
      symbols.add(generator.alphabet.name(output.get(i)));
    }
    if (symbols.contains(Stage.UNKNOWN)) {
      throw new ImpossibleException(
          "the generator has infinitely many outputs for '"
              + generator.forms.get(form)
              + "': it writes any unknown symbol");
    }
    if (found.get(form).size() == MOST_PER_FORM) {
      throw new LimitException(
          "the generator has more than "
              + MOST_PER_FORM
              + " paths for '"
              + generator.forms.get(form)
              + "'");
    }
    W weight = generator.semiring.times(end.weight, generator.finalWeight(end.state));
    found.get(form).add(new Output<>(Spelling.join(symbols), weight));
  }
}
