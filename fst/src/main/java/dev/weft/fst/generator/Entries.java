package dev.weft.fst.generator;

import dev.weft.core.util.Lazy;
import dev.weft.fst.machine.WeightedMachine;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The entry of a generator that each form has, where its paths cannot be listed.
 *
 * @param forms all of them
 * @param spellings by form that has a path: itself, or else a spelling with fewer {@link Capitals}
 * @param takesCapitals whether the output of such a spelling takes the form's capitals
 */
public record Entries(List<String> forms, Map<String, String> spellings, boolean takesCapitals) {
  /** Finds them. */
  public static Entries of(
      List<String> forms, WeightedMachine<?> generator, boolean takesCapitals, long maxArcs) {
    Set<String> accepted = accepted(forms, generator, maxArcs);
    Map<String, String> spellings = new LinkedHashMap<>();
    Lazy<Capitals> capitals = new Lazy<>(() -> new Capitals(generator));
    Map<String, List<String>> others = new LinkedHashMap<>();
    for (String form : forms) {
      if (accepted.contains(form) && !Forms.lacksLetters(form, generator)) {
        spellings.put(form, form);
      } else if (Capitals.occurIn(form)) {
        others.put(form, capitals.get().spellings(form));
      }
    }
    Set<String> found =
        accepted(
            others.values().stream().flatMap(List::stream).distinct().toList(), generator, maxArcs);
    others.forEach(
        (form, some) ->
            some.stream()
                .filter(found::contains)
                .findFirst()
                .ifPresent(first -> spellings.put(form, first)));
    return new Entries(forms, spellings, takesCapitals);
  }

  private static Set<String> accepted(
      List<String> forms, WeightedMachine<?> generator, long maxArcs) {
    return forms.isEmpty()
        ? Set.of()
        : new GeneratorPaths<>(forms, generator, List.of(), maxArcs)
            .accepted().stream().mapToObj(forms::get).collect(Collectors.toSet());
  }

  /** Returns the forms that have none. */
  public Stream<String> rejected() {
    return forms.stream().filter(form -> !spellings.containsKey(form));
  }
}
