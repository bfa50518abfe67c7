package dev.weft.cli;

import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Transducer;
import dev.weft.fst.channel.Training;
import dev.weft.io.Checkpoint;
import dev.weft.io.Input;
import dev.weft.io.Numbers;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    header = "Learn the last transducer's weights, or the grammar's, from what was heard.",
    description =
        "Each round of expectation maximisation is reported on standard error, and saved to -o. Weights are written in the unit they were read in.",
    footer = {
      "",
      "Example:",
      "  weft train english.pcfg errors.fst.txt --observed-file heard.txt -o trained.fst.txt"
    })
final class TrainCommand extends ObservingAction {
  @Option(
      names = "--update",
      paramLabel = "WHAT",
      order = 1,
      description = "channel (the default), grammar or both.")
  Training.Update update = Training.Update.CHANNEL;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      order = 2,
      description =
          "Stop after so many rounds, even before converging. Default: no limit, or 30 with --tolerance 0.")
  @Nullable Integer mostRounds;

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      order = 3,
      description = "Stop once a round gains less than this for each line. Default: 1e-6.")
  double tolerance = 1e-6;

  @Option(
      names = "--smoothing",
      paramLabel = "X",
      order = 4,
      description = "Imagined uses of each distribution at its starting weights. Default: 0.1.")
  double smoothing = 0.1;

  @Option(
      names = "--save-grammar",
      paramLabel = "FILE",
      order = 5,
      description = "Where the grammar goes. With --update grammar, the default is the output.")
  @Nullable String grammarOutput;

  @Option(
      names = "--pairs",
      paramLabel = "FILE",
      order = 6,
      description = "Learn the channel from lines of meant words, a tab, and heard words.")
  @Nullable String pairsFile;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      order = 7,
      description = "Note each round here. If the file is there, go on from its round.")
  @Nullable String checkpointFile;

  @Override
  void checkOptions() {
    require(!Console.STANDARD.equals(checkpointFile), "--checkpoint needs a file");
    require(
        observations.areGiven() == (pairsFile == null),
        "give --observed-file or --lattices, or else --pairs");
    require(
        pairsFile == null || update == Training.Update.CHANNEL, "--pairs trains only the channel");
    require(
        rounds() >= 1 && tolerance >= 0 && smoothing >= 0 && Double.isFinite(smoothing),
        "--rounds must be at least 1, and --tolerance and --smoothing at least 0");
    require(
        update == Training.Update.GRAMMAR || !transducerFiles.isEmpty(),
        "name the transducer to train, or give --update grammar");
    require(
        update != Training.Update.BOTH || grammarOutput != null,
        "--update both writes two files: give --save-grammar FILE");
    require(
        update != Training.Update.CHANNEL || grammarOutput == null,
        "--save-grammar goes with --update grammar or both");
  }

  /** Without a tolerance, training never converges. */
  private int rounds() {
    return mostRounds != null ? mostRounds : tolerance > 0 ? Integer.MAX_VALUE : 30;
  }

  private @Nullable String grammarTarget() {
    return grammarOutput != null ? grammarOutput : output;
  }

  @Override
  boolean skipsEmpty() {
    return true;
  }

  @Override
  void declareOutputs(Console console) throws IOException {
    if (update != Training.Update.CHANNEL) {
      console.willUpdate(grammarTarget(), grammarFile);
    }
    if (update != Training.Update.GRAMMAR) {
      console.willUpdate(output, transducerFiles.get(transducerFiles.size() - 1));
    }
    for (String result : Stream.of(output, grammarOutput).filter(Objects::nonNull).toList()) {
      require(
          checkpointFile == null || !console.isSameOutput(result, checkpointFile),
          "the checkpoint needs a file of its own");
      console.willWrite(result);
    }
    if (checkpointFile != null) {
      console.willWrite(checkpointFile);
    }
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    int rounds = rounds();
    observations.makeRepeatable(console);
    PairCorpus pairs =
        pairsFile == null
            ? null
            : new PairCorpus(
                console.input(pairsFile), reading.common(console), reading.silences(model));
    Training training =
        Training.start(pairs == null ? model : pairs.covering(model), update, smoothing);
    String fingerprint = fingerprint(training);
    String data =
        checkpointFile == null
            ? ""
            : Long.toHexString(pairs == null ? fingerprint(model, console) : pairs.fingerprint())
                + " "
                + Long.toHexString(Fingerprints.of(model, observations.match));
    Checkpoint start = checkpoint(training, fingerprint, data, console);
    training = training.resumed(start.chances());
    if (start.round() >= rounds) {
      console.warn("the checkpoint is after round " + start.round() + "; raise --rounds to go on");
      save(training.model(), true, console);
      return;
    }
    boolean notesRounds = checkpointFile != null && !console.isReadOnly(checkpointFile);
    if (checkpointFile != null && !notesRounds) {
      console.warn(
          console.shown(checkpointFile) + " is read-only, so later rounds are not noted in it");
    }
    // A checkpoint that does not know its data may have the objective of other data.
    double before = start.data().isEmpty() ? Double.NEGATIVE_INFINITY : start.objective();
    for (int round = start.round() + 1; ; round++) {
      ExpectedCounts counts = count(training.model(), pairs, round > start.round() + 1, console);
      double objective = training.objective(counts);
      report(round, training, counts, pairs == null ? 0 : pairs.skipped(), console);
      training = training.next(counts);
      boolean converged =
          tolerance > 0 && objective - before < tolerance * (double) counts.observations();
      save(training.model(), converged || round == rounds, console);
      if (notesRounds) {
        console.write(
            checkpointFile,
            new Checkpoint(round, objective, fingerprint, data, training.chances())::write);
      }
      console.commit();
      if (converged || round == rounds) {
        console.warn(
            converged
                ? "converged"
                : "stopped after "
                    + rounds
                    + " rounds, before converging; raise --rounds to go on");
        return;
      }
      before = objective;
    }
  }

  /** Tells trainings apart by their starting weights and their settings. */
  private String fingerprint(Training first) {
    return update.name().toLowerCase(Locale.ROOT)
        + " "
        + smoothing
        + " "
        + first.chances().size()
        + " "
        + Integer.toHexString(first.chances().hashCode());
  }

  private Checkpoint checkpoint(Training first, String fingerprint, String data, Console console)
      throws IOException {
    Optional<Input> saved =
        checkpointFile == null ? Optional.empty() : console.written(checkpointFile);
    Checkpoint start =
        saved
            .map(Checkpoint::read)
            .orElse(
                new Checkpoint(0, Double.NEGATIVE_INFINITY, fingerprint, data, first.chances()));
    if (!start.model().equals(fingerprint) || start.chances().size() != first.chances().size()) {
      throw new InputException(
          String.valueOf(checkpointFile),
          0,
          "this checkpoint is for other starting weights, or another --update or --smoothing");
    }
    if (!start.data().isEmpty() && !start.data().equals(data)) {
      throw new InputException(
          String.valueOf(checkpointFile),
          0,
          "this checkpoint is for other observations, or another grammar or cascade; delete it, or name a new one");
    }
    return start;
  }

  private ExpectedCounts count(
      Composition<Weight> model, @Nullable PairCorpus pairs, boolean quietly, Console console)
      throws IOException {
    ExpectedCounts counts =
        pairs == null
            ? sumCounts(model, console, quietly)
            : pairs.counts(model, threads, quietly ? warning -> {} : console::warn, reporter());
    if (counts.observations() == 0) {
      throw new ImpossibleException("nothing to train on: no observation has an analysis");
    }
    return counts;
  }

  private void report(
      int round, Training training, ExpectedCounts counts, long withoutPairs, Console console) {
    long failures = reporter().takeFailures();
    console.warn(
        "round "
            + round
            + ": log-likelihood "
            + Numbers.answer(training.logLikelihood(counts))
            + ", objective "
            + Numbers.answer(training.objective(counts))
            + ", "
            + counts.observations()
            + " lines used, "
            + (counts.skipped() + withoutPairs)
            + " skipped"
            + (failures > 0 ? ", " + failures + " divergent or over a limit" : ""));
  }

  /** Files are saved together after each round, and a stream is written once, after the last. */
  private void save(Composition<Weight> model, boolean last, Console console) throws IOException {
    String grammarFile = grammarTarget();
    if (update != Training.Update.CHANNEL && (last || !console.isStream(grammarFile))) {
      console.write(
          grammarFile, WriteFlags.asWritten(model.grammar(), grammarFile, reading.grammarUnit()));
    }
    if (update != Training.Update.GRAMMAR && (last || !console.isStream(output))) {
      Transducer<Weight> channel = model.transducers().get(model.transducers().size() - 1);
      console.write(output, WriteFlags.channel(channel, output, reading.fstWeights));
    }
  }
}
