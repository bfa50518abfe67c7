package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.fst.channel.Training;
import dev.weft.io.GrammarText;
import dev.weft.io.Json;
import dev.weft.io.Workspace;
import dev.weft.io.corpus.MeantAndHeard;
import dev.weft.io.corpus.Trainer;
import dev.weft.io.report.FileNames;
import java.io.IOException;
import java.util.Objects;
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
      description = "channel (the default), grammar or both.")
  Training.Update update = Training.Update.CHANNEL;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description =
          "Stop after so many rounds, even before converging. Default: no limit, or 30 with --tolerance 0.")
  @Nullable Integer mostRounds;

  @Option(
      names = "--tolerance",
      paramLabel = "X",
      description = "Stop once a round gains less than this for each line. Default: 1e-6.")
  double tolerance = 1e-6;

  @Option(
      names = "--smoothing",
      paramLabel = "X",
      description = "Imagined uses of each distribution at its starting weights. Default: 0.1.")
  double smoothing = 0.1;

  @Option(
      names = "--save-grammar",
      paramLabel = "FILE",
      description = "Where the grammar goes. With --update grammar, the default is the output.")
  @Nullable String grammarOutput;

  @Option(
      names = "--pairs",
      paramLabel = "FILE",
      description = "Learn the channel from lines of meant words, a tab, and heard words.")
  @Nullable String pairsFile;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Note each round here. If the file is there, go on from its round.")
  @Nullable String checkpointFile;

  @Override
  void checkOptions() {
    require(!Workspace.STANDARD.equals(checkpointFile), "--checkpoint needs a file");
    require(
        observations.areGiven() == (pairsFile == null),
        "give --observed-file or --lattices, or else --pairs");
    require(
        pairsFile == null || update == Training.Update.CHANNEL, "--pairs trains only the channel");
    require(
        (mostRounds == null || mostRounds >= 1)
            && tolerance >= 0
            && smoothing >= 0
            && Double.isFinite(smoothing),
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

  private @Nullable String grammarTarget() {
    return grammarOutput != null ? grammarOutput : output;
  }

  @Override
  boolean readsAgain() {
    return true;
  }

  @Override
  void declareOutputs(Console console) throws IOException {
    if (update != Training.Update.CHANNEL) {
      console.files.willUpdate(grammarTarget(), grammarFile);
    }
    if (update != Training.Update.GRAMMAR) {
      console.files.willUpdate(output, transducerFiles.get(transducerFiles.size() - 1));
    }
    for (String result : Stream.of(output, grammarOutput).filter(Objects::nonNull).toList()) {
      require(
          checkpointFile == null || !console.files.isSameOutput(result, checkpointFile),
          "the checkpoint needs a file of its own");
      console.files.willWrite(result);
    }
    if (checkpointFile != null) {
      console.files.willWrite(checkpointFile);
    }
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    Trainer trainer =
        Trainer.of(update)
            .withSmoothing(smoothing)
            .withTolerance(tolerance)
            .withRounds(mostRounds == null ? 0 : mostRounds)
            .withNotes(reporter()::tell)
            .withListener(
                round -> {
                  reporter().tell(round);
                  save(round.model(), round.isLast(), console);
                });
    if (checkpointFile != null && console.files.isReadOnly(checkpointFile)) {
      console.warn(
          console.files.shown(checkpointFile)
              + " is read-only, so later rounds are not noted in it");
    }
    Trainer.Result result =
        (checkpointFile == null ? trainer : trainer.withCheckpoint(console.files, checkpointFile))
            .train(
                model,
                pairsFile == null
                    ? corpus(console)
                    : MeantAndHeard.of(
                        console.files.input(pairsFile), reading.common(console), threads.count));
    if (!result.hasRun()) {
      console.warn(
          "the checkpoint is after round " + result.rounds() + "; raise --rounds to go on");
      save(result.model(), true, console);
    } else {
      console.warn(
          result.hasConverged()
              ? "converged"
              : "stopped after "
                  + result.rounds()
                  + " rounds, before converging; raise --rounds to go on");
    }
  }

  /** Files are saved together after each round, and a stream is written once, after the last. */
  private void save(Composition<Weight> model, boolean last, Console console) throws IOException {
    String file = grammarTarget();
    if (update != Training.Update.CHANNEL && (last || !console.files.isStream(file))) {
      console.files.write(
          file,
          FileNames.isJson(file)
              ? out -> Json.write(model.grammar(), out)
              : out -> GrammarText.writeAsWritten(model.grammar(), reading.grammarUnit(), out));
    }
    if (update != Training.Update.GRAMMAR && (last || !console.files.isStream(output))) {
      Transducer<Weight> channel = model.transducers().get(model.transducers().size() - 1);
      console.files.write(output, FileNames.channel(channel, output, reading.fstWeights));
    }
    console.files.commit();
  }
}
