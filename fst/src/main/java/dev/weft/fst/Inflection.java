package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.util.Background;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.generator.Forms;
import dev.weft.fst.generator.GeneratorPaths;
import dev.weft.fst.generator.Lookup;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a morphological generator makes of some lexical forms, as a transducer on whole words that
 * can go first in a cascade. Immutable.
 *
 * <p>Each form is split into the generator's symbols by longest match, in each canonically
 * equivalent way. Each path that reads it becomes one arc, with the path's weight, that writes the
 * path's output joined into words. {@link Generator} also takes forms whose paths cannot be listed.
 *
 * <p>GARBAGE and a class of unseen words also stand for each of their words that the generator
 * lists, unless it has a cycle, a wildcard or more than 500,000 paths. Their other words have the
 * paths of the class's name, and so are mostly rejected.
 *
 * @param <W> the type of the weights
 */
public final class Inflection<W> {

  private static final int MANY_FORMS = 5000;

  private final Semiring<W> semiring;
  private final List<String> forms;

  /** By form: what each of its paths writes. */
  private final List<List<GeneratorPaths.Output<W>>> outputs;

  /** The forms without a path. A class among them is not rejected if one of its words has any. */
  private final List<String> pathless;

  private final List<String> rejected;

  /** Looks up the forms that it can, on two threads, and composes the others with the generator. */
  private Inflection(Collection<String> all, WeightedMachine<W> generator) {
    semiring = generator.semiring();
    List<String> own = Forms.of(all);
    Map<String, String> unseen = Forms.unseen(own, generator);
    forms = unseen.isEmpty() ? own : Stream.concat(own.stream(), unseen.keySet().stream()).toList();
    outputs = new ArrayList<>(Collections.nCopies(forms.size(), List.of()));
    List<Integer> left = new ArrayList<>();
    if (Lookup.suits(generator)) {
      Spelling spelling = new Spelling(generator);
      int half = forms.size() / 2;
      Background<List<Integer>> later =
          new Background<>(
              forms.size() > MANY_FORMS,
              () -> lookUp(new Lookup<>(generator, spelling), half, forms.size()));
      left.addAll(lookUp(new Lookup<>(generator, spelling), 0, half));
      left.addAll(later.get());
    } else {
      IntStream.range(0, forms.size()).forEach(left::add);
    }
    if (!left.isEmpty()) {
      List<List<GeneratorPaths.Output<W>>> rest =
          new GeneratorPaths<>(
                  left.stream().map(forms::get).toList(),
                  generator,
                  List.of(),
                  Composition.DEFAULT_MAX_RULES)
              .outputs();
      IntStream.range(0, left.size()).forEach(i -> outputs.set(left.get(i), rest.get(i)));
    }
    pathless =
        IntStream.range(0, own.size())
            .filter(i -> outputs.get(i).isEmpty())
            .mapToObj(own::get)
            .toList();
    Set<String> withWords =
        IntStream.range(own.size(), forms.size())
            .filter(i -> !outputs.get(i).isEmpty())
            .mapToObj(i -> unseen.get(forms.get(i)))
            .collect(Collectors.toSet());
    rejected = Forms.terminals(all, pathless.stream().filter(form -> !withWords.contains(form)));
  }

  /** Returns the places of the forms that it gave up on. */
  private List<Integer> lookUp(Lookup<W> lookup, int from, int to) {
    List<Integer> left = new ArrayList<>();
    for (int i = from; i < to; i++) {
      Interrupts.check();
      List<GeneratorPaths.Output<W>> found = lookup.outputs(forms.get(i));
      if (found == null) {
        left.add(i);
      } else {
        outputs.set(i, found);
      }
    }
    return left;
  }

  static <W> GeneratorPaths<W> paths(
      Collection<String> forms, Transducer<W> generator, List<String> named) {
    return new GeneratorPaths<>(
        Forms.of(forms), withArcs(generator), named, Composition.DEFAULT_MAX_RULES);
  }

  private static <W> WeightedMachine<W> withArcs(Transducer<W> generator) {
    if (generator.speaker().isPresent()) {
      throw new ImpossibleException("a speaker's channel cannot be a generator");
    }
    return generator.weighted();
  }

  static List<String> rejected(Collection<String> forms, GeneratorPaths<?> paths) {
    BitSet lost = paths.accepted();
    lost.flip(0, paths.forms.size());
    return Forms.terminals(forms, lost.stream().mapToObj(paths.forms::get));
  }

  /**
   * Runs a generator on each form, such as each of {@link Grammar#terminals}. After one linear pass
   * over the generator, a form costs only as much as the paths that it leads along.
   *
   * @throws ImpossibleException if a form has infinitely many paths
   * @throws LimitException if a form has more than 100,000
   */
  public static <W> Inflection<W> of(Collection<String> forms, Transducer<W> generator) {
    return new Inflection<>(forms, withArcs(generator));
  }

  /** Returns the forms that the generator has no path for, in their order. */
  public List<String> rejected() {
    return rejected;
  }

  /** Returns the transducer, in which a rejected form has no arc. Takes linear time. */
  public Transducer<W> toTransducer() {
    return builder().build();
  }

  /** Returns the transducer that also copies each rejected form as it is. Takes linear time. */
  public Transducer<W> toTransducerKeepingRejected() {
    Transducer.Builder<W> result = builder();
    pathless.forEach(
        form ->
            result.arc(
                new Arc<>(0, 0, List.of(form), Spelling.join(List.of(form)), semiring.one())));
    return result.build();
  }

  private Transducer.Builder<W> builder() {
    W one = semiring.one();
    Transducer.Builder<W> result = Transducer.builder(semiring).initial(0, one).accepting(0, one);
    for (int i = 0; i < forms.size(); i++) {
      for (GeneratorPaths.Output<W> output : outputs.get(i)) {
        result.arc(new Arc<>(0, 0, List.of(forms.get(i)), output.words(), output.weight()));
      }
    }
    return result;
  }
}
