package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.fst.generator.FormMachine;
import dev.weft.fst.generator.GeneratorPaths;
import dev.weft.fst.generator.Grouping;
import dev.weft.fst.machine.WeightedBuilder;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar whose terminals a morphological transducer inflects, each by itself. Immutable.
 *
 * <p>Unlike {@link Inflection}, it takes a terminal with any number of paths, and a guesser that
 * writes unknown symbols. Its compositions have one transducer for the generator, and then those
 * that are given.
 *
 * @param <W> the type of the weights
 */
public final class Generator<W> {
  private final Grammar<W> grammar;
  private final Transducer<W> transducer;
  private final Lazy<GeneratorPaths<W>> paths;
  private final @Nullable Inflection<W> list;
  private final boolean keepsRejected;

  private Generator(
      Grammar<W> grammar,
      Transducer<W> transducer,
      Lazy<GeneratorPaths<W>> paths,
      @Nullable Inflection<W> list,
      boolean keepsRejected) {
    this.grammar = grammar;
    this.transducer = transducer;
    this.paths = paths;
    this.list = list;
    this.keepsRejected = keepsRejected;
  }

  /**
   * Runs a generator on each terminal. A terminal costs only as much as the paths it leads along.
   */
  public static <W> Generator<W> of(Grammar<W> grammar, Transducer<W> generator) {
    Lazy<GeneratorPaths<W>> paths =
        new Lazy<>(() -> Inflection.paths(grammar.terminals(), generator, List.of()));
    try {
      return new Generator<>(
          grammar, generator, paths, Inflection.of(grammar.terminals(), generator), false);
    } catch (ImpossibleException | LimitException tooManyToList) {
      paths.get(); // It throws if the fault was another.
      return new Generator<>(grammar, generator, paths, null, false);
    }
  }

  /** Returns the terminals that the generator has no path for, in their order. */
  public List<String> rejected() {
    return list != null ? list.rejected() : Inflection.rejected(grammar.terminals(), paths.get());
  }

  /** Returns the generator that copies each rejected terminal, where this one has no output. */
  public Generator<W> keepingRejected() {
    return new Generator<>(grammar, transducer, paths, list, true);
  }

  /** Tells whether each terminal has at most 100,000 paths, and none writes unknown symbols. */
  public boolean isList() {
    return list != null;
  }

  /**
   * Returns the composition with transducers that read the inflected words. With none, a generator
   * that is no list runs on letters, as in {@link Composition#thenSpelled}.
   *
   * @throws ImpossibleException if the words are too many to list, and the first transducer reads a
   *     wildcard
   */
  public Composition<W> then(List<Transducer<W>> onWords) {
    if (list == null && onWords.isEmpty()) {
      return thenSpelled(onWords);
    }
    return Composition.of(
        grammar, after(list != null ? listed(list) : writingWords(onWords.get(0)), onWords));
  }

  /**
   * Returns the composition with transducers that run on letters. If the generator is no list, the
   * first reads its symbols as they are written, and otherwise by longest match.
   *
   * @throws ImpossibleException if it is no list, and is to keep a class of unseen words
   */
  public Composition<W> thenSpelled(List<Transducer<W>> onLetters) {
    return list != null
        ? Composition.of(grammar, listed(list)).thenSpelled(onLetters)
        : Composition.of(grammar).thenSpelled(after(writingLetters(), onLetters));
  }

  private List<Transducer<W>> after(Transducer<W> first, List<Transducer<W>> rest) {
    return Stream.concat(Stream.of(first), rest.stream()).toList();
  }

  private Transducer<W> listed(Inflection<W> inflection) {
    return keepsRejected ? inflection.toTransducerKeepingRejected() : inflection.toTransducer();
  }

  /** Only the words that the next transducer reads matter, and without a wildcard they are few. */
  private Transducer<W> writingWords(Transducer<W> next) {
    boolean readsAny = next.speaker().isPresent() || next.weighted().readsAny();
    Set<String> vocabulary = next.weighted().inputSymbols();
    Grouping words = new Grouping.Words(readsAny ? null : vocabulary);
    return new Transducer<>(
        new FormMachine<>(naming(vocabulary), words, false).build(keepsRejected).build(),
        List.of());
  }

  /**
   * Each form is one symbol to the speller. The alphabet holds each letter that the generator's
   * wildcards do not write, or write by name.
   */
  private Transducer<W> writingLetters() {
    GeneratorPaths<W> named = naming(paths.get().forms);
    WeightedBuilder<W> result =
        new FormMachine<>(named, new Grouping.Letters(), true).build(keepsRejected);
    if (transducer.weighted().writesUnknown()) {
      named.paths.symbols().all().forEach(result::symbol);
    }
    return new Transducer<>(result.build(), List.of());
  }

  /** Returns the paths in which an unknown symbol may be any letter of some words. */
  private GeneratorPaths<W> naming(Collection<String> words) {
    if (!transducer.weighted().writesUnknown()) {
      return paths.get();
    }
    List<String> letters =
        words.stream()
            .map(Accents::composed)
            .flatMapToInt(String::codePoints)
            .distinct()
            .sorted()
            .mapToObj(Character::toString)
            .toList();
    return Inflection.paths(paths.get().forms, transducer, letters);
  }
}
