package dev.weft.cli;

import dev.weft.core.LimitException;
import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Says on standard error why a question had no analysis, where that can be told, or failed. */
final class Reporter {
  private final Hints hints;
  private final Console console;
  private boolean toldGaps;
  private boolean toldDivergence;
  private long failures;

  /** What there is to tell about one question. A worker finds it, and may send it far. */
  record Note(long line, String message, Kind kind, List<String> words) implements Serializable {}

  enum Kind {
    NO_ANALYSIS,
    DIVERGENT,
    OVER_A_LIMIT
  }

  Reporter(Hints hints, Console console) {
    this.hints = hints;
    this.console = console;
  }

  static Optional<Note> note(Question question, Composition<Weight> model) {
    String where = question.place.prefix();
    if (question.failure().isPresent()) {
      WeftException cause = question.failure().orElseThrow();
      return Optional.of(
          new Note(
              question.place.line(),
              where + Main.advised(cause),
              cause instanceof LimitException ? Kind.OVER_A_LIMIT : Kind.DIVERGENT,
              List.of()));
    }
    if (!question.isEmpty()) {
      return Optional.empty();
    }
    List<String> unknown = model.unknownWords(question.vocabulary());
    String message =
        unknown.isEmpty()
            ? ""
            : where + "no analysis: the model never says " + Hints.listed(unknown);
    return Optional.of(
        new Note(question.place.line(), message, Kind.NO_ANALYSIS, question.vocabulary()));
  }

  void tell(Note note) {
    if (!note.message.isEmpty()) {
      console.warn(note.message);
    }
    if (note.kind == Kind.NO_ANALYSIS && !toldGaps) {
      hints.noAnalysis(note.words).forEach(console::warn);
      toldGaps = true;
    } else if (note.kind == Kind.DIVERGENT) {
      hintAtDivergence();
    }
    if (note.kind != Kind.NO_ANALYSIS) {
      failures++;
      console.unanswered();
    }
  }

  void warn(String message) {
    console.warn(message);
  }

  /** Counts the questions whose notes a cluster did not keep. */
  void tellOfOthers(long failed, long withoutAnalysis) {
    failures += failed;
    if (failed + withoutAnalysis > 0) {
      console.warn(
          "not listed: "
              + withoutAnalysis
              + " more without an analysis, and "
              + failed
              + " more that diverge or are over a limit");
    }
  }

  void hintAtDivergence() {
    if (!toldDivergence) {
      hints.divergence().ifPresent(console::warn);
    }
    toldDivergence = true;
  }

  /** Returns the number of questions that failed since the last call. */
  long takeFailures() {
    long count = failures;
    failures = 0;
    return count;
  }
}
