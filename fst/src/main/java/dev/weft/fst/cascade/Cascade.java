package dev.weft.fst.cascade;

import dev.weft.core.Grammar;
import dev.weft.core.Semiring;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.repairs.Channel;
import dev.weft.fst.repairs.Events;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar and its transducers, compiled once for any number of observations into the stages of a
 * {@link Staging}. Safe to share.
 *
 * @param <W> the type of the weights
 */
public final class Cascade<W> {
  private final Parts<W> parts;
  private final CompiledGrammar<W> compiled;
  private final Staging<W> staging;
  private final Outputs outputs;

  /** The staging's stages, or some of the paths of each. */
  private final List<Stage> stages;

  /** The lattice that one question observes. */
  private final @Nullable WeightedMachine<W> lattice;

  /**
   * What follows the grammar.
   *
   * @param <W> the type of the weights
   * @param onWords how many of the transducers run on words; the rest run on letters
   * @param maxRules the most rules, or arcs, that any step may build
   */
  public record Parts<W>(List<WeightedMachine<W>> transducers, int onWords, long maxRules) {
    boolean isSpelled() {
      return onWords < transducers.size();
    }
  }

  public Cascade(Grammar<W> grammar, Parts<W> parts) {
    this(new CompiledGrammar<>(grammar), parts, null, false);
  }

  private Cascade(
      CompiledGrammar<W> compiled,
      Parts<W> parts,
      @Nullable List<String> observed,
      boolean isOpen) {
    lattice = null;
    this.compiled = compiled;
    this.parts = parts;
    staging = new Staging<>(compiled, parts, observed, isOpen);
    stages = staging.stages;
    outputs =
        new Outputs(staging.alphabet, staging.written, parts.isSpelled(), compiled.hasClasses());
  }

  private Cascade(
      Cascade<W> other,
      CompiledGrammar<W> compiled,
      List<Stage> stages,
      @Nullable WeightedMachine<W> lattice) {
    this.stages = stages;
    this.lattice = lattice;
    this.compiled = compiled;
    parts = other.parts;
    staging = other.staging;
    outputs = other.outputs;
  }

  /** Returns the same cascade with some of the paths of each stage. */
  Cascade<W> with(List<Stage> narrowed) {
    return new Cascade<>(this, compiled, List.copyOf(narrowed), lattice);
  }

  /**
   * Returns the same cascade, with the weights of a lattice for the stage {@link Trace#LATTICE}.
   */
  public Cascade<W> observing(@Nullable WeightedMachine<W> weights) {
    return new Cascade<>(this, compiled, stages, weights);
  }

  /** Returns the same stages under a grammar of one empty rule. */
  public Cascade<W> withoutGrammar() {
    Semiring<W> semiring = grammar().semiring();
    Grammar<W> empty = Grammar.builder(semiring, "S").rule("S", semiring.one()).build();
    return new Cascade<>(this, new CompiledGrammar<>(empty), stages, lattice);
  }

  /** Returns a cascade in which any unknown symbol or stand-in may be one of these words. */
  public Cascade<W> knowing(List<String> words) {
    return staging.needsWords ? new Cascade<>(compiled, parts, words, staging.isOpen) : this;
  }

  /**
   * Returns the cascade for questions in which more may be heard than was observed. Each typo is
   * then a symbol and no mark, and a class that is spelled stays, if no observed word is in it.
   */
  public Cascade<W> opened() {
    return hearsMarks() || (staging.standIns && isSpelled())
        ? new Cascade<>(compiled, parts, null, true)
        : this;
  }

  private boolean hearsMarks() {
    return staging.marking != null && outputs.has(Events.TYPO);
  }

  /**
   * Returns the symbol {@link Events#TYPO} if it can stand for a word that is heard, or else -1.
   */
  int typoMark(String word) {
    return hearsMarks() && Objects.requireNonNull(staging.marking).isMarkedTypo(word)
        ? alphabet().find(Events.TYPO)
        : -1;
  }

  /**
   * Tells whether an arc that writes any unknown symbol can be taken, so that no sum is complete.
   */
  public boolean isOpenEnded() {
    int unknown = alphabet().find(Stage.UNKNOWN);
    return IntStream.range(0, stages.size())
        .anyMatch(i -> transducerAt(i).writesUnknown() && stage(i).written().get(unknown));
  }

  public Grammar<W> grammar() {
    return compiled.grammar();
  }

  public CompiledGrammar<W> compiled() {
    return compiled;
  }

  public long maxRules() {
    return parts.maxRules;
  }

  public Names alphabet() {
    return staging.alphabet;
  }

  public Outputs outputs() {
    return outputs;
  }

  public boolean isSpelled() {
    return parts.isSpelled();
  }

  /** Returns the speller's stage, if the cascade is spelled. */
  public int spellerStage() {
    return staging.speller;
  }

  public boolean hasFlags() {
    return stages.stream().anyMatch(Stage::hasFlags);
  }

  public boolean hasStagesOnDemand() {
    return stages.stream().anyMatch(Stage::isOnDemand);
  }

  public boolean hasChannels() {
    return !staging.channels.isEmpty();
  }

  public @Nullable Channel channelAt(int stage) {
    return staging.channels.get(stage);
  }

  /** Returns the number of the user's transducers. */
  public int transducerCount() {
    return parts.transducers.size();
  }

  public int stageCount() {
    return stages.size();
  }

  List<Stage> stages() {
    return stages;
  }

  public Stage stage(int stage) {
    return stages.get(stage);
  }

  public WeightedMachine<W> transducerAt(int stage) {
    return stage == Trace.LATTICE ? Objects.requireNonNull(lattice) : staging.sources.get(stage);
  }

  public @Nullable WeightedMachine<W> lattice() {
    return lattice;
  }

  /**
   * Returns the weight of a stage's arc, or of a part of the lattice: see {@link LatticeAcceptors}.
   */
  public W weight(int stage, int arc) {
    WeightedMachine<W> source = transducerAt(stage);
    if (stage != Trace.LATTICE) {
      return source.weight(stage(stage).sourceArc(arc));
    }
    int state = arc - source.machine().arcs();
    int states = source.machine().states();
    return state < 0
        ? source.weight(arc)
        : state < states ? source.initialWeight(state) : source.finalWeight(state - states);
  }

  /** Returns the first stage that reads what is meant. */
  public int firstAfterMeant() {
    return staging.standIns ? 1 : 0;
  }

  /** Returns the stage of one of the user's transducers. */
  public int stageOf(int transducer) {
    return staging.places.get(transducer);
  }

  /** Returns the user's transducer at a stage, or -1 if the stage is none of those. */
  public int transducerOf(int stage) {
    return staging.places.indexOf(stage);
  }

  /** Returns the stages' paths. A stage that is on demand has none there. */
  public Pipeline pipeline() {
    return new Pipeline(
        stages.stream()
            .map(
                stage ->
                    stage.isOnDemand() ? new Machine.Builder().build(Trace.NONE) : stage.paths())
            .toList());
  }

  /**
   * Returns the terminals for some words or else for their classes, or -1 where there is neither.
   */
  public int[] meaning(List<String> words) {
    Predicate<String> known =
        name -> alphabet().find(name) >= 0 && staging.meant.get(alphabet().find(name));
    return words.stream()
        .map(word -> WordClasses.orItsClass(word, known))
        .mapToInt(name -> known.test(name) ? alphabet().find(name) : -1)
        .toArray();
  }

  /**
   * Returns the symbols that reach one of the user's transducers, and that none of its arcs reads.
   */
  public List<String> unread(int transducer) {
    return stage(stageOf(transducer)).unread().stream()
        .mapToObj(alphabet()::name)
        .filter(name -> !name.equals(Events.TYPO))
        .toList();
  }

  /** Returns a test of whether a word can be in an output. */
  public Predicate<String> canSay() {
    return outputs.canSay().or(word -> typoMark(word) >= 0);
  }
}
