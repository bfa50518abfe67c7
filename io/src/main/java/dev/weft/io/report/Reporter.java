package dev.weft.io.report;

import dev.weft.core.Message;
import dev.weft.fst.ExpectedCounts;
import dev.weft.io.ModelFiles;
import dev.weft.io.corpus.Note;
import dev.weft.io.corpus.Tally;
import dev.weft.io.corpus.Trainer;
import dev.weft.io.numbers.Numbers;
import java.util.function.Consumer;

/** Tells the notes on observations, and once each the likely causes in the model's files. */
public final class Reporter {
  private final Consumer<Message> warnings;
  private final Runnable onFailure;
  private final ModelFiles files;
  private boolean toldGaps;
  private boolean toldDivergence;
  private long failures;

  public Reporter(ModelFiles files, Consumer<Message> warnings, Runnable onFailure) {
    this.files = files;
    this.warnings = warnings;
    this.onFailure = onFailure;
  }

  public void tell(Note note) {
    if (!note.message().toString().isEmpty()) {
      warnings.accept(note.message());
    }
    if (note.kind() != Note.Kind.NO_ANALYSIS) {
      failures++;
      onFailure.run();
    } else {
      files.whyNoAgreement(note.words()).ifPresent(warnings);
      if (!toldGaps) {
        files.whyNoAnalysis(note.words()).forEach(warnings);
      }
      toldGaps = true;
    }
    if (note.kind() == Note.Kind.DIVERGENT) {
      hintAtDivergence();
    }
  }

  /** Tells what a cluster has found, and counts the observations whose notes it did not keep. */
  public void tell(Tally tally, boolean withWarnings) {
    tally.tell(withWarnings ? this::warn : warning -> {}, this::tell);
    long failed = tally.untoldFailures();
    long withoutAnalysis = tally.untoldGaps();
    failures += failed;
    if (failed + withoutAnalysis > 0) {
      warn(
          "not listed: %s more without an analysis, and %s more that diverge or are over a limit"
              .formatted(withoutAnalysis, failed));
    }
  }

  /** Tells what a count left out. */
  public void tellSkipped(ExpectedCounts counts) {
    if (counts.skipped() > 0) {
      warn(
          "%s of %s observations have no analysis, and add nothing"
              .formatted(counts.skipped(), counts.skipped() + counts.observations()));
    }
    tellFailures("observations that diverge or are over a limit, and add nothing: ", 1);
  }

  /** Tells how many observations had no rows, if they are several. */
  public void tellFailures() {
    tellFailures("observations that diverge or are over a limit: ", 2);
  }

  private void tellFailures(String what, int least) {
    long count = takeFailures();
    if (count >= least) {
      warn(what + count);
    }
  }

  /** Tells of a round of training, and forgets its failures. */
  public void tell(Trainer.Round round) {
    long count = takeFailures();
    warn(
        "round %s: log-likelihood %s, objective %s, %s lines used, %s skipped%s"
            .formatted(
                round.number(),
                Numbers.answer(round.logLikelihood()),
                Numbers.answer(round.objective()),
                round.used(),
                round.skipped(),
                count > 0 ? ", " + count + " divergent or over a limit" : ""));
  }

  private void warn(String text) {
    warnings.accept(Message.of(text));
  }

  public void hintAtDivergence() {
    if (!toldDivergence) {
      files.whyDivergent().ifPresent(warnings);
    }
    toldDivergence = true;
  }

  /** Returns the number of observations that failed since the last call. */
  private long takeFailures() {
    long count = failures;
    failures = 0;
    return count;
  }
}
