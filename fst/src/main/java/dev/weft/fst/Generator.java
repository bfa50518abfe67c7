package dev.weft.fst;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Symbol;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Accents;
import dev.weft.core.util.Lazy;
import dev.weft.core.util.Quotes;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.generator.Entries;
import dev.weft.fst.generator.FormLists;
import dev.weft.fst.generator.FormMachine;
import dev.weft.fst.generator.Forms;
import dev.weft.fst.generator.GeneratorPaths;
import dev.weft.fst.generator.Grouping;
import dev.weft.fst.generator.ListedForms;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A grammar whose terminals a morphological transducer inflects, each by itself. Immutable.
 *
 * <p>A terminal is split into the transducer's symbols by longest match, and each path that reads
 * it is one way to say it, but see {@link Convention}. It may have any number of paths, and a
 * guesser may write unknown symbols. The compositions have any transducers of {@link
 * Morphology#after}, one for the generator, one for any post-generator, and then those that are
 * given.
 *
 * <p>A terminal that is {@link #missing} is an error, unless {@link #keepingRejected} or {@link
 * #droppingRejected} says what becomes of it.
 *
 * @param <W> the type of the weights
 */
public final class Generator<W> {
  private final Composition<W> source;
  private final Grammar<W> grammar;
  private final Transducer<W> transducer;
  private final Lazy<Entries> entries;
  private final @Nullable ListedForms<W> list;
  private Rejected policy = Rejected.REFUSED;
  private @Nullable Transducer<W> postGenerator;

  private enum Rejected {
    REFUSED,
    KEPT,
    DROPPED
  }

  private Generator(
      Composition<W> source,
      Transducer<W> transducer,
      Lazy<Entries> entries,
      @Nullable ListedForms<W> list) {
    this.source = source;
    grammar = source.grammar();
    this.transducer = transducer;
    this.entries = entries;
    this.list = list;
  }

  private Generator<W> with(Rejected rejected, @Nullable Transducer<W> after) {
    Generator<W> copy = new Generator<>(source, transducer, entries, list);
    copy.policy = rejected;
    copy.postGenerator = after;
    return copy;
  }

  /**
   * Runs a generator on each terminal. A terminal costs only as much as the paths it leads along.
   */
  public static <W> Generator<W> of(Grammar<W> grammar, Transducer<W> generator) {
    return Morphology.of(generator).after(Composition.of(grammar));
  }

  static <W> Generator<W> of(Composition<W> source, Transducer<W> generator, FormLists<W> lookup) {
    Collection<String> terminals = terminals(source);
    WeightedMachine<W> arcs = generator.stored();
    boolean matchesCapitals = generator.convention() != Convention.PRONUNCIATIONS;
    long limit = Composition.DEFAULT_MAX_RULES;
    Lazy<Entries> entries =
        new Lazy<>(() -> Entries.of(Forms.of(terminals), arcs, matchesCapitals, limit));
    try {

      return new Generator<>(
          source, generator, entries, new ListedForms<>(terminals, arcs, lookup));
    } catch (ImpossibleException | LimitException tooManyToList) {
      if (generator.convention() == Convention.LTTOOLBOX) {
        throw tooManyToList; // Only a list can count each form once.
      }
      entries.get(); // It throws if the fault was another.
      return new Generator<>(source, generator, entries, null);
    }
  }

  private static Collection<String> terminals(Composition<?> source) {
    return source.transducers().isEmpty() ? source.grammar().terminals() : source.outputSymbols();
  }

  /** Returns the source with one more transducer, whose words are those meant. */
  private static <W> Composition<W> meaning(Composition<W> source, Transducer<W> last) {
    return source.then(List.of(last)).withMeantAfter(source.transducers().size() + 1);
  }

  /** Returns the terminals that the generator has no path for, in their order. */
  public List<String> rejected() {
    return list != null
        ? list.rejected()
        : Forms.terminals(terminals(source), entries.get().rejected());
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
        && Forms.isList(transducer.stored())) {
      meant.removeIf(WordClasses::isSet);
    }
    return rejected.stream().filter(meant::contains).toList();
  }

  /** Returns the generator that copies each rejected terminal, where this one has no output. */
  public Generator<W> keepingRejected() {
    return with(Rejected.KEPT, postGenerator);
  }

  /** Returns the generator that loses the sentences with a rejected terminal. */
  public Generator<W> droppingRejected() {
    return with(Rejected.DROPPED, postGenerator);
  }

  /**
   * Returns the generator whose words then go through a {@link PostGenerator}'s rules.
   *
   * @throws ImpossibleException unless it {@link #isList}
   */
  public Generator<W> withPostGenerator(Transducer<W> rules) {
    if (list == null) {
      throw new ImpossibleException(
          "a post-generator needs a list of words, but the generator writes too many");
    }
    return with(policy, rules);
  }

  private boolean keepsRejected() {
    List<String> missing = policy == Rejected.REFUSED ? missing() : List.of();
    if (!missing.isEmpty()) {
      throw new ImpossibleException(
          Message.of(
                  "the generator rejects " + Quotes.listed(missing) + "; ", Setting.DROP_REJECTED)
              .and(" leaves out their sentences, and ", Setting.KEEP_REJECTED)
              .and(" copies them"));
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
    if (list != null) {
      return inWords().then(onWords);
    }
    return onWords.isEmpty()
        ? thenSpelled(onWords)
        : meaning(source, writingWords(onWords.get(0))).then(onWords);
  }

  /**
   * Returns the forms of the terminals as a plain transducer on whole words.
   *
   * @throws ImpossibleException unless it {@link #isList}, or if a terminal is {@link #missing}
   */
  public Transducer<W> toTransducer() {
    if (list == null) {
      throw new ImpossibleException("the generator has infinitely many paths, or too many to list");
    }
    return new Transducer<>(list.machine(keepsRejected()), List.of());
  }

  private Composition<W> inWords() {
    Composition<W> words = meaning(source, toTransducer());
    return postGenerator == null
        ? words
        : meaning(words, PostGenerator.after(words, postGenerator));
  }

  /**
   * Returns the composition with transducers that run on letters. If the generator is no list, the
   * first reads its symbols as they are written, and otherwise by longest match.
   *
   * @throws ImpossibleException if a terminal is {@link #missing}; or if it is no list, and is to
   *     keep a class of unseen words
   */
  public Composition<W> thenSpelled(List<Transducer<W>> onLetters) {
    return (list != null ? inWords() : source.thenSpelled(List.of(writingLetters())))
        .thenSpelled(onLetters);
  }

  /** Only the words that the next transducer reads matter, and without a wildcard they are few. */
  private Transducer<W> writingWords(Transducer<W> next) {
    boolean readsAny = next.component().readsAny();
    Set<String> vocabulary = next.component().machine().inputSymbols();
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
    if (transducer.stored().writesUnknown()) {
      named.paths.symbols().all().forEach(result::symbol);
    }
    return new Transducer<>(result.build(), List.of());
  }

  /** Returns the paths in which an unknown symbol may be any letter of some words. */
  private GeneratorPaths<W> naming(Collection<String> words) {
    List<String> letters =
        !transducer.stored().writesUnknown()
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
        transducer.stored(),
        letters,
        Composition.DEFAULT_MAX_RULES);
  }
}
