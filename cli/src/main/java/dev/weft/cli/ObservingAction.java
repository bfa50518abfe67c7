package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that answers for a whole composition, for one observation, or for each of many. */
abstract class ObservingAction extends CascadeAction {
  @Mixin Observations observations = new Observations();

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 24,
      description = "Lines to work on at once. Default: one for each core.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--explain",
      order = 81,
      description = "Say on standard error which engine ran and why, with the sizes and times.")
  boolean explain;

  /** Names the line that this thread works on, for an explanation. */
  @SuppressWarnings("ThreadLocalUsage") // There is one command in a process.
  private final ThreadLocal<String> working = ThreadLocal.withInitial(() -> "");

  private @Nullable Reporter reporter;

  /** Whether the observations were read before, so that the reader's warnings are known. */
  private boolean again;

  @Override
  final void run(Console console) throws IOException {
    observations.check(this);
    require(threads >= 1 && threads <= 1024, "--threads must be from 1 to 1024");
    checkOptions();
    for (String file : observations.files()) {
      console.willObserve(file);
    }
    declareOutputs(console);
    Composition<Weight> model =
        explained(load(console).reportingProgress(console::solving), console::warn);
    String standIn = observations.unknownAs;
    require(
        standIn == null || model.unknownWords(Sentences.parse(standIn)).isEmpty(),
        "--unknown-as needs a word that the model can say, and '" + standIn + "' is none");
    reporter = new Reporter(new Hints(grammarFile, transducerFiles, model), console);
    try {
      run(model, console);
    } catch (DivergenceException e) {
      reporter().hintAtDivergence();
      throw e;
    }
  }

  abstract void run(Composition<Weight> model, Console console) throws IOException;

  /** Names the outputs before any work, so that one which is an input is refused at once. */
  void declareOutputs(Console console) throws IOException {
    console.willWrite(output);
  }

  /** Tells whether an observation without words is skipped. */
  boolean skipsEmpty() {
    return false;
  }

  /**
   * Returns a fingerprint of the observations that count, whatever their order and their encoding.
   */
  final long fingerprint(Composition<Weight> model, Console console) throws IOException {
    if (cluster(console).isPresent()) {
      return cluster(console)
          .orElseThrow()
          .count(new Job(this, model, console).forFingerprint())
          .fingerprint();
    }
    long[] sum = {0};
    forEachQuestion(model, console, Question::fingerprint, (question, one, idle) -> sum[0] += one);
    return sum[0];
  }

  /** Applies {@code --explain}. */
  final Composition<Weight> explained(Composition<Weight> model, Consumer<String> warnings) {
    return explain
        ? model.explaining(
            how -> warnings.accept(working.get() + how.toString().replace("\n", "\n  ")))
        : model;
  }

  /** Returns some work that first changes the observed words as the options say. */
  final <R> Batch.Work<Question, R> prepared(
      Composition<Weight> model, Batch.Work<Question, R> work) {
    UnaryOperator<Question> change = observations.heardBy(model, reading.silences(model));
    return question -> {
      working.set(explain ? question.place.prefix() : "");
      return work.apply(change.apply(question));
    };
  }

  /** Returns the cluster that is to work on the observations, if there is one and they are many. */
  final Optional<Cluster> cluster(Console console) {
    return console.cluster().filter(any -> observations.areMany());
  }

  /** Refuses options that do not go together, before any file is read. */
  void checkOptions() {}

  final Reporter reporter() {
    return Objects.requireNonNull(reporter);
  }

  /** Works on each question, and hands the results on in order. */
  final <R> void forEachQuestion(
      Composition<Weight> model,
      Console console,
      Batch.Work<Question, R> work,
      Batch.Receiver<Question, R> receiver)
      throws IOException {
    Batch.Work<Question, R> heard = prepared(model, work);
    if (!observations.areMany()) {
      receiver.accept(observations.only(), heard.apply(observations.only()), true);
      return;
    }
    ReadOptions options = reading.lattices(again ? warning -> {} : console::warn);
    // After a failure the reader may still be waiting for input, so the file is closed only here.
    Observations.Source questions = observations.open(console, options);
    again = true;
    Batch.run(
        questions,
        threads,
        heard,
        (question, result, idle) -> {
          console.working(question.place.line() + " lines done");
          receiver.accept(question, result, idle);
        });
    questions.close();
  }

  /** The counts of one question, unless it failed. */
  record Counted(Optional<ExpectedCounts> counts, Optional<Reporter.Note> note) {}

  /** Counts for one question. Among many, one that fails is only noted. */
  final Counted count(Composition<Weight> model, Question question) {
    if (skipsEmpty() && question.isSilence()) {
      return new Counted(Optional.of(ExpectedCounts.skipping(model)), Optional.empty());
    }
    Optional<ExpectedCounts> counts = Optional.empty();
    try {
      counts = Optional.of(question.of(model).expectedCounts());
      question.setEmpty(counts.orElseThrow().skipped() > 0);
    } catch (DivergenceException | LimitException e) {
      if (!observations.areMany()) {
        throw e;
      }
      question.setFailure(e);
    }
    return new Counted(counts, Reporter.note(question, model));
  }

  /**
   * Adds up the expected counts of the questions, in their order.
   *
   * @param quietly whether to say nothing of those with no analysis
   */
  final ExpectedCounts sumCounts(Composition<Weight> model, Console console, boolean quietly)
      throws IOException {
    if (cluster(console).isPresent()) {
      Tally tally = cluster(console).orElseThrow().count(new Job(this, model, console));
      tally.tell(reporter(), quietly);
      return tally.counts().orElseGet(() -> ExpectedCounts.none(model));
    }
    ExpectedCounts[] sum = {ExpectedCounts.none(model)};
    forEachQuestion(
        model,
        console,
        question -> count(model, question),
        (question, counted, idle) -> {
          sum[0] = counted.counts.map(sum[0]::plus).orElse(sum[0]);
          counted
              .note
              .filter(note -> !quietly || note.kind() != Reporter.Kind.NO_ANALYSIS)
              .ifPresent(reporter()::tell);
        });
    return sum[0];
  }
}
