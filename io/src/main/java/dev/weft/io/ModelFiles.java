package dev.weft.io;

import dev.weft.core.DivergenceException;
import dev.weft.core.Grammar;
import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.LimitException;
import dev.weft.core.Message;
import dev.weft.core.Weight;
import dev.weft.core.transform.Grammars;
import dev.weft.core.util.Once;
import dev.weft.fst.Composition;
import dev.weft.fst.Morphology;
import dev.weft.fst.Transducer;
import dev.weft.io.features.Clashes;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of a model, and how they are to be read: the way from files to a {@link Composition},
 * with the command line's defaults.
 *
 * <pre>{@code
 * Composition<Weight> model = ModelFiles.of(grammar, errors).withGenerator(morphology).load();
 * }</pre>
 *
 * <p>Immutable: each {@code with} method returns a changed copy. When it is serialised, as for a
 * cluster, it takes the whole model along, and so needs no file where it arrives.
 */
public final class ModelFiles implements Serializable {
  private static final long serialVersionUID = 1;

  private final transient Input grammar;
  private final transient List<Input> transducers;
  private final transient Once<Composition<Weight>> loaded = new Once<>();
  private final transient Once<Composition<Weight>> withoutFeatures = new Once<>();
  private transient Once<ModelParts> parts = new Once<>();
  private transient Once<OpenLexicon> lexicon = new Once<>();
  private transient Once<Clashes> clashes = new Once<>();
  private transient Once<Boolean> hasNoTree = new Once<>();
  private transient Once<List<Transducer<Weight>>> machines = new Once<>();
  private transient Once<Morphology<Weight>> morphology = new Once<>();
  private transient List<Input> before = List.of();
  private transient @Nullable Input generator;
  private transient @Nullable Input postGenerator;
  private transient ReadOptions options = ReadOptions.DEFAULTS;
  private transient @Nullable List<ReadOptions> ownOptions;
  private transient @Nullable List<String> heard;
  private transient List<Double> scales = List.of();
  private Rejected rejected = Rejected.ERROR;
  private boolean hasListedWords;
  private boolean dropsMarks;

  /** How many of the transducers run on words, and how many come before the words meant. */
  private int onWords = Integer.MAX_VALUE;

  private int meantAfter;
  private long maxRules = Composition.DEFAULT_MAX_RULES;

  /** What the files were unpacked from, if they were. Each label is then meant as it stands. */
  private @Nullable Parcel parcel;

  /** What becomes of a terminal that the generator rejects. */
  public enum Rejected {
    /** Its sentences are left out. */
    DROP,
    /** It is copied. */
    KEEP,
    /** It is an error, unless a variable of a feature grammar made it. */
    ERROR
  }

  private ModelFiles(Input grammar, List<Input> transducers) {
    this.grammar = grammar;
    this.transducers = List.copyOf(transducers);
  }

  /** Takes a grammar, and transducers of which each reads what the one before it writes. */
  public static ModelFiles of(Path grammar, Path... transducers) {
    return of(Input.of(grammar), Arrays.stream(transducers).map(Input::of).toList());
  }

  /** Does the same for files that are read already. */
  public static ModelFiles of(Input grammar, List<Input> transducers) {
    return new ModelFiles(grammar, transducers);
  }

  /** Returns the description of any model, without its observation and its listeners. */
  public static ModelFiles of(Composition<Weight> model) {
    return new Parcel(model).files();
  }

  private ModelFiles with(Consumer<ModelFiles> change) {
    ModelFiles copy = new ModelFiles(grammar, transducers);
    copy.generator = generator;
    copy.before = before;
    copy.postGenerator = postGenerator;
    copy.options = options;
    copy.ownOptions = ownOptions;
    copy.scales = scales;
    copy.rejected = rejected;
    copy.hasListedWords = hasListedWords;
    copy.dropsMarks = dropsMarks;
    copy.onWords = onWords;
    copy.meantAfter = meantAfter;
    copy.maxRules = maxRules;

    change.accept(copy);
    return copy;
  }

  /**
   * First inflects each terminal with a morphology, a table of forms or a pronouncing dictionary.
   */
  public ModelFiles withGenerator(Path file) {
    return withGenerator(Input.of(file));
  }

  /** Does the same for a file that is read already. */
  public ModelFiles withGenerator(Input file) {
    return with(copy -> copy.generator = file);
  }

  /** Puts a transducer on forms between the grammar and the generator, after any that are there. */
  public ModelFiles withBeforeGenerator(Path file) {
    return withBeforeGenerator(Input.of(file));
  }

  /** Does the same for a file that is read already. */
  public ModelFiles withBeforeGenerator(Input file) {
    return with(copy -> copy.before = Stream.concat(before.stream(), Stream.of(file)).toList());
  }

  /**
   * Starts the grammar at another category. The two share their transducers, which are read once.
   */
  public ModelFiles startingAt(String category) {
    return with(
        copy -> {
          copy.options = options.withStart(category);
          copy.machines = machines;
          copy.morphology = morphology;
        });
  }

  ModelFiles unpacked(Parcel source, int transducersOnWords, int beforeMeant, long most) {
    return with(
        copy -> {
          copy.parcel = source;
          copy.onWords = transducersOnWords;
          copy.meantAfter = beforeMeant;
          copy.maxRules = most;
        });
  }

  /** Then applies Apertium's rules across words, as {@code lt-proc -p} does. */
  public ModelFiles withPostGenerator(Path file) {
    return withPostGenerator(Input.of(file));
  }

  /** Does the same for a file that is read already. */
  public ModelFiles withPostGenerator(Input file) {
    return with(copy -> copy.postGenerator = file);
  }

  /** Says what becomes of the terminals that the generator rejects. */
  public ModelFiles withRejected(Rejected policy) {
    return with(copy -> copy.rejected = policy);
  }

  /**
   * Where a generator's letters loop, as in compounds, lets an open variable stand only for the
   * words that need no loop. Without this, a question that needs them all is refused.
   */
  public ModelFiles withListedWords() {
    return hasListedWords ? this : with(copy -> copy.hasListedWords = true);
  }

  /** Drops the ~ by which Apertium marks words for a post-generator, also where there is none. */
  public ModelFiles withoutMarks() {
    return dropsMarks ? this : with(copy -> copy.dropsMarks = true);
  }

  /**
   * Returns a model that has the same analyses for one whole line. If an open lexicon is long or
   * endless, it has only the forms that these words can be. No file is read again.
   */
  public ModelFiles hearing(List<String> words) {
    return !lexicon().goesByLine()
        ? this
        : with(
            copy -> {
              copy.heard = List.copyOf(words);
              copy.options = heard == null ? options : quietly();
              copy.machines = machines;
              copy.parts = parts;
              copy.lexicon = lexicon;
              copy.clashes = clashes;
              copy.hasNoTree = hasNoTree;
            });
  }

  /** Runs the transducers on letters, with a space between words. */
  public ModelFiles spelled() {
    return with(copy -> copy.onWords = 0);
  }

  /**
   * Multiplies the costs of language models, to weigh them against the grammar. One number is for a
   * lone transducer, or for each that is an acceptor. Several are one for each transducer.
   */
  public ModelFiles withModelScales(List<Double> each) {
    return with(copy -> copy.scales = List.copyOf(each));
  }

  /** Sets {@link Composition#withMaxRules}. */
  public ModelFiles withMaxRules(long most) {
    return with(copy -> copy.maxRules = most);
  }

  /** Says how all the files are read. */
  public ModelFiles withOptions(ReadOptions all) {
    return with(copy -> copy.options = all);
  }

  /**
   * Gives each transducer options of its own: any generator, any post-generator, those before the
   * generator, and the others.
   */
  public ModelFiles withTransducerOptions(List<ReadOptions> each) {
    return with(copy -> copy.ownOptions = List.copyOf(each));
  }

  /**
   * Reads the files and arranges them. Each call returns the same composition.
   *
   * @throws InputException if a file is damaged or ambiguous, or the generator lacks a terminal
   * @throws IllegalArgumentException if the transducers' own options are too few or too many
   */
  public Composition<Weight> load() {
    return loaded.get(() -> arranged(parts().grammar(), rejected, options).withMaxRules(maxRules));
  }

  /** Reads the files, and composes nothing. It throws as {@link #load} does. */
  public ModelParts parts() {
    return parts.get(this::read);
  }

  private List<Input> files() {
    return Stream.of(Stream.of(generator, postGenerator), before.stream(), transducers.stream())
        .flatMap(some -> some)
        .filter(Objects::nonNull)
        .toList();
  }

  /** The transducers are read meanwhile. Their warnings and faults come after the grammar's. */
  private ModelParts read() {
    List<Input> files = files();
    List<ReadOptions> own =
        ownOptions != null ? ownOptions : Collections.nCopies(files.size(), options);
    if (own.size() != files.size()) {
      throw new IllegalArgumentException(
          "there are " + files.size() + " transducers to give options");
    }
    List<Runnable> warnings = new ArrayList<>();
    Supplier<List<Transducer<Weight>>> work = () -> machines.get(() -> read(files, own, warnings));
    Supplier<List<Transducer<Weight>>> reader =
        files.isEmpty() ? work : ForkJoinTask.adapt(work::get).fork()::join;
    Supplier<Morphology<Weight>> forms =
        () ->
            morphology.get(
                () -> OpenLexicon.morphology(reader.get().get(0), hasListedWords, options));
    Grammar<Weight> rules =
        grammar.grammar(generator == null ? options : options.withMorphology(forms));
    List<Transducer<Weight>> all;
    try {
      all = reader.get();
    } finally {
      warnings.forEach(Runnable::run);
    }
    if (parcel == null) {
      DeadArcs.refuse(rules, all, files.stream().map(Input::name).toList(), options.epsilons());
    }
    int named = all.size() - transducers.size();
    return new ModelParts(
        rules,
        all.subList(named - before.size(), named),
        Optional.ofNullable(generator).map(file -> forms.get()),
        Optional.ofNullable(postGenerator).map(file -> all.get(generator == null ? 0 : 1)),
        all.subList(named, all.size()),
        onWords == 0,
        rejected);
  }

  private OpenLexicon lexicon() {
    return lexicon.get(() -> new OpenLexicon(parts(), options));
  }

  private ReadOptions quietly() {
    return options.withWarnings(warning -> {});
  }

  private List<Transducer<Weight>> read(
      List<Input> files, List<ReadOptions> own, List<Runnable> warnings) {
    List<Transducer<Weight>> all = new ArrayList<>();
    for (Input file : files) {
      ReadOptions later = later(own.get(all.size()), warnings);
      all.add(file.inCascade(later, generator != null && all.isEmpty(), files.size()));
    }
    if (dropsMarks && generator != null && postGenerator == null) {
      all.set(0, OpenLexicon.unmarked(generator.name(), all.get(0), later(options, warnings)));
    }
    return ModelScales.applied(scales, all, transducers.size(), files);
  }

  private static ReadOptions later(ReadOptions given, List<Runnable> warnings) {
    return given.withWarnings(
        warning -> warnings.add(() -> given.settings.warnings.accept(warning)));
  }

  private Composition<Weight> arranged(Grammar<Weight> open, Rejected policy, ReadOptions told) {
    return new Arrangement(
            parts(),
            generator == null ? "" : generator.name(),
            () -> Hints.hasNumbersOnly(machines.get(List::of).get(0)),
            onWords,
            meantAfter)
        .of(lexicon().withForms(open, heard), policy, told);
  }

  private Hints hints() {
    return new Hints(grammar.name(), transducers.stream().map(Input::name).toList(), load());
  }

  /** Returns what in the files is likely to be why some words have no analysis. */
  public List<Message> whyNoAnalysis(List<String> words) {
    return hints().noAnalysis(words);
  }

  /**
   * Returns the rule and the feature that keep some words from having a tree in a feature grammar,
   * if only features do. Where it has no tree at all, the words do not matter.
   */
  public Optional<Message> whyNoAgreement(List<String> words) {
    try {
      return parts().grammar().written().areCompiled()
          ? hearing(words).clash(words).map(Message::of)
          : Optional.empty();
    } catch (LimitException | ImpossibleException | DivergenceException cannotBeAsked) {
      return Optional.empty();
    }
  }

  private Optional<String> clash(List<String> words) {
    ReadOptions quiet = quietly();
    Clashes found =
        clashes.get(
            () ->
                grammar.clashes(
                    parts()
                        .morphology()
                        .map(forms -> quiet.withMorphology(() -> forms))
                        .orElse(quiet)));
    Composition<Weight> loose =
        withoutFeatures.get(
            () ->
                arranged(
                    found.skeleton(), rejected == Rejected.KEEP ? rejected : Rejected.DROP, quiet));
    return found.in(
        hasNoTree.get(() -> Grammars.usefulRules(parts().grammar()).isEmpty())
            ? Composition.of(loose.grammar()).analyses()
            : loose.observing(words).analyses());
  }

  /** Returns what in the grammar is likely to be why a sum diverges. */
  public Optional<Message> whyDivergent() {
    return hints().divergence().map(Message::of);
  }

  private Object writeReplace() {
    return parcel != null ? parcel : new Parcel(load());
  }
}
