package dev.weft.fst;

import com.carrotsearch.hppc.IntStack;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.ArcIndex;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;

/**
 * What a morphological generator makes of some lexical forms, as a transducer on whole words that
 * can go first in a cascade. Immutable.
 *
 * <p>Each form is split into the generator's symbols by longest match. Each path that reads it
 * becomes one arc, with the path's weight, that writes the path's output joined into words.
 *
 * @param <W> the type of the weights
 */
public final class Inflection<W> {
  private static final int MOST_PATHS_PER_FORM = 100_000;

  private final Transducer<W> generator;
  private final Names alphabet = new Names();
  private final List<Arc<W>> arcs = new ArrayList<>();
  private final List<String> rejected = new ArrayList<>();

  private Inflection(Collection<String> forms, Transducer<W> generator) {
    this.generator = generator;
    Spelling spelling = new Spelling(generator);
    Map<String, int[]> spelled = new LinkedHashMap<>();
    forms.forEach(
        form -> spelled.put(form, spelling.split(form).stream().mapToInt(alphabet::add).toArray()));
    BitSet letters = new BitSet();
    letters.set(0, alphabet.size());
    Stage stage = new Stage(0, generator.source(), alphabet, letters, List.of());
    spelled.forEach(
        (form, symbols) -> {
          Machine paths =
              Product.of(
                  Acceptors.chain(symbols).build(Trace.stage(Trace.OBSERVATION)),
                  stage.machine(),
                  Integer.MAX_VALUE);
          if (paths.states() == 0) {
            rejected.add(form);
          } else {
            addPaths(form, paths, stage);
          }
        });
  }

  /**
   * Runs a generator on each form, such as each of {@link Grammar#terminals}. After one linear pass
   * over the generator, a form costs only as much as the paths that it leads along.
   *
   * @throws ImpossibleException if a form has infinitely many paths
   * @throws LimitException if a form has more than 100,000
   */
  public static <W> Inflection<W> of(Collection<String> forms, Transducer<W> generator) {
    return new Inflection<>(forms, generator);
  }

  /** Returns the forms that the generator has no path for, in their order. */
  public List<String> rejected() {
    return Collections.unmodifiableList(rejected);
  }

  /** Returns the transducer, in which a rejected form has no arc. Takes linear time. */
  public Transducer<W> toTransducer() {
    return builder().build();
  }

  /** Returns the transducer that also copies each rejected form as it is. Takes linear time. */
  public Transducer<W> toTransducerKeepingRejected() {
    Transducer.Builder<W> result = builder();
    rejected.forEach(
        form ->
            result.arc(
                new Arc<>(
                    0,
                    0,
                    List.of(form),
                    Spelling.join(List.of(form)),
                    generator.semiring().one())));
    return result.build();
  }

  private Transducer.Builder<W> builder() {
    W one = generator.semiring().one();
    Transducer.Builder<W> result =
        Transducer.builder(generator.semiring()).initial(0, one).accepting(0, one);
    arcs.forEach(result::arc);
    return result;
  }

  /** Walks the paths depth first. The stack holds positions in the index of arcs. */
  private void addPaths(String form, Machine paths, Stage stage) {
    ArcIndex index = paths.byInput();
    int before = arcs.size();
    for (int initial : paths.initials()) {
      IntStack path = new IntStack();
      int state = initial;
      int next = index.start(state);
      while (true) {
        if (next == index.start(state) && paths.isFinal(state)) {
          arcs.add(toArc(form, paths, stage, initial, path));
        }
        if (path.size() >= paths.states()) {
          throw new ImpossibleException(
              "the generator has infinitely many outputs, or paths, for '" + form + "'");
        }
        if (arcs.size() - before > MOST_PATHS_PER_FORM) {
          throw new LimitException(
              "the generator has more than " + MOST_PATHS_PER_FORM + " paths for '" + form + "'");
        }
        if (next < index.end(state)) {
          path.push(next);
          state = paths.target(index.arc(next));
          next = index.start(state);
        } else if (path.isEmpty()) {
          break;
        } else {
          state = paths.source(index.arc(path.peek()));
          next = path.pop() + 1;
        }
      }
    }
  }

  private Arc<W> toArc(String form, Machine paths, Stage stage, int initial, IntStack path) {
    List<W> factors = new ArrayList<>();
    List<String> output = new ArrayList<>();
    int state = initial;
    paths
        .trace()
        .state(
            state,
            ofGenerator(
                q -> factors.add(Objects.requireNonNull(generator.initialWeights().get(q)))));
    for (int i = 0; i < path.size(); i++) {
      int arc = paths.byInput().arc(path.get(i));
      paths.trace().arc(arc, ofGenerator(a -> factors.add(generator.weight(stage.sourceArc(a)))));
      for (int j = 0; j < paths.outputLength(arc); j++) {
        output.add(alphabet.name(paths.output(arc, j)));
      }
      state = paths.target(arc);
    }
    if (output.contains(Transducer.UNKNOWN)) {
      throw new ImpossibleException(
          "the generator has infinitely many outputs for '"
              + form
              + "': it writes any unknown symbol");
    }
    paths
        .trace()
        .state(
            state,
            ofGenerator(q -> factors.add(Objects.requireNonNull(generator.finalWeights().get(q)))));
    W weight = factors.stream().reduce(generator.semiring().one(), generator.semiring()::times);
    return new Arc<>(0, 0, List.of(form), Spelling.join(output), weight);
  }

  private static Trace.Visitor ofGenerator(IntConsumer action) {
    return (stage, index) -> {
      if (stage != Trace.OBSERVATION) {
        action.accept(index);
      }
    };
  }
}
