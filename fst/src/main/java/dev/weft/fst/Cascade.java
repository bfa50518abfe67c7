package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.Semiring;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Names;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Stage;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A grammar and its transducers, compiled once for any number of observations. Safe to share.
 *
 * <p>The stages are the transducers, with a speller before the first that runs on letters, or else
 * one that copies each word if there is no transducer. They share one alphabet, in which the
 * grammar's terminals keep their numbers.
 *
 * @param <W> the type of the weights
 */
final class Cascade<W> {
  private final Recipe<W> recipe;
  private final CompiledGrammar<W> compiled;
  private final Names alphabet = new Names();
  private final List<Transducer<W>> staged = new ArrayList<>();
  private final List<Stage> stages = new ArrayList<>();
  private final boolean writesUnknown;
  private final BitSet outputs;
  private final Lazy<Engine<W>> engine = new Lazy<>(() -> new Engine<>(this, pipeline()));
  private final Lazy<Prefixes<W>> prefixes = new Lazy<>(() -> new Prefixes<>(this));

  Cascade(Recipe<W> recipe) {
    this(recipe, new CompiledGrammar<>(recipe.grammar()), List.of());
  }

  private Cascade(Recipe<W> recipe, CompiledGrammar<W> compiled, List<String> observed) {
    this.recipe = recipe;
    this.compiled = compiled;
    compiled.shape().terminals().all().forEach(alphabet::add);
    BitSet arriving = new BitSet();
    arriving.set(0, alphabet.size());
    Semiring<W> semiring = recipe.grammar().semiring();
    List<Transducer<W>> all = recipe.transducers();
    writesUnknown = all.stream().anyMatch(t -> t.source().writesUnknown());
    for (int i = 0; i < all.size(); i++) {
      if (i == recipe.onWords()) {
        arriving =
            add(new Spelling(all.get(i)).speller(semiring, names(arriving)), arriving, List.of());
      }
      Stream<String> later =
          all.subList(writesUnknown ? i + 1 : all.size(), all.size()).stream()
              .flatMap(t -> t.symbols().stream());
      arriving = add(all.get(i), arriving, Stream.concat(later, observed.stream()).toList());
    }
    if (all.isEmpty()) {
      W one = semiring.one();
      Transducer<W> copier =
          Transducer.builder(semiring)
              .initial(0, one)
              .accepting(0, one)
              .arc(0, 0, Transducer.IDENTITY, Transducer.IDENTITY, one)
              .build();
      arriving = add(copier, arriving, List.of());
    }
    outputs = arriving;
  }

  private BitSet add(Transducer<W> transducer, BitSet arriving, List<String> namedLater) {
    staged.add(transducer);
    stages.add(new Stage(stages.size(), transducer.source(), alphabet, arriving, namedLater));
    return stages.get(stages.size() - 1).written();
  }

  /** Returns a cascade in which an arc that writes any unknown symbol can write these words. */
  Cascade<W> knowing(List<String> words) {
    if (!writesUnknown) {
      return this;
    }
    String text = String.join(Spelling.SPACE, words);
    return new Cascade<>(
        recipe,
        compiled,
        isSpelled() ? text.codePoints().mapToObj(Character::toString).toList() : words);
  }

  Grammar<W> grammar() {
    return recipe.grammar();
  }

  CompiledGrammar<W> compiled() {
    return compiled;
  }

  List<Transducer<W>> transducers() {
    return recipe.transducers();
  }

  boolean isSpelled() {
    return recipe.isSpelled();
  }

  long maxRules() {
    return recipe.maxRules();
  }

  Names alphabet() {
    return alphabet;
  }

  Engine<W> engine() {
    return engine.get();
  }

  Prefixes<W> prefixes() {
    return prefixes.get();
  }

  int stageCount() {
    return stages.size();
  }

  Stage stage(int stage) {
    return stages.get(stage);
  }

  Transducer<W> transducerAt(int stage) {
    return staged.get(stage);
  }

  /** Returns the stage of one of the user's transducers. */
  int stageOf(int transducer) {
    return transducer < recipe.onWords() ? transducer : transducer + 1;
  }

  /** Returns the user's transducer at a stage, or -1 if the stage is none of those. */
  int transducerOf(int stage) {
    return stage < 0 || stage == recipe.onWords()
        ? -1
        : stage < recipe.onWords() ? stage : stage - 1;
  }

  Pipeline pipeline() {
    return new Pipeline(stages.stream().map(Stage::machine).toList());
  }

  /** Returns the symbols that the last stage can write. */
  int[] outputs() {
    return outputs.stream().toArray();
  }

  /** Returns the numbers of some symbols, or -1 for those that no stage knows. */
  int[] find(List<String> symbols) {
    return symbols.stream().mapToInt(alphabet::find).toArray();
  }

  List<String> names(BitSet symbols) {
    return symbols.stream().mapToObj(alphabet::name).toList();
  }

  /** Returns a test of whether the last stage writes a word, or if it is spelled each letter. */
  Predicate<String> writes() {
    if (!isSpelled()) {
      return word -> alphabet.find(word) >= 0 && outputs.get(alphabet.find(word));
    }
    Set<String> letters = new HashSet<>(Spelling.letters(String.join("", names(outputs))));
    return word -> letters.containsAll(Spelling.letters(word));
  }
}
