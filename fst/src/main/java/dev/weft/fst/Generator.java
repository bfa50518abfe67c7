package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Symbol;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.generator.Entries;
import dev.weft.fst.generator.FormMachine;
import dev.weft.fst.generator.Forms;
import dev.weft.fst.generator.GeneratorPaths;
import dev.weft.fst.generator.Grouping;
import dev.weft.fst.machine.WeightedBuilder;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar whose terminals a morphological transducer inflects, each by itself. Immutable.
 *
 * <p>Unlike {@link Inflection}, it takes a terminal with any number of paths, and a guesser that
 * writes unknown symbols. Its compositions have one transducer for the generator, and then those
 * that are given.
 *
 * <p>A terminal that is {@link #missing} is an error, unless {@link #keepingRejected} or {@link
 * #droppingRejected} says what becomes of it.
 *
 * @param <W> the type of the weights
 */
public final class Generator<W> {
  private final Grammar<W> grammar;
  private final Transducer<W> transducer;
  private final Lazy<Entries> entries;
  private final @Nullable Inflection<W> list;
  private final Rejected policy;

  private enum Rejected {
    REFUSED,
    KEPT,
    DROPPED
  }

  private Generator(
      Grammar<W> grammar,
      Transducer<W> transducer,
      Lazy<Entries> entries,
      @Nullable Inflection<W> list,
      Rejected policy) {
    this.grammar = grammar;
    this.transducer = transducer;
    this.entries = entries;
    this.list = list;
    this.policy = policy;
  }

  /**
   * Runs a generator on each terminal. A terminal costs only as much as the paths it leads along.
   */
  public static <W> Generator<W> of(Grammar<W> grammar, Transducer<W> generator) {
    Lazy<Entries> entries =
        new Lazy<>(
            () ->
                Entries.of(
                    Forms.of(grammar.terminals()),
                    Inflection.withArcs(generator),
                    generator.convention() != Convention.PRONUNCIATIONS,
                    Composition.DEFAULT_MAX_RULES));
    try {
      return new Generator<>(
          grammar,
          generator,
          entries,
          Inflection.of(grammar.terminals(), generator),
          Rejected.REFUSED);
    } catch (ImpossibleException | LimitException tooManyToList) {
      if (generator.convention() == Convention.LTTOOLBOX) {
        throw tooManyToList; // Only a list can count each form once.
      }
      entries.get(); // It throws if the fault was another.
      return new Generator<>(grammar, generator, entries, null, Rejected.REFUSED);
    }
  }

  /** Returns the terminals that the generator has no path for, in their order. */
  public List<String> rejected() {
    return list != null
        ? list.rejected()
        : Forms.terminals(grammar.terminals(), entries.get().rejected());
  }

  /**
   * Returns those of the {@link #rejected} whose sentences the grammar's author would miss. That
   * leaves out a terminal that is in no sentence, one that a variable of a feature grammar made,
   * and a set of words that has none in a generator whose words can be listed.
   */
  public List<String> missing() {
    List<String> rejected = rejected();
    if (rejected.isEmpty()) {
      return rejected;
    }
    Set<String> meant = Grammars.wordsOfSentences(grammar);
    if (grammar.written().areCompiled()) {
      meant.retainAll(
          grammar.written().rules().stream()
              .flatMap(rule -> rule.body().stream())
              .filter(Symbol::isTerminal)
              .map(Symbol::name)
              .collect(Collectors.toSet()));
    }
    if (list != null
        && rejected.stream().anyMatch(WordClasses::isSet)
        && Forms.isList(transducer.weighted())) {
      meant.removeIf(WordClasses::isSet);
    }
    return rejected.stream().filter(meant::contains).toList();
  }

  /** Returns the generator that copies each rejected terminal, where this one has no output. */
  public Generator<W> keepingRejected() {
    return new Generator<>(grammar, transducer, entries, list, Rejected.KEPT);
  }

  /** Returns the generator that loses the sentences with a rejected terminal. */
  public Generator<W> droppingRejected() {
    return new Generator<>(grammar, transducer, entries, list, Rejected.DROPPED);
  }

  private boolean keepsRejected() {
    List<String> missing = policy == Rejected.REFUSED ? missing() : List.of();
    if (!missing.isEmpty()) {
      throw new ImpossibleException(
          "the generator rejects '"
              + missing.get(0)
              + "'"
              + (missing.size() > 1 ? " and " + (missing.size() - 1) + " more" : "")
              + "; say Generator.keepingRejected or Generator.droppingRejected");
    }
    return policy == Rejected.KEPT;
  }

  /** Tells whether each terminal has at most 100,000 paths, and none writes unknown symbols. */
  public boolean isList() {
    return list != null;
  }

  /**
   * Returns the composition with transducers that read the inflected words. With none, a generator
   * that is no list runs on letters, as in {@link Composition#thenSpelled}.
   *
   * @throws ImpossibleException if a terminal is {@link #missing}; or if the words are too many to
   *     list, and the first transducer reads a wildcard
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
   * @throws ImpossibleException if a terminal is {@link #missing}; or if it is no list, and is to
   *     keep a class of unseen words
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
    return keepsRejected() ? inflection.toTransducerKeepingRejected() : inflection.toTransducer();
  }

  /** Only the words that the next transducer reads matter, and without a wildcard they are few. */
  private Transducer<W> writingWords(Transducer<W> next) {
    boolean readsAny = next.speaker().isPresent() || next.weighted().readsAny();
    Set<String> vocabulary = next.weighted().inputSymbols();
    Grouping words = new Grouping.Words(readsAny ? null : vocabulary);
    return new Transducer<>(
        new FormMachine<>(naming(vocabulary), words, false)
            .build(entries.get(), keepsRejected())
            .build(),
        List.of());
  }

  /**
   * Each form is one symbol to the speller. The alphabet holds each letter that the generator's
   * wildcards do not write, or write by name.
   */
  private Transducer<W> writingLetters() {
    GeneratorPaths<W> named = naming(entries.get().forms());
    WeightedBuilder<W> result =
        new FormMachine<>(named, new Grouping.Letters(), true)
            .build(entries.get(), keepsRejected());
    if (transducer.weighted().writesUnknown()) {
      named.paths.symbols().all().forEach(result::symbol);
    }
    return new Transducer<>(result.build(), List.of());
  }

  /** Returns the paths in which an unknown symbol may be any letter of some words. */
  private GeneratorPaths<W> naming(Collection<String> words) {
    List<String> letters =
        !transducer.weighted().writesUnknown()
            ? List.of()
            : words.stream()
                .map(Accents::composed)
                .flatMapToInt(String::codePoints)
                .distinct()
                .sorted()
                .mapToObj(Character::toString)
                .toList();
    return new GeneratorPaths<>(
        Forms.of(entries.get().spellings().values()),
        transducer.weighted(),
        letters,
        Composition.DEFAULT_MAX_RULES);
  }
}
