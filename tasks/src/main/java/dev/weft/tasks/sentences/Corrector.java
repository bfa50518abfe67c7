package dev.weft.tasks.sentences;

import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Morphology;
import dev.weft.io.ModelFiles;
import dev.weft.io.ModelParts;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nearest sentence of a grammar to a line, as {@code weft correct} does. A change is
 * another form of the same lemma, and costs more the more tags differ. The model's transducers, if
 * it has any, add their edits.
 *
 * <pre>{@code
 * Corrector.of(ModelFiles.of(grammar).withGenerator(morphology)).correct("La niña rojo duerme.").text();
 * }</pre>
 *
 * <p>Immutable, and safe to share.
 */
public final class Corrector {
  /** Less than any mistake costs. */
  private static final double NO_MISTAKE = 1;

  private final ModelParts parts;
  private final @Nullable LineGrammars grammars;
  private @Nullable Mistakes whole;

  private Corrector(ModelParts parts) {
    this.parts = parts;
    grammars =
        parts
            .morphology()
            .map(forms -> new LineGrammars(parts.grammar(), forms, parts.postGenerator()))
            .orElse(null);
  }

  /**
   * Reads a model's files.
   *
   * @throws InputException as {@link ModelFiles#load} does
   * @throws ImpossibleException if the generator lacks a terminal, or if a transducer needs the
   *     whole of an endless lexicon
   */
  public static Corrector of(ModelFiles files) {
    ModelParts parts = files.withoutMarks().parts();
    if (hasTransducers(parts) && parts.morphology().isPresent()) {
      parts.grammar().terminals().stream()
          .filter(Morphology::isTemplate)
          .forEach(parts.morphology().orElseThrow()::checkListable);
    }
    if (parts.morphology().isPresent() && parts.rejected() == ModelFiles.Rejected.ERROR) {
      Morphology<Weight> forms = parts.morphology().orElseThrow();
      forms
          .after(
              Composition.of(
                  Morphology.withForms(parts.grammar(), template -> forms.someForms(template, 1))))
          .toTransducer();
    }
    return new Corrector(parts);
  }

  private static boolean hasTransducers(ModelParts parts) {
    return !parts.transducers().isEmpty() || !parts.beforeGenerator().isEmpty();
  }

  /**
   * A transducer of the user's may turn any word into one of the line's, so it needs the whole
   * lexicon.
   */
  private synchronized Mistakes whole() {
    if (whole == null) {
      whole =
          new Mistakes(
              parts
                  .morphology()
                  .map(forms -> forms.withForms(parts.grammar()))
                  .orElse(parts.grammar()),
              List.of(),
              parts,
              true);
    }
    return whole;
  }

  /** Corrects a line, which is read as it is written. */
  public Correction correct(String line) {
    Optional<Mistakes.Found> own = Optional.empty();
    if (grammars != null) {
      List<String> heard = grammars.analyses(line);
      own = new Mistakes(grammars.of(heard), heard, parts, false).correct(line);
    }
    boolean needsWhole = grammars == null || hasTransducers(parts);
    Stream<Mistakes.Found> other =
        needsWhole && own.filter(found -> found.cost() < NO_MISTAKE).isEmpty()
            ? whole().correct(line).stream()
            : Stream.empty();
    return Stream.concat(own.stream(), other)
        .min(Comparator.comparingDouble(Mistakes.Found::cost))
        .map(Mistakes.Found::correction)
        .orElse(new Correction(line, List.of(), false));
  }
}
