package dev.weft.fst.generator;

import dev.weft.core.util.Interrupts;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Names;
import dev.weft.fst.generator.GeneratorPaths.Output;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ForkJoinTask;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Lists what a generator makes of each of some forms.
 *
 * @param <W> the type of the weights
 */
public final class FormLists<W> {
  private static final int MANY_FORMS = 5000;

  private final WeightedMachine<W> generator;
  private final boolean asLtProc;
  private final boolean takesCapitals;
  private final long maxArcs;
  private final Lazy<Capitals> capitals;

  /** How forms are split for a {@link Lookup}, if the generator suits one. */
  private final Lazy<Optional<Spelling>> splitting;

  /**
   * Prepares for any number of lookups, from any threads.
   *
   * @param asLtProc whether a capital always matches a small letter too, and each output counts
   *     once, with its best weight. Otherwise that happens only for a form that has no path as it
   *     is written, and each path counts.
   * @param takesCapitals whether an output takes the capitals of a form that matched small letters
   */
  public FormLists(
      WeightedMachine<W> generator, boolean asLtProc, boolean takesCapitals, long maxArcs) {
    this.generator = generator;
    this.asLtProc = asLtProc;
    this.takesCapitals = takesCapitals;
    this.maxArcs = maxArcs;
    capitals = new Lazy<>(() -> new Capitals(generator));
    splitting = new Lazy<>(() -> Optional.of(generator).filter(Lookup::suits).map(Spelling::new));
  }

  /** Returns the outputs of each form. */
  public List<List<Output<W>>> of(List<String> forms) {
    List<List<Output<W>>> outputs = asWritten(forms);
    Map<Integer, List<String>> spellings = new LinkedHashMap<>();
    Names all = new Names();
    for (int i = 0; i < forms.size(); i++) {
      if (Forms.lacksLetters(forms.get(i), generator)) {
        outputs.set(i, List.of());
      } else if ((asLtProc || outputs.get(i).isEmpty()) && Capitals.occurIn(forms.get(i))) {
        spellings
            .computeIfAbsent(i, form -> capitals.get().spellings(forms.get(form)))
            .forEach(all::add);
      }
    }
    List<List<Output<W>>> others = all.size() == 0 ? List.of() : asWritten(all.all());
    spellings.forEach(
        (form, some) -> {
          List<Output<W>> joined = new ArrayList<>(outputs.get(form));
          Set<List<String>> known = new HashSet<>();
          for (String spelling : some) {
            List<Output<W>> more =
                others.get(all.find(spelling)).stream()
                    .map(output -> inCapitalsOf(forms.get(form), output))
                    .filter(output -> asLtProc || !known.contains(output.words()))
                    .toList();
            more.forEach(output -> known.add(output.words()));
            joined.addAll(more);
          }
          outputs.set(form, joined);
        });
    if (asLtProc) {
      outputs.replaceAll(some -> some.size() < 2 ? some : bestOfEach(some));
    }
    return outputs;
  }

  private Output<W> inCapitalsOf(String form, Output<W> output) {
    String text = String.join(Spelling.SPACE, output.words());
    return takesCapitals
        ? new Output<>(Spelling.join(List.of(Capitals.applied(form, text, true))), output.weight())
        : output;
  }

  private List<Output<W>> bestOfEach(List<Output<W>> outputs) {
    BinaryOperator<Output<W>> better =
        BinaryOperator.minBy(
            Comparator.comparingDouble(
                output -> Weights.cost(generator.semiring(), output.weight())));
    Map<List<String>, Output<W>> best = new LinkedHashMap<>();
    outputs.forEach(output -> best.merge(output.words(), output, better));
    return List.copyOf(best.values());
  }

  /** Looks up the forms that it can, on two threads, and composes the others with the generator. */
  private List<List<Output<W>>> asWritten(List<String> forms) {
    List<List<Output<W>>> outputs = new ArrayList<>(Collections.nCopies(forms.size(), List.of()));
    List<Integer> left = new ArrayList<>();
    Spelling spelling = splitting.get().orElse(null);
    if (spelling != null) {
      int half = forms.size() / 2;
      Supplier<List<Integer>> work = () -> lookUp(spelling, forms, half, forms.size(), outputs);
      Supplier<List<Integer>> later =
          forms.size() > MANY_FORMS ? ForkJoinTask.adapt(work::get).fork()::join : work;
      left.addAll(lookUp(spelling, forms, 0, half, outputs));
      left.addAll(later.get());
    } else {
      IntStream.range(0, forms.size()).forEach(left::add);
    }
    if (!left.isEmpty()) {
      List<List<Output<W>>> rest =
          new GeneratorPaths<>(
                  left.stream().map(forms::get).toList(), generator, List.of(), maxArcs)
              .outputs();
      IntStream.range(0, left.size()).forEach(i -> outputs.set(left.get(i), rest.get(i)));
    }
    return outputs;
  }

  /**
   * Sets the outputs of a range of the forms, and returns the places of those that it gave up on.
   */
  private List<Integer> lookUp(
      Spelling spelling, List<String> forms, int from, int to, List<List<Output<W>>> outputs) {
    Lookup<W> lookup = new Lookup<>(generator, spelling);
    List<Integer> left = new ArrayList<>();
    for (int i = from; i < to; i++) {
      Interrupts.check();
      List<Output<W>> found = lookup.outputs(forms.get(i));
      if (found == null) {
        left.add(i);
      } else {
        outputs.set(i, found);
      }
    }
    return left;
  }
}
