package dev.weft.fst.cascade;

import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.Semiring;
import dev.weft.core.util.Names;
import dev.weft.core.util.WordClasses;
import dev.weft.fst.machine.Flags;
import dev.weft.fst.machine.Machine;
import dev.weft.fst.machine.OnDemand;
import dev.weft.fst.machine.Pipeline;
import dev.weft.fst.machine.Stage;
import dev.weft.fst.machine.Trace;
import dev.weft.fst.machine.WeightedMachine;
import dev.weft.fst.repairs.Channel;
import dev.weft.fst.repairs.Events;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grammar and its transducers, compiled once for any number of observations. Safe to share.
 *
 * <p>The stages are the transducers, with a speller before the first that runs on letters, or else
 * one that copies each word if there is no transducer. A speaker's channel has a marker before it.
 * They share one alphabet, in which the grammar's terminals keep their numbers.
 *
 * @param <W> the type of the weights
 */
public final class Cascade<W> {
  private final List<WeightedMachine<W>> transducers;

  /** How many of the transducers run on words; the rest run on letters. */
  private final int onWords;

  private final long maxRules;
  private final CompiledGrammar<W> compiled;
  private final Names alphabet;
  private final List<WeightedMachine<W>> staged;
  private final List<Stage> stages;
  private final boolean writesUnknown;
  private final BitSet outputs;

  /** By transducer: its stage. */
  private final List<Integer> places;

  /** By stage: the speaker's channel that it has the events of. */
  private final Map<Integer, Channel> channels;

  private int spellerStage = -1;

  /** By word with composed accents: the outputs that are other encodings of it. */
  private final Map<String, List<Integer>> otherEncodings;

  /**
   * Places some transducers after a grammar.
   *
   * @param onWords how many of them run on words; the rest run on letters
   * @param maxRules the most rules, or arcs, that any step may build
   */
  public Cascade(
      Grammar<W> grammar, List<WeightedMachine<W>> transducers, int onWords, long maxRules) {
    this(new CompiledGrammar<>(grammar), transducers, onWords, maxRules, List.of());
  }

  private Cascade(
      CompiledGrammar<W> compiled,
      List<WeightedMachine<W>> all,
      int onWords,
      long maxRules,
      List<String> observed) {
    this.compiled = compiled;
    this.onWords = onWords;
    this.maxRules = maxRules;
    transducers = all;
    alphabet = new Names();
    staged = new ArrayList<>();
    stages = new ArrayList<>();
    otherEncodings = new HashMap<>();
    places = new ArrayList<>();
    channels = new HashMap<>();
    compiled.shape().terminals().all().forEach(alphabet::add);
    BitSet arriving = new BitSet();
    arriving.set(0, alphabet.size());
    Semiring<W> semiring = compiled.grammar().semiring();
    writesUnknown = all.stream().anyMatch(WeightedMachine::writesUnknown);
    for (int i = 0; i < all.size(); i++) {
      if (i == onWords) {
        spellerStage = stages.size();
        arriving =
            add(new Spelling(all.get(i)).speller(semiring, names(arriving)), arriving, List.of());
      }
      Stream<String> later =
          all.subList(writesUnknown ? i + 1 : all.size(), all.size()).stream()
              .flatMap(
                  t -> t.symbols().all().stream().filter(s -> !t.obeysFlags() || !Flags.isFlag(s)));
      if (i > onWords) {
        requireOneEncoding(names(arriving), all.get(i).inputSymbols());
      }
      OnDemand<W> onDemand = all.get(i).onDemand();
      arriving =
          onDemand != null
              ? add(onDemand, arriving)
              : add(all.get(i), arriving, Stream.concat(later, observed.stream()).toList());
      places.add(stages.size() - 1);
    }
    if (all.isEmpty()) {
      Names wildcard = new Names();
      int any = wildcard.add(Stage.IDENTITY);
      Machine.Builder copier = new Machine.Builder().arc(0, 0, any).write(any);
      copier.setInitial(0, true);
      copier.setFinal(0, true);
      arriving =
          add(
              WeightedMachine.unweighted(semiring, copier.build(Trace.stage(0)), wildcard),
              arriving,
              List.of());
    }
    outputs = arriving;
    for (int symbol = outputs.nextSetBit(0); symbol >= 0; symbol = outputs.nextSetBit(symbol + 1)) {
      if (!Normalizer.isNormalized(alphabet.name(symbol), Normalizer.Form.NFC)) {
        otherEncodings
            .computeIfAbsent(Spelling.composed(alphabet.name(symbol)), word -> new ArrayList<>())
            .add(symbol);
      }
    }
    otherEncodings.keySet().stream().sorted().forEach(alphabet::add);
  }

  private Cascade(Cascade<W> other, CompiledGrammar<W> compiled, List<Stage> stages) {
    this.stages = stages;
    this.compiled = compiled;
    places = other.places;
    channels = other.channels;
    spellerStage = other.spellerStage;
    transducers = other.transducers;
    onWords = other.onWords;
    maxRules = other.maxRules;

    alphabet = other.alphabet;
    staged = other.staged;
    writesUnknown = other.writesUnknown;
    outputs = other.outputs;
    otherEncodings = other.otherEncodings;
  }

  private static void requireOneEncoding(Collection<String> written, Collection<String> read) {
    Predicate<String> wide = symbol -> symbol.codePoints().count() == 1 && symbol.charAt(0) >= 0x80;
    boolean writesBytes = written.stream().anyMatch(Characters::isByte);
    boolean readsBytes = read.stream().anyMatch(Characters::isByte);
    if (writesBytes != readsBytes && (writesBytes ? read : written).stream().anyMatch(wide)) {
      throw new ImpossibleException(
          "of two transducers in a row, one has bytes and the other characters beyond ASCII; give both in one form");
    }
  }

  /** Returns the same cascade with some of the paths of each stage. */
  Cascade<W> with(List<Stage> narrowed) {
    return new Cascade<>(this, compiled, List.copyOf(narrowed));
  }

  /** Returns the same stages under a grammar of one empty rule. */
  public Cascade<W> withoutGrammar() {
    Semiring<W> semiring = grammar().semiring();
    return new Cascade<>(
        this,
        new CompiledGrammar<>(Grammar.builder(semiring, "S").rule("S", semiring.one()).build()),
        stages);
  }

  List<Stage> stages() {
    return stages;
  }

  public boolean hasFlags() {
    return stages.stream().anyMatch(Stage::hasFlags);
  }

  /** Tells whether the last stage writes bytes of UTF-8. */
  public boolean writesBytes() {
    return isSpelled() && outputs.stream().anyMatch(s -> Characters.isByte(alphabet.name(s)));
  }

  private BitSet add(OnDemand<W> source, BitSet arriving) {
    List<String> vocabulary = Spelling.composed(names(arriving)).stream().distinct().toList();
    if (vocabulary.contains(Stage.UNKNOWN) || vocabulary.contains(Stage.IDENTITY)) {
      throw new ImpossibleException(
          "a speaker's channel needs a list of words, and any unknown one can reach it");
    }
    Semiring<W> semiring = grammar().semiring();
    Events events = new Events(source.speaker(), vocabulary);
    BitSet written =
        add(
            events.weighted(semiring, source.weights()),
            add(events.marker(semiring), arriving, List.of()),
            List.of());
    int stage = stages.size() - 1;
    channels.put(stage, new Channel(events, stage, stages.get(stage), alphabet));
    return written;
  }

  public @Nullable Channel channelAt(int stage) {
    return channels.get(stage);
  }

  public boolean hasChannels() {
    return !channels.isEmpty();
  }

  /**
   * Returns some words with each that the last stage cannot write as its class, if that has one.
   */
  public List<String> hearing(List<String> words) {
    return isSpelled()
        ? words
        : words.stream().map(word -> orItsClass(word, this::isOutput)).toList();
  }

  /**
   * Returns the terminals for some words or else for their classes, or -1 where there is neither.
   */
  public int[] meaning(List<String> words) {
    Names terminals = compiled.shape().terminals();
    return words.stream()
        .map(word -> orItsClass(word, name -> terminals.find(name) >= 0))
        .mapToInt(terminals::find)
        .toArray();
  }

  private String orItsClass(String word, Predicate<String> known) {
    return !compiled.hasClasses() || known.test(word)
        ? word
        : WordClasses.of(word).stream().filter(known).findFirst().orElse(word);
  }

  private boolean isOutput(String word) {
    return otherEncodings.containsKey(word)
        || (alphabet.find(word) >= 0 && outputs.get(alphabet.find(word)));
  }

  private BitSet add(WeightedMachine<W> transducer, BitSet arriving, List<String> namedLater) {
    staged.add(transducer);
    stages.add(new Stage(stages.size(), transducer, alphabet, arriving, namedLater));
    return stages.get(stages.size() - 1).written();
  }

  /** Returns a cascade in which an arc that writes any unknown symbol can write these words. */
  public Cascade<W> knowing(List<String> words) {

    String text = String.join(Spelling.SPACE, words);
    return new Cascade<>(
        compiled,
        transducers,
        onWords,
        maxRules,
        isSpelled() ? text.codePoints().mapToObj(Character::toString).toList() : words);
  }

  public Grammar<W> grammar() {
    return compiled.grammar();
  }

  public CompiledGrammar<W> compiled() {
    return compiled;
  }

  /** Tells whether some arc writes any unknown symbol. */
  public boolean writesUnknown() {
    return writesUnknown;
  }

  /** Returns the number of the user's transducers. */
  public int transducerCount() {
    return transducers.size();
  }

  /** Returns the speller's stage, if the cascade is spelled. */
  public int spellerStage() {
    return spellerStage;
  }

  public boolean isSpelled() {
    return onWords < transducers.size();
  }

  public long maxRules() {
    return maxRules;
  }

  public Names alphabet() {
    return alphabet;
  }

  public int stageCount() {
    return stages.size();
  }

  public Stage stage(int stage) {
    return stages.get(stage);
  }

  public WeightedMachine<W> transducerAt(int stage) {
    return staged.get(stage);
  }

  /** Returns the stage of one of the user's transducers. */
  public int stageOf(int transducer) {
    return places.get(transducer);
  }

  /** Returns the user's transducer at a stage, or -1 if the stage is none of those. */
  public int transducerOf(int stage) {
    return places.indexOf(stage);
  }

  public Pipeline pipeline() {
    return new Pipeline(stages.stream().map(Stage::machine).toList());
  }

  /** Returns the symbols that the last stage can write. */
  public int[] outputs() {
    return outputs.stream().toArray();
  }

  /** Tells whether some output does not have its accents composed. */
  public boolean hasOtherEncodings() {
    return !otherEncodings.isEmpty();
  }

  /** Returns the outputs that are other encodings of a word. */
  public List<Integer> otherEncodings(String word) {
    return otherEncodings.getOrDefault(word, List.of());
  }

  /** Returns the symbol that is an output with its accents composed. */
  public int composed(int output) {
    return hasOtherEncodings() ? alphabet.find(Spelling.composed(alphabet.name(output))) : output;
  }

  /**
   * Tells whether an arc that writes any unknown symbol can be taken, so that no sum is complete.
   */
  public boolean isOpenEnded() {
    int unknown = alphabet.find(Stage.UNKNOWN);
    return writesUnknown
        && IntStream.range(0, stages.size())
            .anyMatch(i -> staged.get(i).writesUnknown() && stage(i).written().get(unknown));
  }

  /** Returns the numbers of some symbols, or -1 for those that no stage knows. */
  public int[] find(List<String> symbols) {
    return symbols.stream().mapToInt(alphabet::find).toArray();
  }

  public List<String> names(BitSet symbols) {
    return symbols.stream().mapToObj(alphabet::name).toList();
  }

  /** Returns a test of whether the last stage writes a word, or if it is spelled each letter. */
  public Predicate<String> writes() {
    if (!isSpelled()) {
      Channel last = channelAt(stages.size() - 1);
      return word ->
          isOutput(orItsClass(word, this::isOutput)) || (last != null && last.isTypo(word));
    }
    if (writesBytes()) {
      return word -> true;
    }
    Set<String> letters = new HashSet<>(Spelling.letters(String.join("", names(outputs))));
    return word -> letters.containsAll(Spelling.letters(word));
  }
}
