package dev.weft.tasks.sentences;

import dev.weft.core.Grammar;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.Link;
import dev.weft.fst.Match;
import dev.weft.fst.PostGenerator;
import dev.weft.fst.Transducer;
import dev.weft.fst.TransducerPath;
import dev.weft.io.ModelFiles;
import dev.weft.io.ModelParts;
import dev.weft.tasks.text.Writing;
import dev.weft.tasks.text.WrittenLine;
import dev.weft.tasks.text.WrittenText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A grammar with the mistakes that a learner makes in saying it. The cascade is:
 *
 * <ol>
 *   <li>a form becomes another of its lemma, or a mark of punctuation is left out;
 *   <li>the generator;
 *   <li>a word is kept from the post-generator's rules, as in "a owl", and then those rules;
 *   <li>any channel of the user's.
 * </ol>
 *
 * <p>Safe to share.
 */
final class Mistakes {
  /** The cost of a wrong form is this, and so much more for each tag that differs. */
  private static final double WRONG_WORD = 4;

  private static final double WRONG_TAG = 1;
  private static final Weight SLIGHT = Weight.ofCost(3);

  /**
   * The grammar's costs count so much, and so only choose among sentences that are equally near.
   */
  private static final double TIE = 1e-4;

  private final Realiser realiser;
  private final Composition<Weight> model;
  private final WrittenText reader;

  /** The place of the generator among the transducers. */
  private final int generator;

  /** A correction, and the cost of its mistakes. */
  record Found(Correction correction, double cost) {}

  /** Takes a grammar without templates, and the forms besides its own that may be heard. */
  Mistakes(Grammar<Weight> grammar, List<String> heard, ModelParts parts, boolean hasChannel) {
    realiser = new Realiser(parts);
    Composition<Weight> said =
        Composition.of(
            grammar.map(
                Semirings.REAL,
                weight -> weight.isZero() ? weight : Weight.ofCost(TIE * weight.cost())),
            parts.beforeGenerator());
    said =
        said.then(
            List.of(
                changes(
                    parts.beforeGenerator().isEmpty() ? grammar.terminals() : said.outputSymbols(),
                    heard)));
    generator = said.transducers().size();
    if (parts.morphology().isPresent()) {
      Generator<Weight> forms = parts.morphology().orElseThrow().after(said);
      Transducer<Weight> words =
          (parts.rejected() == ModelFiles.Rejected.KEEP
                  ? forms.keepingRejected()
                  : forms.droppingRejected())
              .toTransducer();
      said =
          said.then(
              List.of(
                  words.map(
                      Semirings.REAL,
                      weight -> weight.isZero() ? weight : Weight.ofCost(TIE * weight.cost()))));
    }
    if (parts.postGenerator().isPresent()) {
      said = said.then(List.of(unmarking(said.outputSymbols())));
      said = said.then(List.of(PostGenerator.after(said, parts.postGenerator().orElseThrow())));
    }
    model =
        !hasChannel
            ? said
            : parts.areSpelled()
                ? said.thenSpelled(parts.transducers())
                : said.then(parts.transducers());
    reader = WrittenText.of(model).withOptionalMarks().withNumeralsAsWritten();
  }

  private static Transducer.Builder<Weight> copying() {
    return Transducer.builder(Semirings.REAL)
        .initial(0, Weight.ONE)
        .accepting(0, Weight.ONE)
        .arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE);
  }

  private Transducer<Weight> changes(Collection<String> meant, List<String> heard) {
    Map<String, List<String>> byWord =
        Stream.concat(meant.stream(), heard.stream())
            .distinct()
            .collect(Collectors.groupingBy(form -> LexicalForm.of(form).word()));
    Transducer.Builder<Weight> changes = copying();

    for (String text : meant) {
      LexicalForm form = LexicalForm.of(text);
      changes.arc(0, 0, text, text, Weight.ONE);
      if (Writing.isPunctuation(form.lemma())) {
        changes.arc(0, 0, text, "", SLIGHT);
      }
      byWord.getOrDefault(form.word(), List.of()).stream()
          .filter(other -> !other.equals(text) && !form.tags().isEmpty())
          .forEach(
              other ->
                  changes.arc(
                      0,
                      0,
                      text,
                      other,
                      Weight.ofCost(
                          WRONG_WORD + WRONG_TAG * form.distance(LexicalForm.of(other)))));
    }
    return changes.build();
  }

  private static Transducer<Weight> unmarking(List<String> words) {
    Transducer.Builder<Weight> result = copying();
    words.stream()
        .filter(word -> word.contains("~") && word.length() > 1)
        .forEach(
            word ->
                result
                    .arc(0, 0, word, word, Weight.ONE)
                    .arc(0, 0, word, word.replace("~", ""), SLIGHT));
    return result.build();
  }

  /** Returns the nearest sentence to a line, if any is within reach. */
  Optional<Found> correct(String line) {
    WrittenLine read = reader.read(line);
    return model
        .observingLattice(read.lattice(), Match.WHOLE)
        .best()
        .map(best -> new Found(corrected(line, read.along(best.output()), best), best.cost()));
  }

  private Correction corrected(String line, List<WrittenLine.Token> tokens, Analysis<Weight> best) {
    boolean inflects = realiser.parts().morphology().isPresent();

    Iterator<Arc<Weight>> generated =
        inflects ? best.paths().get(generator).arcs().iterator() : Collections.emptyIterator();
    List<List<String>> meant = new ArrayList<>();
    List<List<String>> withWrongForms = new ArrayList<>();
    List<Change> changes = new ArrayList<>();
    for (Link link : formsOf(best)) {
      List<String> words =
          inflects
              ? link.output().stream().flatMap(form -> generated.next().output().stream()).toList()
              : link.output();
      boolean isKept = link.input().equals(link.output());
      List<String> right =
          isKept
              ? words
              : link.input().stream()
                  .flatMap(form -> realiser.words(form).orElse(List.of(form)).stream())
                  .toList();
      boolean isOtherForm = !isKept && link.input().size() == 1 && link.output().size() == 1;
      meant.add(right);
      withWrongForms.add(isOtherForm ? words : right);
      if (isOtherForm) {
        changes.add(realiser.change(link.output().get(0), words, link.input().get(0), right));
      }
    }
    Difference.of(best.output(), realiser.sentence(withWrongForms))
        .forEach(other -> changes.add(other.asChange()));
    return new Correction(
        Difference.applied(line, tokens, Difference.of(best.output(), realiser.sentence(meant))),
        List.copyOf(changes),
        true);
  }

  /** Returns what became of each form that is meant, up to the generator. */
  private List<Link> formsOf(Analysis<Weight> best) {
    List<Link> links =
        best.input().stream().map(form -> new Link(List.of(form), List.of(form))).toList();
    for (TransducerPath<Weight> path : best.paths().subList(0, generator)) {
      Deque<Arc<Weight>> arcs = new ArrayDeque<>(path.arcs());
      List<Link> next = new ArrayList<>();
      for (Link link : links) {
        List<String> output = new ArrayList<>();
        for (int read = 0; read < link.output().size(); read += arcs.remove().input().size()) {
          output.addAll(arcs.element().output());
        }
        next.add(new Link(link.input(), output));
      }
      arcs.forEach(rest -> next.add(new Link(List.of(), rest.output())));
      links = next;
    }
    return links;
  }
}
