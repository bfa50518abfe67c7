package dev.weft.fst.cascade;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Names;
import dev.weft.core.util.PairIds;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The paths of a generator that read some forms. The forms make one trie, which is composed with
 * the generator and trimmed, so a walk of the result meets no dead end.
 *
 * @param <W> the type of the weights
 */
public final class GeneratorPaths<W> {
  private static final int MOST_PER_FORM = 100_000;

  private final List<String> forms;
  private final WeightedMachine<W> generator;
  private final Names alphabet = new Names();

  /** By state of the trie: the form that ends there. */
  private final IntIntHashMap formEnding = new IntIntHashMap();

  private final Stage stage;
  private final Machine paths;
  private final List<List<Output<W>>> found = new ArrayList<>();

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
    W weight;
    int nextArc;

    Step(int state, int written, W weight) {
      this.state = state;
      this.written = written;
      this.weight = weight;
      nextArc = paths.byInput().start(state);
    }

    void multiply(int part, Supplier<@Nullable W> factor) {
      if (part != Trace.OBSERVATION) {
        weight = generator.semiring().times(weight, Objects.requireNonNull(factor.get()));
      }
    }
  }

  public GeneratorPaths(List<String> forms, WeightedMachine<W> generator, long maxArcs) {
    this.forms = forms;
    this.generator = generator;
    Machine trie = trie(new Spelling(generator));
    BitSet letters = new BitSet();
    letters.set(0, alphabet.size());
    stage = new Stage(0, generator, alphabet, letters, List.of());
    paths = Product.of(trie, stage.machine(), maxArcs);
  }

  /**
   * Two forms that differ only in how their accents are encoded are spelled alike, and get a copy.
   */
  private Machine trie(Spelling spelling) {
    Machine.Builder trie = new Machine.Builder();
    trie.setInitial(trie.state(), true);
    PairIds children = new PairIds(1);
    IntArrayList childStates = new IntArrayList();
    for (String form : forms) {
      int state = 0;
      for (String symbol : spelling.split(form)) {
        int label = alphabet.add(symbol);
        int child = children.id(state, label);
        if (child == childStates.size()) {
          childStates.add(trie.state());
          Acceptors.copy(trie, state, childStates.get(child), label);
        }
        state = childStates.get(child);
      }
      if (formEnding.containsKey(state)) {
        int twin = trie.state();
        trie.arc(state, twin, Machine.EPSILON);
        state = twin;
      }
      trie.setFinal(state, true);
      formEnding.put(state, found.size());
      found.add(new ArrayList<>(1));
    }
    return trie.build(Trace.stage(Trace.OBSERVATION));
  }

  /** Returns, for each form, the output of each of its paths. Call it once. */
  public List<List<Output<W>>> outputsByForm() {
    for (int initial : paths.initials()) {
      Step first = new Step(initial, 0, generator.semiring().one());
      paths
          .trace()
          .state(
              initial, (part, q) -> first.multiply(part, () -> generator.initialWeights().get(q)));
      walk(first);
    }
    return found;
  }

  private void walk(Step first) {
    Deque<Step> path = new ArrayDeque<>();
    boolean[] onPath = new boolean[paths.states()];
    IntArrayList output = new IntArrayList();
    ArcIndex index = paths.byInput();
    for (Step next = first; next != null; next = advance(path, onPath, output, index)) {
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
        accept(new Step(next.state, next.written, next.weight), output);
      }
    }
  }

  /** Takes the next arc that is left, backing up as far as need be. */
  private @Nullable Step advance(
      Deque<Step> path, boolean[] onPath, IntArrayList output, ArcIndex index) {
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
    Step next = new Step(paths.target(arc), output.size(), last.weight);
    paths
        .trace()
        .arc(arc, (part, a) -> next.multiply(part, () -> generator.weight(stage.sourceArc(a))));
    return next;
  }

  private int formAt(int finalState) {
    int[] form = new int[1];
    paths
        .trace()
        .state(
            finalState,
            (part, q) -> form[0] = part == Trace.OBSERVATION ? formEnding.get(q) : form[0]);
    return form[0];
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
    return forms.get(formAt(open.element()));
  }

  private void accept(Step end, IntArrayList output) {
    int form = formAt(end.state);
    List<String> symbols = new ArrayList<>(output.size());
    for (int i = 0; i < output.size(); i++) {
      symbols.add(alphabet.name(output.get(i)));
    }
    if (symbols.contains(Stage.UNKNOWN)) {
      throw new ImpossibleException(
          "the generator has infinitely many outputs for '"
              + forms.get(form)
              + "': it writes any unknown symbol");
    }
    if (found.get(form).size() == MOST_PER_FORM) {
      throw new LimitException(
          "the generator has more than " + MOST_PER_FORM + " paths for '" + forms.get(form) + "'");
    }
    paths
        .trace()
        .state(end.state, (part, q) -> end.multiply(part, () -> generator.finalWeights().get(q)));
    found.get(form).add(new Output<>(Spelling.join(symbols), end.weight));
  }
}
