package dev.weft.tasks.sentences;

import dev.weft.core.Grammar;
import dev.weft.core.Rule;
import dev.weft.core.Semirings;
import dev.weft.core.Symbol;
import dev.weft.core.Weight;
import dev.weft.fst.Morphology;
import dev.weft.tasks.text.Piece;
import dev.weft.tasks.text.Writing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Cuts a grammar down to the words that one line can be corrected to: the forms of the lemmas that
 * it has, and the few short words that a post-generator may have joined. So a line costs the same
 * under ten nouns as under ten thousand. Safe to share.
 */
final class LineGrammars {
  /**
   * A template with so few forms is a closed class, and a grammar with so few terminals is all
   * kept.
   */
  private static final int FEW_FORMS = 60;

  private static final int FEW_TERMINALS = 200;
  private static final int LONGEST_PHRASE = 4;

  private final Grammar<Weight> open;
  private final Morphology<Weight> morphology;
  private final Map<String, List<String>> samples = new ConcurrentHashMap<>();
  private final List<Rule<Weight>> always = new ArrayList<>();
  private final Map<String, List<Rule<Weight>>> byWord = new HashMap<>();

  LineGrammars(Grammar<Weight> open, Morphology<Weight> morphology) {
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

  /** Tells whether a form is punctuation, or a word that a post-generator's rules may change. */
  private boolean mayBeHidden(String form) {
    return morphology.words(form).stream().flatMap(List::stream).allMatch(Writing::isPunctuation)
        || morphology.words(form).stream()
            .flatMap(List::stream)
            .anyMatch(word -> word.contains("~"));
  }

  /**
   * Returns the forms that a line's words and phrases can be, and the parts of its words around
   * apostrophes and hyphens.
   */
  List<String> analyses(String line) {
    List<String> words =
        Piece.of(line).stream()
            .filter(Piece::isWord)
            .map(word -> word.text().replace('’', '\''))
            .toList();
    Set<String> texts = new LinkedHashSet<>();
    for (int i = 0; i < words.size(); i++) {
      for (int end = i + 1; end <= Math.min(words.size(), i + LONGEST_PHRASE); end++) {
        String phrase = String.join(" ", words.subList(i, end));
        Collections.addAll(texts, phrase, phrase.substring(words.get(i).indexOf('\'') + 1));
      }
      texts.addAll(List.of(words.get(i).split("['-]")));
    }
    return morphology.analyses(
        texts.stream()
            .filter(text -> !text.isEmpty())
            .flatMap(
                text ->
                    Stream.of(
                        text,
                        text.toLowerCase(Locale.ROOT),
                        Writing.capitalised(text.toLowerCase(Locale.ROOT))))
            .flatMap(text -> Stream.of(text, "~" + text))
            .toList());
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
    if (sample.size() <= FEW_FORMS) {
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
