package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.core.util.Once;
import dev.weft.fst.Morphology;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives the templates of a model's grammar their forms: all, or those that one line needs. */
final class OpenLexicon {
  /** A lexicon of up to so many forms is listed in about the time that its generator is read. */
  private static final int FEW_FORMS = 10_000;

  /** So many other forms stay, so that a line without an analysis is told what could have come. */
  private static final int EXAMPLES = 5;

  private final ModelParts parts;
  private final Once<Boolean> goesByLine = new Once<>();

  OpenLexicon(ModelParts parts) {
    this.parts = parts;
  }

  /** Tells whether it is long or endless, and each word of a line is the generator's own. */
  boolean goesByLine() {
    return parts.transducers().isEmpty()
        && parts.beforeGenerator().isEmpty()
        && goesByLine.get(() -> parts.morphology().filter(this::isLong).isPresent());
  }

  private boolean isLong(Morphology<Weight> morphology) {
    int left = FEW_FORMS;
    for (String terminal : parts.grammar().terminals()) {
      if (Morphology.isTemplate(terminal)) {
        left -= morphology.someForms(terminal, left + 1).size();
        if (left < 0 || morphology.hasLoops(terminal)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns a grammar with the forms for some words, or with null for any. */
  Grammar<Weight> withForms(Grammar<Weight> open, @Nullable List<String> heard) {
    Morphology<Weight> morphology = parts.morphology().orElse(null);
    if (morphology == null || heard == null) {
      return morphology == null ? open : morphology.withForms(open);
    }
    List<String> analyses = morphology.analyses(String.join(" ", heard), parts.postGenerator());
    return Morphology.withForms(
        open,
        template ->
            Stream.concat(
                    morphology.formsAmong(template, analyses).stream(),
                    morphology.someForms(template, EXAMPLES).stream())
                .distinct()
                .sorted()
                .toList());
  }
}
