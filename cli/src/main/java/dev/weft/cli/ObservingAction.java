package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.ModelFiles;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import dev.weft.io.SymbolTable;
import dev.weft.io.corpus.Corpus;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Observations;
import dev.weft.io.corpus.ObservedFile;
import dev.weft.io.report.Reporter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that answers for a whole composition, for one observation, or for each of many. */
abstract class ObservingAction extends CascadeAction {
  @Mixin ObservationFlags observations = new ObservationFlags();
  @Mixin HearingFlags hearing = new HearingFlags();

  @Mixin ThreadsFlag threads = new ThreadsFlag();

  @Option(
      names = "--explain",
      description =
          "Say on standard error the plan, and which engine ran and why, with the sizes and times.")
  boolean explain;

  /** Names the line that this thread works on, for an explanation. */
  @SuppressWarnings("ThreadLocalUsage") // There is one command in a process.
  private final ThreadLocal<String> working = ThreadLocal.withInitial(() -> "");

  /** The table that names the words of lattices. */
  @Nullable SymbolTable words;

  private @Nullable Reporter reporter;

  /** The model, if each of many lines has its own part of the lexicon. */
  private @Nullable ModelFiles byLine;

  @Override
  final void run(Console console) throws IOException {
    observations.check(this);
    hearing.check(this, observations);
    threads.check(this);
    checkOptions();
    for (String file : observations.files()) {
      console.files.willObserve(file);
    }
    declareOutputs(console);
    ModelFiles all = files(console);
    boolean mayNarrow = needsOnlyItsLine() && hearing.isPlain() && cluster(console).isEmpty();
    ModelFiles files =
        loaded(
            mayNarrow && (observations.text != null || observations.file != null)
                ? all.hearing(Sentences.parse(Objects.requireNonNullElse(observations.text, "")))
                : all,
            console);
    byLine = files.equals(all) || !observations.areMany() ? null : files;
    String standIn = hearing.unknownAs;
    require(
        standIn == null || files.load().unknownWords(Sentences.parse(standIn)).isEmpty(),
        "--unknown-as needs a word that the model can say, and '" + standIn + "' is none");
    words = observations.words(console, reading);
    reporter = new Reporter(files, console::warn, console::unanswered);
    try {
      run(explained(files.load().reportingProgress(console::solving), console::warn), console);
    } catch (DivergenceException e) {
      reporter().hintAtDivergence();
      throw e;
    }
  }

  abstract void run(Composition<Weight> model, Console console) throws IOException;

  /** Tells whether an answer depends on just the analyses of its line. */
  boolean needsOnlyItsLine() {
    return false;
  }

  /** Returns the model for one of many lines, if that has its own. */
  final Optional<Composition<Weight>> ownModel(Observation read, Console console) {
    return Optional.ofNullable(byLine)
        .map(files -> explained(files.hearing(read.words()).load(), console::warn));
  }

  /** Refuses options that do not go together, before any file is read. */
  void checkOptions() {}

  /** Names the outputs before any work, so that one which is an input is refused at once. */
  void declareOutputs(Console console) throws IOException {
    console.files.willWrite(output);
  }

  final Reporter reporter() {
    return Objects.requireNonNull(reporter);
  }

  /** Applies {@code --explain}. */
  final Composition<Weight> explained(Composition<Weight> model, Consumer<String> warnings) {
    return explain
        ? model.explaining(
            how -> warnings.accept(working.get() + how.toString().replace("\n", "\n  ")))
        : model;
  }

  /** Notes that this thread starts on an observation. */
  final void starting(Observation one) {
    working.set(explain ? one.place().prefix() : "");
  }

  final ReadOptions observedOptions(Consumer<String> warnings) {
    return observations.scored(reading.observed(warnings), words);
  }

  /** Returns the observations, to be worked on here. */
  final Observations observations(Console console) throws IOException {
    List<ObservedFile> files = new ArrayList<>();
    for (String name : observations.files()) {
      ObservedFile file =
          new ObservedFile(console.files.shown(name), () -> console.files.open(name));
      files.add(readsAgain() && console.files.isReadOnce(name) ? file.copied() : file);
    }
    return hearing
        .of(observations.of(files, observedOptions(console::warn)))
        .withThreads(threads.count)
        .withProgress(
            one -> {
              starting(one);
              console.working(
                  one.place().line() == 0 ? "composing" : "at line " + one.place().line());
            });
  }

  /** Tells whether it goes through the observations more than once. */
  boolean readsAgain() {
    return false;
  }

  /** Returns the cluster that is to work on the observations, if there is one and they are many. */
  final Optional<Cluster> cluster(Console console) {
    return console.cluster().filter(any -> observations.areMany());
  }

  /** Returns the observations, to be counted here or on the cluster. */
  final Corpus corpus(Console console) throws IOException {
    return cluster(console).isPresent()
        ? ModelJob.corpus(this, cluster(console).orElseThrow())
        : observations(console);
  }
}
