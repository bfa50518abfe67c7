package dev.weft.fst.cascade;

import dev.weft.core.Semiring;
import dev.weft.core.Symbol;
import dev.weft.core.util.Accents;
import dev.weft.fst.arcs.TransducerStage;
import dev.weft.fst.arcs.UnseenClasses;
import dev.weft.fst.arcs.UnseenWords;
import dev.weft.fst.machine.Alphabet;
import dev.weft.fst.machine.ArcLookup;
import dev.weft.fst.machine.Channel;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Product;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.StoredMachine;
import dev.weft.fst.machine.Vocabulary;
import dev.weft.fst.machine.WeightedBuilder;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.spelling.Respeller;
import dev.weft.fst.spelling.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar's transducers as stages in one alphabet, in which the terminals keep their numbers.
 * Immutable once made.
 *
 * <p>Hidden stages stand among them: one that puts words for GARBAGE, a speller before the first
 * transducer on letters, a {@link Respeller} between two of those, and any that a {@link Component}
 * adds.
 *
 * @param <W> the type of the weights
 */
public final class Cascade<W> {
  private final Parts<W> parts;
  private final CompiledGrammar<W> grammar;
  private final Alphabet alphabet;
  private final List<Stage> stages = new ArrayList<>();

  /** By stage: the arcs that its traces lead to. */
  private final List<WeightedMachine<W>> sources = new ArrayList<>();

  /** By stage, and last for the observation: what reaches it. */
  private final List<Vocabulary> arriving = new ArrayList<>();

  /** By transducer: its stage. */
  private final List<Integer> places = new ArrayList<>();

  private final int firstAfterMeant;
  private final Cut cut;
  private final Outputs outputs;
  private int speller = -1;

  /**
   * What follows the grammar.
   *
   * @param <W> the type of the weights
   * @param onWords how many of the transducers run on words; the rest run on letters
   * @param meantAfter how many of them come before the words that the user counts as meant
   * @param maxRules the most rules, or arcs, that any step may build
   */
  public record Parts<W>(
      List<Component<W>> transducers, int onWords, int meantAfter, long maxRules) {}

  /**
   * Places the transducers.
   *
   * @param heard the observation, which matters only if the cascade {@link #spellsSets}
   */
  public Cascade(CompiledGrammar<W> grammar, Parts<W> parts, @Nullable Observation<?> heard) {
    this.grammar = grammar;
    this.parts = parts;
    alphabet = new Alphabet(grammar.shape().terminals().all());
    arriving.add(Vocabulary.of(alphabet));
    if (alphabet.find(Symbol.GARBAGE) >= 0) {
      add(garbage(), UnseenClasses.NONE);
    }
    firstAfterMeant = stages.size();
    if (!grammar.classes().isEmpty()) {
      arriving.set(
          firstAfterMeant,
          new Vocabulary(written().listed(), grammar.classes()::writing, List.of()));
    }
    for (Component<W> transducer : parts.transducers) {
      if (places.size() == parts.onWords) {
        speller = stages.size();
        add(
            new Spelling(transducer.machine()).speller(semiring(), wordsToSpell(heard)),
            grammar.classes());
      }
      transducer.layOut(this);
      places.add(stages.size() - 1);
    }
    cut = new Cut(this, speller);
    outputs = new Outputs(written(), alphabet, isSpelled());
  }

  private Vocabulary written() {
    return arriving.get(stages.size());
  }

  private void add(WeightedMachine<W> source, UnseenClasses classes) {
    add(new TransducerStage(stages.size(), source, alphabet, written(), classes), source);
  }

  /** Adds a stored transducer. On letters, it first has them put in its own symbols. */
  void add(WeightedMachine<W> transducer) {
    if (places.size() > parts.onWords) {
      Respeller.before(transducer, alphabet, written(), () -> guide(alphabet))
          .ifPresent(respeller -> add(respeller, UnseenClasses.NONE));
    }
    add(transducer, isSpelled() ? UnseenClasses.NONE : grammar.classes());
  }

  /** Adds a stage with the arcs that its traces lead to. Only {@link Component#layOut} may. */
  public void add(Stage stage, WeightedMachine<W> source) {
    stages.add(stage);
    sources.add(source);
    arriving.add(stage.written());
  }

  /** GARBAGE is any other terminal, or any unseen word. */
  private WeightedMachine<W> garbage() {
    WeightedBuilder<W> result = WeightedBuilder.looping(semiring());
    List<String> terminals = Accents.composed(grammar.shape().terminals().all());
    List<String> words =
        terminals.stream().filter(word -> !word.equals(Symbol.GARBAGE)).distinct().toList();
    words.forEach(word -> result.arc(0, 0, word, word));
    Stream.concat(Stream.of(Symbol.UNSEEN), words.stream())
        .distinct()
        .forEach(word -> result.arc(0, 0, Symbol.GARBAGE, word));
    return result.build();
  }

  /**
   * Each member of a set has its own spelling, so the set stands for those that were heard. If it
   * has none of them and more may be said, a class is spelled by its name.
   */
  private List<String> wordsToSpell(@Nullable Observation<?> heard) {
    Vocabulary words = written().listedIn(alphabet);
    List<String> members =
        heard == null ? List.of() : heard.words().stream().filter(words::isMember).toList();
    Set<String> named = members.stream().map(words.sets()).collect(Collectors.toSet());
    boolean isOpen = heard == null || heard.isOpen();
    return Stream.concat(
            alphabet.names(words.listed()).stream()
                .filter(word -> !WeightedMachine.isWildcard(word))
                .filter(
                    word -> !grammar.classes().isClass(word) || (isOpen && !named.contains(word))),
            members.stream())
        .toList();
  }

  public Cut cut() {
    return cut;
  }

  /** Returns some of the stages, as a new list. */
  public List<Stage> stages(int from, int to) {
    return new ArrayList<>(stages.subList(from, to));
  }

  /** Does the same, with {@link UnseenWords} before one of them, or after all. */
  List<Stage> withUnseen(int from, int unseenAt, int to) {
    List<Stage> some = stages(from, to);
    if (!grammar.classes().isEmpty()) {
      some.add(unseenAt - from, new UnseenWords.Placed(grammar.classes(), arriving.get(unseenAt)));
    }
    return some;
  }

  /** Returns a machine that writes each string that the stages so far can, and perhaps more. */
  public Machine guide(Alphabet symbols) {
    List<Machine> all = new ArrayList<>(List.of(new ArcLookup(grammar.network())));
    for (Stage stage : withUnseen(0, firstAfterMeant, stages.size())) {
      if (stage instanceof Channel) {
        all.clear();
        all.add(new ArcLookup(StoredMachine.looping(stage.written().symbols(symbols))));
      } else {
        all.add(stage.machine(symbols));
      }
    }
    return all.stream().reduce(Product::new).orElseThrow();
  }

  /**
   * Tells whether a set of words reaches the speller, so that each observation needs its own
   * cascade.
   */
  public boolean spellsSets() {
    return isSpelled() && arriving.get(speller).hasSets();
  }

  /** Tells whether any unknown symbol reaches the speller. */
  public boolean spellsUnknown() {
    int unknown = alphabet.find(WeightedMachine.UNKNOWN);
    return isSpelled() && unknown >= 0 && arriving.get(speller).listed().get(unknown);
  }

  /** Tells whether an arc that writes any unknown symbol is in use. */
  public boolean writesUnknown() {
    return stages.stream()
        .anyMatch(stage -> stage instanceof TransducerStage arcs && arcs.writesUnknown());
  }

  public CompiledGrammar<W> grammar() {
    return grammar;
  }

  public Semiring<W> semiring() {
    return grammar.source().semiring();
  }

  public Parts<W> parts() {
    return parts;
  }

  public Alphabet alphabet() {
    return alphabet;
  }

  public Outputs outputs() {
    return outputs;
  }

  public boolean isSpelled() {
    return speller >= 0;
  }

  /** Tells whether some stage has many states within each word. */
  public boolean hasInnerStates() {
    return isSpelled() || stages.stream().anyMatch(Channel.class::isInstance);
  }

  public int size() {
    return stages.size();
  }

  public Stage stage(int stage) {
    return stages.get(stage);
  }

  public WeightedMachine<W> source(int stage) {
    return sources.get(stage);
  }

  public Vocabulary arriving(int stage) {
    return arriving.get(stage);
  }

  /**
   * Returns the first stage after some of the user's transducers. With none, it reads what is
   * meant.
   */
  public int firstAfter(int transducers) {
    return transducers == 0 ? firstAfterMeant : places.get(transducers - 1) + 1;
  }

  /** Returns the user's transducer at a stage, or -1 if the stage is none of those. */
  public int transducerOf(int stage) {
    return places.indexOf(stage);
  }
}
