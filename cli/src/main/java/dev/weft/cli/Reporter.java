package dev.weft.cli;

import dev.weft.io.ModelFiles;
import dev.weft.io.corpus.Note;
import dev.weft.io.corpus.Tally;

/** Prints the notes on observations, and once each the likely causes in the model's files. */
final class Reporter {
  private final Console console;
  private final ModelFiles files;
  private boolean toldGaps;
  private boolean toldDivergence;
  private long failures;

  Reporter(ModelFiles files, Console console) {
    this.files = files;
    this.console = console;
  }

  void tell(Note note) {
    if (!note.message().toString().isEmpty()) {
      console.warn(note.message());
    }
    if (note.kind() != Note.Kind.NO_ANALYSIS) {
      failures++;
      console.unanswered();
    } else if (!toldGaps) {
      files.whyNoAnalysis(note.words()).forEach(console::warn);
      toldGaps = true;
    }
    if (note.kind() == Note.Kind.DIVERGENT) {
      hintAtDivergence();
    }
  }

  /** Tells what a cluster has found, and counts the observations whose notes it did not keep. */
  void tell(Tally tally, boolean withWarnings) {
    tally.tell(withWarnings ? console::warn : warning -> {}, this::tell);
    long failed = tally.untoldFailures();
    long withoutAnalysis = tally.untoldGaps();
    failures += failed;
    if (failed + withoutAnalysis > 0) {
      console.warn(
          "not listed: %s more without an analysis, and %s more that diverge or are over a limit"
              .formatted(withoutAnalysis, failed));
    }
  }

  void hintAtDivergence() {
    if (!toldDivergence) {
      files.whyDivergent().ifPresent(console::warn);
    }
    toldDivergence = true;
  }

  /** Returns the number of observations that failed since the last call. */
  long takeFailures() {
    long count = failures;
    failures = 0;
    return count;
  }
}
