package dev.weft.io;

import dev.weft.core.Grammar;
import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.core.util.Once;
import dev.weft.core.util.Quotes;
import dev.weft.fst.Composition;
import dev.weft.fst.Generator;
import dev.weft.fst.PostGenerator;
import dev.weft.fst.Transducer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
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
import java.util.zip.GZIPOutputStream;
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
  private transient @Nullable Input generator;
  private transient @Nullable Input postGenerator;
  private transient ReadOptions options = ReadOptions.DEFAULTS;
  private transient @Nullable List<ReadOptions> ownOptions;
  private Rejected rejected = Rejected.ERROR;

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
    copy.postGenerator = postGenerator;
    copy.options = options;
    copy.ownOptions = ownOptions;
    copy.rejected = rejected;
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

  /** Runs the transducers on letters, with a space between words. */
  public ModelFiles spelled() {
    return with(copy -> copy.onWords = 0);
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
   * Gives each transducer options of its own: any generator, any post-generator, and the others.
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
    return loaded.get(this::read);
  }

  private Composition<Weight> read() {
    List<Input> files =
        Stream.concat(Stream.of(generator, postGenerator), transducers.stream())
            .filter(Objects::nonNull)
            .toList();
    List<ReadOptions> own =
        ownOptions != null ? ownOptions : Collections.nCopies(files.size(), options);
    if (own.size() != files.size()) {
      throw new IllegalArgumentException(
          "there are " + files.size() + " transducers to give options");
    }
    // The transducers are read meanwhile. Their warnings and faults come after the grammar's.
    List<Runnable> warnings = new ArrayList<>();
    Supplier<List<Transducer<Weight>>> work = () -> read(files, own, warnings);
    Supplier<List<Transducer<Weight>>> reader =
        files.isEmpty() ? work : ForkJoinTask.adapt(work::get).fork()::join;
    Grammar<Weight> rules = grammar.grammar(options);
    List<Transducer<Weight>> all;
    try {
      all = reader.get();
    } finally {
      warnings.forEach(Runnable::run);
    }
    if (parcel == null) {
      DeadArcs.refuse(rules, all, files.stream().map(Input::name).toList(), options.epsilons());
    }
    return arranged(rules, all).withMaxRules(maxRules);
  }

  private List<Transducer<Weight>> read(
      List<Input> files, List<ReadOptions> own, List<Runnable> warnings) {
    List<Transducer<Weight>> all = new ArrayList<>();
    for (Input file : files) {
      ReadOptions given = own.get(all.size());
      ReadOptions later =
          given.withWarnings(
              warning -> warnings.add(() -> given.settings.warnings.accept(warning)));
      all.add(file.inCascade(later, generator != null && all.isEmpty(), files.size()));
    }
    return all;
  }

  private Composition<Weight> arranged(Grammar<Weight> rules, List<Transducer<Weight>> all) {
    int first = all.size() - transducers.size();
    List<Transducer<Weight>> named = all.subList(first, all.size());
    if (generator != null) {
      Generator<Weight> inflecting = inflecting(rules, all.get(0), generator.name());
      inflecting = postGenerator == null ? inflecting : inflecting.withPostGenerator(all.get(1));
      return onWords == 0 ? inflecting.thenSpelled(named) : inflecting.then(named);
    }
    Composition<Weight> model = Composition.of(rules);
    if (postGenerator != null) {
      model = model.then(List.of(PostGenerator.over(model.outputSymbols(), all.get(0))));
    }
    int cut = Math.min(onWords, named.size());
    return model
        .then(named.subList(0, cut))
        .thenSpelled(named.subList(cut, named.size()))
        .withMeantAfter(first + meantAfter);
  }

  private Generator<Weight> inflecting(
      Grammar<Weight> rules, Transducer<Weight> forms, String file) {
    Generator<Weight> inflecting = Generator.of(rules, forms);
    List<String> lacking = inflecting.rejected();
    Message numbers =
        lacking.size() == rules.terminals().size() && Hints.hasNumbersOnly(forms)
            ? Message.of("; its labels are numbers: ").and(Hints.AS_TEXT)
            : Message.of("");
    List<String> missing = rejected == Rejected.ERROR ? inflecting.missing() : List.of();
    if (!missing.isEmpty()) {
      throw new InputException(
          file,
          0,
          Message.of("the generator rejects " + Quotes.listed(missing))
              .and(numbers)
              .and("; ", Setting.DROP_REJECTED)
              .and(" leaves out their sentences, and ", Setting.KEEP_REJECTED)
              .and(" copies them"));
    }
    if (!lacking.isEmpty()) {
      String fate = rejected == Rejected.KEEP ? "kept as they are: " : "dropped: ";
      options.warn(
          Message.of(file + ": the generator rejects these terminals, which are " + fate)
              .and(Quotes.all(lacking))
              .and(numbers));
    }
    return rejected == Rejected.KEEP ? inflecting.keepingRejected() : inflecting.droppingRejected();
  }

  private Hints hints() {
    return new Hints(grammar.name(), transducers.stream().map(Input::name).toList(), load());
  }

  /** Returns what in the files is likely to be why some words have no analysis. */
  public List<Message> whyNoAnalysis(List<String> heard) {
    return hints().noAnalysis(heard);
  }

  /** Returns what in the grammar is likely to be why a sum diverges. */
  public Optional<Message> whyDivergent() {
    return hints().divergence().map(Message::of);
  }

  private Object writeReplace() {
    return parcel != null ? parcel : new Parcel(load());
  }

  /** A model as Weft's own JSON: the grammar and then each transducer, gzipped. */
  private static final class Parcel implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[][] files;
    private final int onWords;
    private final int meantAfter;
    private final long maxRules;

    Parcel(Composition<Weight> model) {
      Stream<Text> machines = model.transducers().stream().map(one -> out -> Json.write(one, out));
      files =
          Stream.concat(Stream.<Text>of(out -> Json.write(model.grammar(), out)), machines)
              .map(Parcel::packed)
              .toArray(byte[][]::new);
      onWords = model.transducersOnWords();
      meantAfter = model.meantAfter();
      maxRules = model.maxRules();
    }

    private static byte[] packed(Text text) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        text.writeTo(out);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return bytes.toByteArray();
    }

    ModelFiles files() {
      List<Input> inputs =
          Arrays.stream(files)
              .map(file -> Input.of("<model>", new ByteArrayInputStream(file)))
              .toList();
      ModelFiles model = of(inputs.get(0), inputs.subList(1, inputs.size()));
      model.onWords = onWords;
      model.meantAfter = meantAfter;
      model.maxRules = maxRules;
      model.parcel = this;
      return model;
    }

    private Object readResolve() {
      return files();
    }
  }
}
