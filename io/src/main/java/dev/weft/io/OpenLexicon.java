package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.Message;
import dev.weft.core.Semirings;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.util.Once;
import dev.weft.fst.Arc;
import dev.weft.fst.Convention;
import dev.weft.fst.Morphology;
import dev.weft.fst.Transducer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives the templates of a model's grammar their forms: all, or those that one line needs. */
final class OpenLexicon {
  /** A lexicon of up to so many forms is listed in about the time that its generator is read. */
  private static final int FEW_FORMS = 10_000;

  /** So many other forms stay, so that a line without an analysis is told what could have come. */
  private static final int EXAMPLES = 5;

  private final ModelParts parts;
  private final List<String> silences;
  private final Once<Boolean> goesByLine = new Once<>();

  OpenLexicon(ModelParts parts, ReadOptions options) {
    this.parts = parts;
    silences = Sentences.parse(Sentences.format(List.copyOf(options.epsilons())));
  }

  /** Returns a generator as a lexicon, which warns once of each template that it cannot list. */
  static Morphology<Weight> morphology(
      Transducer<Weight> forms, boolean hasListedWords, ReadOptions options) {
    Set<String> told = ConcurrentHashMap.newKeySet();
    Consumer<String> onLoops =
        template -> {
          if (told.add(template)) {
            options.warn(
                Message.of(
                    "'"
                        + template
                        + "' stands for the generator's listed words, and not for the endless ones that its loops make, such as compounds"));
          }
        };
    return hasListedWords ? Morphology.ofListedWords(forms, onLoops) : Morphology.of(forms);
  }

  /** Returns an lttoolbox generator without the marks that it leaves for a post-generator. */
  static Transducer<Weight> unmarked(String file, Transducer<Weight> forms, ReadOptions options) {

    if (forms.convention() != Convention.LTTOOLBOX
        || forms.arcs().stream().noneMatch(OpenLexicon::isMark)) {
      return forms;
    }
    options.warn(
        Message.of(
            file + " leaves some words to a post-generator, as in \"a\" or \"an\"; name that with ",
            Setting.POST_GENERATOR));
    Transducer.Builder<Weight> copy = forms.emptyCopy(Semirings.REAL);
    forms.initialWeights().forEach(copy::initial);
    forms.finalWeights().forEach(copy::accepting);
    for (Arc<Weight> arc : forms.arcs()) {
      copy.arc(
          isMark(arc)
              ? new Arc<>(arc.source(), arc.target(), arc.input(), List.of(), arc.weight())
              : arc);
    }
    return copy.build();
  }

  private static boolean isMark(Arc<Weight> arc) {
    return arc.output().equals(List.of("~")) && !arc.input().equals(arc.output());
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
    // A name for ε may be a word of the generator, or a pause inside a form of several words.
    List<String> analyses =
        Stream.of(heard, heard.stream().filter(word -> !silences.contains(word)).toList())
            .distinct()
            .flatMap(
                words ->
                    morphology.analyses(String.join(" ", words), parts.postGenerator()).stream())
            .toList();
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
