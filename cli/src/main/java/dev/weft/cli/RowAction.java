package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.WeftException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.corpus.Note;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Observations;
import dev.weft.io.corpus.Work;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that prints some rows for each question. */
abstract class RowAction extends ObservingAction {
  @Option(
      names = "--end-mark",
      paramLabel = "TEXT",
      description = "Print this line after each observation's rows, also where there are none.")
  @Nullable String endMark;

  /** Writes an observation's rows, and tells whether it has an analysis. Safe to share. */
  @FunctionalInterface
  interface Rows {
    boolean write(Observation heard, Writer out) throws IOException;
  }

  /** The rows of one observation, unless they are written already, and what there is to tell. */
  record Reply(String text, Optional<Note> note) {}

  /** Prepares to answer under a model. */
  abstract Rows rows(Composition<Weight> model);

  /**
   * Writes the rows of an observation that diverges or is over a limit, with a word in place of
   * each number.
   */
  abstract void writeFailed(Observation heard, String marker, WeftException cause, Writer out)
      throws IOException;

  /** Returns what comes before the first answer. */
  String header() {
    return "";
  }

  /**
   * Writes the rows and any end mark, and returns what there is to tell. A lone limit ends the run.
   */
  final Optional<Note> answer(Rows rows, Observation heard, Composition<Weight> model, Writer out)
      throws IOException {
    Optional<Note> note;
    try {
      note = rows.write(heard, out) ? Optional.empty() : Optional.of(heard.whyNoAnalysis(model));
    } catch (DivergenceException | LimitException e) {
      if (e instanceof LimitException && !observations.areMany()) {
        throw e;
      }
      writeFailed(heard, e instanceof LimitException ? "limit" : "divergent", e, out);
      note = Optional.of(Note.of(heard.place(), e));
    }
    out.write(endMark == null ? "" : endMark + "\n");
    return note;
  }

  /** Answers one of many. */
  final Reply reply(Rows rows, Observation heard, Composition<Weight> model) throws IOException {
    StringWriter text = new StringWriter();
    Optional<Note> note = answer(rows, heard, model, text);
    return new Reply(text.toString(), note);
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    require(endMark == null || endMark.lines().count() < 2, "--end-mark is one line");
    if (cluster(console).isEmpty()) {
      console.files.write(output, out -> runHere(model, console, out));
    } else {
      reporter().tell(Job.printRows(ModelJob.rows(this, model), output, console), true);
    }
    reporter().tellFailures();
  }

  private void runHere(Composition<Weight> model, Console console, Writer out) throws IOException {
    Observations all = observations(console);
    Work<Observation, Reply> shared = replies(all, model, out);
    out.write(header());
    all.forEach(
        read ->
            ownModel(read, console).map(own -> replies(all, own, out)).orElse(shared).apply(read),
        (heard, reply, idle) -> {
          out.write(reply.text);
          if (idle || reply.note.isPresent()) {
            out.flush();
          }
          reply.note.ifPresent(reporter()::tell);
        });
  }

  /** A lone answer may be long, so it is not held back. */
  private Work<Observation, Reply> replies(
      Observations all, Composition<Weight> model, Writer out) {
    Rows rows = rows(model);
    UnaryOperator<Observation> heard = all.heardBy(model);
    return read ->
        observations.areMany()
            ? reply(rows, heard.apply(read), model)
            : new Reply("", answer(rows, heard.apply(read), model, out));
  }
}
