package dev.weft.tasks.sentences;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Analysis;
import dev.weft.fst.Arc;
import dev.weft.fst.Composition;
import dev.weft.fst.Reading;
import dev.weft.fst.Recovery;
import dev.weft.fst.Transducer;
import dev.weft.io.ModelFiles;
import dev.weft.io.ModelParts;
import dev.weft.tasks.text.Writing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists or draws the distinct sentences of a model, as {@code weft generate} does. Immutable. Each
 * stream is lazy, and is for one thread.
 *
 * <pre>{@code
 * SentenceGenerator.of(ModelFiles.of(grammar).withGenerator(morphology)).all().limit(10).forEach(System.out::println);
 * }</pre>
 */
public final class SentenceGenerator {
  /**
   * After so many draws in a row that are not new, the rest are too unlikely to be met by chance.
   */
  private static final int MOST_REPEATS = 10_000;

  private final ModelFiles files;
  private final int most;
  private @Nullable Map<String, List<String>> forms;

  private SentenceGenerator(ModelFiles files, int most) {
    this.files = files;
    this.most = most;
  }

  /**
   * Starts on a model. Its methods throw what {@link ModelFiles#load} does, and {@link
   * ImpossibleException} if its words cannot be listed.
   */
  public static SentenceGenerator of(ModelFiles files) {
    return new SentenceGenerator(files.withListedWords().withoutMarks(), Integer.MAX_VALUE);
  }

  /** Leaves out the sentences of more words. Punctuation does not count. */
  public SentenceGenerator withMaxWords(int words) {
    return new SentenceGenerator(files, words);
  }

  /**
   * Gives the sentences of one top category, such as {@code S[SUBJ=[LEMMA=gato]]}. No transducer is
   * read again.
   */
  public SentenceGenerator meaning(String category) {
    return new SentenceGenerator(files.startingAt(category), most);
  }

  private Grammar<Weight> outputs() {
    return Outputs.of(files.load(), files.parts().morphology().isPresent());
  }

  /** Returns each sentence once, the shortest first. */
  public Stream<Sentence> all() {
    Grammar<Weight> outputs = outputs();
    return distinct(new Strings(outputs, most).shortestFirst(), outputs.terminals());
  }

  /**
   * Two strings of words have one text only if they differ in a capital or a blank, so mostly none
   * need be kept.
   */
  private static Stream<Sentence> distinct(Stream<List<String>> strings, Set<String> all) {
    Set<String> alike =
        all.stream()
            .filter(
                word ->
                    !Writing.capitalised(word).equals(word)
                        && all.contains(Writing.capitalised(word)))
            .flatMap(word -> Stream.of(word, Writing.capitalised(word)))
            .collect(Collectors.toSet());
    Set<String> seen = new HashSet<>();
    return strings
        .map(Sentence::of)
        .filter(
            one ->
                (one.text().split(" ", -1).length
                            == one.words().stream()
                                .filter(word -> !Writing.isPunctuation(word))
                                .count()
                        && Collections.disjoint(alike, one.words()))
                    || seen.add(one.text()));
  }

  /**
   * Draws sentences, none twice, until none is left. They come by weight, or if each rule weighs 1
   * evenly by length.
   *
   * @throws DivergenceException if the weights have no finite total
   */
  public Stream<Sentence> random(RandomGenerator random) {
    Composition<Weight> model = files.load();
    if (model.grammar().written().rules().stream()
        .allMatch(rule -> rule.weight().equals(Weight.ONE))) {
      Grammar<Weight> outputs = outputs();
      return distinct(new Strings(outputs, most).evenly(random), outputs.terminals());
    }
    Outputs.requireListed(model);
    Composition<Weight> bounded =
        most == Integer.MAX_VALUE ? model : model.then(List.of(counter(model.outputSymbols())));
    Iterator<Analysis<Weight>> draws = bounded.samples(random);
    Set<List<String>> seen = new HashSet<>();
    List<Iterator<Analysis<Weight>>> likeliest = new ArrayList<>();
    return distinct(
        Strings.untilEmpty(
            () -> {
              for (int repeats = 0; ; repeats++) {
                if (repeats == MOST_REPEATS && likeliest.isEmpty()) {
                  likeliest.add(Recovery.of(bounded).unique(Reading.OUTPUT));
                }
                Iterator<Analysis<Weight>> source = likeliest.isEmpty() ? draws : likeliest.get(0);
                Optional<List<String>> next =
                    source.hasNext() ? Optional.of(source.next().output()) : Optional.empty();
                if (next.isEmpty() || seen.add(next.get())) {
                  return next;
                }
              }
            }),
        Set.copyOf(model.outputSymbols()));
  }

  /** Returns the acceptor of the strings that are short enough. */
  private Transducer<Weight> counter(List<String> words) {
    Transducer.Builder<Weight> counter = Transducer.builder(Semirings.REAL).initial(0, Weight.ONE);
    List<String> marks = words.stream().filter(Writing::isPunctuation).toList();
    for (int count = 0; count <= most; count++) {
      counter.accepting(count, Weight.ONE);
      for (String mark : marks) {
        counter.arc(count, count, mark, mark, Weight.ONE);
      }
      if (count < most) {
        counter.arc(count, count + 1, Transducer.IDENTITY, Transducer.IDENTITY, Weight.ONE);
      }
    }
    return counter.build();
  }

  private synchronized Map<String, List<String>> formsByWord() {
    forms =
        forms != null
            ? forms
            : files.load().grammar().terminals().stream()
                .collect(Collectors.groupingBy(form -> LexicalForm.of(form).word()));
    return forms;
  }

  /**
   * Returns the pairs of a sentence, from left to right. The bad one has one word of its best
   * analysis in another form that the grammar has for that lemma.
   *
   * @throws ImpossibleException unless the model has a generator, and no other transducer but a
   *     post-generator
   */
  public List<MinimalPair> pairs(Sentence good) {
    ModelParts parts = files.parts();
    if (parts.morphology().isEmpty()
        || !parts.transducers().isEmpty()
        || !parts.beforeGenerator().isEmpty()) {
      throw new ImpossibleException(
          "minimal pairs need a generator for the forms of each lemma, and no other transducer");
    }
    Realiser realiser = new Realiser(parts);
    Composition<Weight> model = files.load();
    List<Arc<Weight>> arcs =
        model
            .observing(good.words())
            .best()
            .map(best -> best.paths().get(0).arcs())
            .orElse(List.of());
    Map<String, MinimalPair> pairs = new LinkedHashMap<>();
    for (int i = 0; i < arcs.size(); i++) {
      String form = arcs.get(i).input().get(0);
      for (String other : formsByWord().getOrDefault(LexicalForm.of(form).word(), List.of())) {
        List<List<String>> generated =
            arcs.stream().map(Arc::output).collect(Collectors.toCollection(ArrayList::new));
        List<String> own = generated.set(i, realiser.words(other).orElse(generated.get(i)));
        Sentence bad = Sentence.of(realiser.sentence(generated));
        if (!bad.text().equals(good.text()) && model.observing(bad.words()).isEmpty()) {
          pairs.putIfAbsent(
              bad.text(),
              new MinimalPair(good, bad, realiser.change(form, own, other, generated.get(i))));
        }
      }
    }
    return List.copyOf(pairs.values());
  }
}
