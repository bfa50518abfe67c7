package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.core.util.Accents;
import dev.weft.fst.generator.GeneratorPaths;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a morphological generator makes of some lexical forms, as a transducer on whole words that
 * can go first in a cascade. Immutable.
 *
 * <p>Each form is split into the generator's symbols by longest match, in each canonically
 * equivalent way. Each path that reads it becomes one arc, with the path's weight, that writes the
 * path's output joined into words. {@link Generator} also takes forms whose paths cannot be listed.
 *
 * @param <W> the type of the weights
 */
public final class Inflection<W> {

  private final Semiring<W> semiring;
  private final List<Arc<W>> arcs = new ArrayList<>();
  private final List<String> rejected;

  Inflection(Collection<String> forms, GeneratorPaths<W> paths) {
    semiring = paths.paths.semiring();
    List<List<GeneratorPaths.Output<W>>> byForm = paths.outputs();
    for (int i = 0; i < byForm.size(); i++) {
      List<String> form = List.of(paths.forms.get(i));
      byForm
          .get(i)
          .forEach(output -> arcs.add(new Arc<>(0, 0, form, output.words(), output.weight())));
    }
    rejected = rejected(forms, paths);
  }

  static <W> GeneratorPaths<W> paths(
      Collection<String> forms, Transducer<W> generator, List<String> named) {
    if (generator.speaker().isPresent()) {
      throw new ImpossibleException("a speaker's channel cannot be a generator");
    }
    return new GeneratorPaths<>(
        distinct(forms), generator.weighted(), named, Composition.DEFAULT_MAX_RULES);
  }

  /** An arc reads each encoding of its form, so only the first of them gets one. */
  private static List<String> distinct(Collection<String> forms) {
    Set<String> seen = new HashSet<>();
    return forms.stream().filter(form -> seen.add(Accents.composed(form))).toList();
  }

  static List<String> rejected(Collection<String> forms, GeneratorPaths<?> paths) {
    BitSet lost = paths.accepted();
    lost.flip(0, paths.forms.size());
    Set<String> names =
        lost.stream().mapToObj(paths.forms::get).map(Accents::composed).collect(Collectors.toSet());
    return forms.stream()
        .filter(form -> names.contains(Accents.composed(form)))
        .distinct()
        .toList();
  }

  /**
   * Runs a generator on each form, such as each of {@link Grammar#terminals}. After one linear pass
   * over the generator, a form costs only as much as the paths that it leads along.
   *
   * @throws ImpossibleException if a form has infinitely many paths
   * @throws LimitException if a form has more than 100,000
   */
  public static <W> Inflection<W> of(Collection<String> forms, Transducer<W> generator) {
    return new Inflection<>(forms, paths(forms, generator, List.of()));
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
    distinct(rejected)
        .forEach(
            form ->
                result.arc(
                    new Arc<>(0, 0, List.of(form), Spelling.join(List.of(form)), semiring.one())));
    return result.build();
  }

  private Transducer.Builder<W> builder() {
    W one = semiring.one();
    Transducer.Builder<W> result = Transducer.builder(semiring).initial(0, one).accepting(0, one);
    arcs.forEach(result::arc);
    return result;
  }
}
