package dev.weft.io;

import dev.weft.core.Advice;
import dev.weft.core.Message;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Accents;
import dev.weft.fst.Morphology;
import dev.weft.fst.SpecialLabel;
import dev.weft.io.text.Encodings;
import dev.weft.io.text.Settings;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What a file cannot say about itself. Immutable: each {@code with} method returns a changed copy,
 * in constant time.
 */
public final class ReadOptions {
  /**
   * The command line's defaults: UTF-8, probabilities in grammars, costs in transducers, and all
   * else told from the content. Warnings go to the {@link System.Logger} named {@code dev.weft}.
   */
  public static final ReadOptions DEFAULTS = new ReadOptions(Settings.DEFAULTS);

  final Settings settings;

  /** What an arc's line holds in OpenFst text. */
  public enum Columns {
    /** Whatever the lines prove; a file that proves neither may be refused. */
    DETECT,
    /** One label, and perhaps a weight. */
    ACCEPTOR,
    /** Two labels, and perhaps a weight. */
    TRANSDUCER
  }

  /** What the labels of transducer text are. */
  public enum Labels {
    /** Whatever the text and its tables show; one that could be either may be refused. */
    DETECT,
    /** Names, digits too. */
    NAMES,
    /** Integer ids, of which 0 is ε. */
    IDS,
    /** Ids that are bytes of UTF-8, as Pynini and Thrax have by default; in binary files too. */
    BYTE,
    /** Ids that are Unicode code points; in binary files too. */
    UTF8
  }

  /** What separates the fields of transducer text. */
  public enum Separator {
    /** Whatever the text shows; one that could be either may be refused. */
    DETECT,
    /** Tabs alone, so that a label may hold spaces. */
    TABS,
    /** Any run of spaces and tabs. */
    BLANKS
  }

  /** What a number is that follows a word in a pronouncing dictionary. */
  public enum DictionaryNumbers {
    /** Whatever the whole file shows; one that could be read in two ways is refused. */
    DETECT,
    /** The probability of that pronunciation. */
    PROBABILITIES,
    /** Its place among those of its word. */
    VARIANTS,
    /** Its first phone, as in SAMPA. */
    PHONES
  }

  private ReadOptions(Settings settings) {
    this.settings = settings;
  }

  ReadOptions withMorphology(Supplier<Morphology<Weight>> generator) {
    return with(copy -> copy.morphology = generator);
  }

  private ReadOptions with(Consumer<Settings> change) {
    return new ReadOptions(settings.with(change));
  }

  /** Says how the numbers in grammar text are meant. */
  public ReadOptions withGrammarWeights(WeightUnit unit) {
    return with(copy -> copy.grammarWeights = unit.unit());
  }

  /** Says how the numbers in transducer text are meant. Binary files always hold costs. */
  public ReadOptions withFstWeights(WeightUnit unit) {
    return with(copy -> copy.fstWeights = unit.unit());
  }

  /** Says whether transducer text is an acceptor's. */
  public ReadOptions withColumns(Columns kind) {
    return with(copy -> copy.columns = Settings.Columns.valueOf(kind.name()));
  }

  /** Says whether the labels of transducer text are names or ids, and what ids stand for. */
  public ReadOptions withLabels(Labels kind) {
    return with(copy -> copy.labels = Settings.Labels.valueOf(kind.name()));
  }

  /**
   * Returns these options. Each reader keeps a transducer as it is written: the accents of its
   * labels are not composed, and its flag diacritics are obeyed on demand.
   */
  public ReadOptions asWritten() {
    return this;
  }

  /**
   * Names the encoding of each text that has no byte-order mark and does not state its own. JSON is
   * UTF-8.
   */
  public ReadOptions withEncoding(Charset charset) {
    return with(copy -> copy.encodings = new Encodings(charset, settings.encodings.byFile()));
  }

  /**
   * Names the encoding of one file, by its {@link Input#name}. Only a byte-order mark overrules it.
   */
  public ReadOptions withEncoding(String file, Charset charset) {
    Map<String, Charset> byFile = new HashMap<>(settings.encodings.byFile());
    byFile.put(file, charset);
    return with(copy -> copy.encodings = new Encodings(settings.encodings.general(), byFile));
  }

  /** Says what the numbers in a pronouncing dictionary are. */
  public ReadOptions withDictionaryNumbers(DictionaryNumbers kind) {
    return with(copy -> copy.dictionaryNumbers = Settings.DictionaryNumbers.valueOf(kind.name()));
  }

  /** Has a listener told of each file that a JSGF or SRGS grammar refers to, before it is read. */
  public ReadOptions withImportListener(Consumer<Path> listener) {
    return with(copy -> copy.imports = listener);
  }

  /** Picks a machine from a file that has {@link Input#keys}. Other files ignore it. */
  public ReadOptions withKey(String name) {
    return with(copy -> copy.key = name);
  }

  /** Takes the union of the machines in a FAR archive or a foma file, or of those with the key. */
  public ReadOptions withUnion() {
    return with(copy -> copy.union = true);
  }

  /** Says what separates the fields of transducer text. */
  public ReadOptions withSeparator(Separator kind) {
    return with(copy -> copy.separator = Settings.Separator.valueOf(kind.name()));
  }

  /** Names the start state of transducer text, as the text does. */
  public ReadOptions withStartState(String state) {
    return with(copy -> copy.startState = state);
  }

  /** Makes an output field with spaces, in tab-separated text, a string of symbols. */
  public ReadOptions withSplitOutputs() {
    return with(copy -> copy.splitOutputs = true);
  }

  /** Names a transducer's input labels, unless its file holds a table. Id 0 is ε. */
  public ReadOptions withInputSymbols(SymbolTable table) {
    return with(copy -> copy.inputSymbols = table.ids);
  }

  /** Names a transducer's output labels, unless its file holds a table. Id 0 is ε. */
  public ReadOptions withOutputSymbols(SymbolTable table) {
    return with(copy -> copy.outputSymbols = table.ids);
  }

  /**
   * Names labels that mean ε, besides {@code <eps>} and {@code @0@}. The letter ε then is a letter.
   */
  public ReadOptions withEpsilons(Collection<String> names) {
    return with(copy -> copy.epsilons = Set.copyOf(names));
  }

  /** Returns the names of {@link #withEpsilons}. */
  public Set<String> epsilons() {
    return settings.epsilons;
  }

  /** Starts a grammar at one of its rules, in place of its own start. */
  public ReadOptions withStart(String rule) {
    return with(copy -> copy.start = Accents.composed(rule));
  }

  /** Leaves some features out of a feature grammar, at any depth. */
  public ReadOptions withIgnoredFeatures(Collection<String> names) {
    return with(copy -> copy.ignoredFeatures = Set.copyOf(names));
  }

  /** Rescales a grammar as {@link Grammars#relative} does. */
  public ReadOptions withRelativeWeights() {
    return with(copy -> copy.relativeWeights = true);
  }

  /** Makes a label special, by its name or its id, in a transducer that has it. Only φ may be ε. */
  public ReadOptions withSpecialLabel(SpecialLabel kind, String label) {
    Map<SpecialLabel, String> labels = new TreeMap<>(settings.specialLabels);
    labels.put(kind, label);
    return with(copy -> copy.specialLabels = labels);
  }

  /** Scales a lattice's acoustic scores by this, in place of its own scale or 1. */
  public ReadOptions withAcousticScale(double scale) {
    return with(copy -> copy.acousticScale = finite(scale));
  }

  /**
   * Sets the acoustic scale of a lattice that names none. One that names only its language model's
   * is divided by that instead.
   */
  public ReadOptions withUsualAcousticScale(double scale) {
    return with(copy -> copy.usualAcousticScale = scale);
  }

  /** Does the same for the scores of its language model, which in Kaldi are the graph's. */
  public ReadOptions withLmScale(double scale) {
    return with(copy -> copy.lmScale = finite(scale));
  }

  /**
   * Adds a natural logarithm to a lattice's score for each word, as HTK does: a negative one costs.
   */
  public ReadOptions withWordPenalty(double logarithm) {
    return with(copy -> copy.wordPenalty = finite(logarithm));
  }

  /**
   * Drops the arcs of a lattice that lie on no path within this cost of its own best, after
   * scaling.
   *
   * @throws IllegalArgumentException if it is negative
   */
  public ReadOptions withLatticeBeam(double cost) {
    if (!(cost >= 0)) {
      throw new IllegalArgumentException("a beam must be at least 0, but got " + cost);
    }
    return with(copy -> copy.latticeBeam = cost);
  }

  private static double finite(double value) {
    if (!(Math.abs(value) < 1e100)) {
      throw new IllegalArgumentException(
          "a scale or a penalty must lie within ±1e100, but got " + value);
    }
    return value;
  }

  void warn(Message warning) {
    settings.warnings.accept(warning.worded(settings.wording));
  }

  /** Has the advice in a warning put in a front end's own terms. */
  public ReadOptions withWording(Function<Advice, String> words) {
    return with(copy -> copy.wording = words);
  }

  /** Takes the warnings, such as that a rule is repeated, in place of the logger. */
  public ReadOptions withWarnings(Consumer<String> listener) {
    return with(copy -> copy.warnings = listener);
  }
}
