package dev.weft.fst.generator;

import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Semiring;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.Collection;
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
 * path's output joined into words, but see {@link FormLists}. A capital may match a small letter,
 * as in {@code lt-proc -g}.
 *
 * <p>GARBAGE and a class of unseen words also stand for each of their words that the generator
 * lists, unless it has a cycle, a wildcard or more than 500,000 paths. Their other words are
 * rejected, unless it has an entry for the class's name.
 *
 * @param <W> the type of the weights
 */
public final class ListedForms<W> {

  private final Semiring<W> semiring;
  private final List<String> forms;

  /** By form: what each of its paths writes. */
  private final List<List<GeneratorPaths.Output<W>>> outputs;

  /** The forms without a path. A class among them is not rejected if one of its words has any. */
  private final List<String> pathless;

  private final List<String> rejected;

  /**
   * Runs a generator on each form. After one linear pass over the generator, a form costs only as
   * much as the paths that it leads along.
   *
   * @throws ImpossibleException if a form has infinitely many paths
   * @throws LimitException if a form has more than 100,000
   */
  public ListedForms(Collection<String> all, WeightedMachine<W> generator, FormLists<W> lookup) {
    semiring = generator.semiring();
    List<String> own = Forms.of(all);
    Map<String, String> unseen = Forms.unseen(own, generator);
    forms = unseen.isEmpty() ? own : Stream.concat(own.stream(), unseen.keySet().stream()).toList();
    outputs = lookup.of(forms);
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

  /** Returns the forms that the generator has no path for, in their order. */
  public List<String> rejected() {
    return rejected;
  }

  /** Returns the transducer, which copies each rejected form or else has no arc for it. */
  public WeightedMachine<W> machine(boolean keepsRejected) {
    WeightedBuilder<W> result = WeightedBuilder.looping(semiring);
    for (int i = 0; i < forms.size(); i++) {
      for (GeneratorPaths.Output<W> output : outputs.get(i)) {
        result.arc(0, 0, List.of(forms.get(i)), output.words(), output.weight());
      }
    }
    for (String form : keepsRejected ? pathless : List.<String>of()) {
      result.arc(0, 0, List.of(form), Spelling.join(List.of(form)), semiring.one());
    }
    return result.build();
  }
}
