package dev.weft.io.corpus;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Match;
import dev.weft.io.Lattices;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Lines or lattices to answer for, as {@code --observed-file} and {@code --lattices} give them.
 * They are worked on by all cores, and the results come in their order, in bounded memory.
 * Immutable.
 *
 * <pre>{@code
 * Observations.lines(file).forEach(model, line -> line.in(model).total(), (line, total, idle) -> …);
 * }</pre>
 */
public final class Observations implements Corpus {
  private final List<ObservedFile> files;
  private final boolean areLattices;

  /** The one that there is where there is no file. */
  private final Observation only;

  private ReadOptions options = ReadOptions.DEFAULTS;
  private Match match = Match.WHOLE;
  private @Nullable String standIn;
  private @Nullable Function<Composition<Weight>, BiFunction<Place, String, Observation>> reader;
  private Consumer<Observation> progress = one -> {};
  private int threads = Runtime.getRuntime().availableProcessors();

  /**
   * What a question gave for one observation.
   *
   * @param <R> the type of the value
   * @param value its answer, unless that diverges or is over a limit
   * @param failure why there is none
   */
  public record Answer<R>(Observation observation, Optional<R> value, Optional<Note> failure) {}

  private Observations(List<ObservedFile> files, boolean areLattices, Observation only) {
    this.files = List.copyOf(files);
    this.areLattices = areLattices;
    this.only = only;
  }

  /** Returns one line of text, or with null the one question about all outputs. */
  public static Observations of(@Nullable String text) {
    return new Observations(
        List.of(),
        false,
        text == null ? Observation.of(Place.NONE, null) : Observation.ofLine(Place.NONE, text));
  }

  /** Returns the lines of a file. */
  public static Observations lines(Path file) {
    return lines(ObservedFile.of(file));
  }

  /** Does the same for a file that is opened in another way. */
  public static Observations lines(ObservedFile file) {
    return new Observations(List.of(file), false, Observation.of(Place.NONE, null));
  }

  /** Returns the {@link Lattices} of some files. */
  public static Observations lattices(Path... files) {
    return lattices(Arrays.stream(files).map(ObservedFile::of).toList());
  }

  /** Does the same for files that are opened in another way. */
  public static Observations lattices(List<ObservedFile> files) {
    return new Observations(files, true, Observation.of(Place.NONE, null));
  }

  private Observations with(Consumer<Observations> change) {
    Observations copy = new Observations(files, areLattices, only);
    copy.options = options;
    copy.match = match;
    copy.standIn = standIn;
    copy.reader = reader;
    copy.threads = threads;
    copy.progress = progress;
    change.accept(copy);
    return copy;
  }

  /**
   * Says how the files are read. Their names for ε are left out of lines too, unless the model says
   * them.
   */
  public Observations withOptions(ReadOptions how) {
    return with(copy -> copy.options = how);
  }

  /** Says how each must match an output. */
  public Observations withMatch(Match how) {
    return with(copy -> copy.match = how);
  }

  /** Has each word outside the model heard as this one. */
  public Observations withUnknownAs(String word) {
    return with(copy -> copy.standIn = word);
  }

  /**
   * Has each line read by what a function makes for the model, such as {@code
   * WrittenText::observing}.
   */
  public Observations withReader(
      Function<Composition<Weight>, BiFunction<Place, String, Observation>> forModel) {
    return with(copy -> copy.reader = forModel);
  }

  /** Sets how many are worked on at once. */
  public Observations withThreads(int count) {
    return with(copy -> copy.threads = count);
  }

  /** Has someone told of each observation as the work on it starts, on that thread. */
  public Observations withProgress(Consumer<Observation> told) {
    return with(copy -> copy.progress = told);
  }

  @Override
  public Match match() {
    return match;
  }

  /** Returns what turns an observation as it was read into the one that a model hears. */
  public UnaryOperator<Observation> heardBy(Composition<Weight> model) {
    Set<String> silences = silences(model, options);
    String word = standIn;
    BiFunction<Place, String, Observation> text = reader == null ? null : reader.apply(model);
    return read -> {
      Observation heard = (text == null ? read : read.readBy(text)).heardAs(match, silences);
      return word == null ? heard : heard.withUnknownAs(word, model);
    };
  }

  /**
   * A name for ε stays if a model names it and can say it. A wildcard or a class does not keep one.
   */
  static Set<String> silences(Composition<Weight> model, ReadOptions options) {
    Set<String> silent =
        new HashSet<>(Sentences.parse(Sentences.format(List.copyOf(options.epsilons()))));
    silent.removeIf(word -> names(model, word) && model.unknownWords(List.of(word)).isEmpty());
    return silent;
  }

  private static boolean names(Composition<Weight> model, String word) {
    return model.grammar().terminals().contains(word)
        || model.outputSymbols().contains(word)
        || model.transducers().stream().anyMatch(machine -> machine.symbols().contains(word));
  }

  /**
   * Works on each as a model hears it. The first exception ends the work, after the results before
   * it.
   */
  public <R> void forEach(
      Composition<Weight> model, Work<Observation, R> work, Receiver<Observation, R> receiver)
      throws IOException {
    UnaryOperator<Observation> heard = heardBy(model);
    forEach(read -> work.apply(heard.apply(read)), receiver);
  }

  /** Does the same for each as it was read. */
  public <R> void forEach(Work<Observation, R> work, Receiver<Observation, R> receiver)
      throws IOException {
    if (files.isEmpty() && !areLattices) {
      receiver.accept(only, work.apply(only), true);
      return;
    }
    // After a failure the reader may still be waiting for input, so the file is closed only here.
    ObservationReader reader = new ObservationReader(files, areLattices, options);
    Batch.run(
        reader,
        threads,
        read -> {
          progress.accept(read);
          return work.apply(read);
        },
        receiver);
    reader.close();
  }

  /** Asks a question of a model that observes each in turn, such as {@code Composition::total}. */
  public <R> List<Answer<R>> answers(
      Composition<Weight> model, Function<Composition<Weight>, R> question) throws IOException {
    List<Answer<R>> all = new ArrayList<>();
    forEach(model, one -> answer(one, model, question), (one, answer, idle) -> all.add(answer));
    return all;
  }

  private static <R> Answer<R> answer(
      Observation one, Composition<Weight> model, Function<Composition<Weight>, R> question) {
    try {
      return new Answer<>(one, Optional.of(question.apply(one.in(model))), Optional.empty());
    } catch (DivergenceException | LimitException failure) {
      return new Answer<>(one, Optional.empty(), Optional.of(Note.of(one.place(), failure)));
    }
  }

  @Override
  public ExpectedCounts counts(Composition<Weight> model, Purpose purpose, Consumer<Note> notes)
      throws IOException {
    Sum sum = new Sum(model, notes);
    (purpose == Purpose.LATER_ROUND ? quietly() : this)
        .forEach(model, one -> one.count(model, purpose), (one, counted, idle) -> sum.add(counted));
    return sum.counts;
  }

  @Override
  public long fingerprint(Composition<Weight> model) throws IOException {
    long[] sum = {0};
    quietly().forEach(model, Observation::fingerprint, (one, own, idle) -> sum[0] += own);
    return sum[0];
  }

  /** The reader's warnings are given only once. */
  private Observations quietly() {
    return withOptions(options.withWarnings(warning -> {}));
  }

  /** The counts so far. */
  static final class Sum {
    ExpectedCounts counts;
    private final Consumer<Note> notes;

    Sum(Composition<Weight> model, Consumer<Note> notes) {
      counts = ExpectedCounts.none(model);
      this.notes = notes;
    }

    void add(Observation.Counted one) {
      counts = one.counts().map(counts::plus).orElse(counts);
      one.note().ifPresent(notes);
    }
  }
}
