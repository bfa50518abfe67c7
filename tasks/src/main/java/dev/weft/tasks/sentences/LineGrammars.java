package dev.weft.tasks.sentences;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Morphology;
import dev.weft.fst.Transducer;
import dev.weft.tasks.text.Piece;
import dev.weft.tasks.text.Writing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Cuts a grammar down to the words that one line can be corrected to: the forms of the lemmas that
 * it has, its closed classes and its punctuation. So a line costs the same under ten nouns as under
 * ten thousand. Safe to share.
 */
final class LineGrammars {
  /**
   * A template with so few forms is a closed class, and a grammar with so few terminals is all
   * kept.
   */
  private static final int FEW_FORMS = 60;

  private static final int FEW_TERMINALS = 200;

  private final Grammar<Weight> open;
  private final Morphology<Weight> morphology;
  private final Optional<Transducer<Weight>> postGenerator;
  private final Map<String, List<String>> samples = new ConcurrentHashMap<>();
  private final List<Rule<Weight>> always = new ArrayList<>();
  private final Map<String, List<Rule<Weight>>> byWord = new HashMap<>();

  LineGrammars(
      Grammar<Weight> open,
      Morphology<Weight> morphology,
      Optional<Transducer<Weight>> postGenerator) {
    this.postGenerator = postGenerator;
    this.open = open;
    this.morphology = morphology;
    boolean isSmall = open.terminals().size() <= FEW_TERMINALS;
    for (Rule<Weight> rule : open.rules()) {
      Optional<String> needed =
          rule.body().stream()
              .filter(Symbol::isTerminal)
              .map(Symbol::name)
              .filter(form -> !isSmall && !Morphology.isTemplate(form) && !mayBeHidden(form))
              .findFirst();
      needed
          .map(
              form ->
                  byWord.computeIfAbsent(LexicalForm.of(form).word(), word -> new ArrayList<>()))
          .orElse(always)
          .add(rule);
    }
  }

  /** Tells whether a form is punctuation, which a line may lack. */
  private boolean mayBeHidden(String form) {
    return morphology.words(form).stream().flatMap(List::stream).allMatch(Writing::isPunctuation);
  }

  /** Returns the forms that a line's words can be, as it is written and with its pieces apart. */
  List<String> analyses(String line) {
    String spaced = Piece.of(line).stream().map(Piece::text).collect(Collectors.joining(" "));
    return Stream.of(line, spaced)
        .distinct()
        .flatMap(text -> morphology.analyses(text, postGenerator).stream())
        .distinct()
        .toList();
  }

  /** Returns the grammar for a line, given its {@link #analyses}. */
  Grammar<Weight> of(List<String> heard) {
    List<LexicalForm> forms = heard.stream().map(LexicalForm::of).toList();
    List<Rule<Weight>> rules = new ArrayList<>(always);
    forms.stream()
        .map(LexicalForm::word)
        .distinct()
        .forEach(word -> rules.addAll(byWord.getOrDefault(word, List.of())));
    return Morphology.withForms(
        Grammar.viewing(Semirings.REAL, open.start(), List.copyOf(rules)),
        template -> fitting(template, forms));
  }

  private List<String> fitting(String template, List<LexicalForm> heard) {
    List<String> sample =
        samples.computeIfAbsent(template, fresh -> morphology.someForms(template, FEW_FORMS + 1));
    if (sample.size() <= FEW_FORMS && !morphology.hasLoops(template)) {
      return sample;
    }
    String category = LexicalForm.of(template).partOfSpeech();
    boolean isAny = category.isEmpty() || Morphology.isTemplate(category);
    return heard.stream()
        .filter(form -> isAny || form.partOfSpeech().equals(category))
        .map(LexicalForm::lemma)
        .distinct()
        .flatMap(
            lemma ->
                morphology.formsStarting(template, lemma).stream()
                    .filter(form -> LexicalForm.of(form).lemma().equals(lemma)))
        .toList();
  }
}
