package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.fst.cascade.GeneratorPaths;
import dev.weft.fst.cascade.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;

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

  private final Semiring<W> semiring;
  private final List<Arc<W>> arcs = new ArrayList<>();
  private final List<String> rejected = new ArrayList<>();

  private Inflection(Collection<String> forms, Transducer<W> generator) {
    semiring = generator.semiring();
    List<String> distinct = List.copyOf(new LinkedHashSet<>(forms));
    List<List<GeneratorPaths.Output<W>>> byForm =
        new GeneratorPaths<>(distinct, generator.weighted(), Composition.DEFAULT_MAX_RULES)
            .outputsByForm();
    for (int i = 0; i < distinct.size(); i++) {
      List<String> form = List.of(distinct.get(i));
      byForm
          .get(i)
          .forEach(output -> arcs.add(new Arc<>(0, 0, form, output.words(), output.weight())));
      if (byForm.get(i).isEmpty()) {
        rejected.add(distinct.get(i));
      }
    }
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
