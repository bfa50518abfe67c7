package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that prints some rows for each question. */
abstract class RowAction extends ObservingAction {
  @Option(
      names = "--end-mark",
      paramLabel = "TEXT",
      order = 45,
      description = "Print this line after each observation's rows, also where there are none.")
  @Nullable String endMark;

  /** Writes the rows of questions. Safe to share between threads. */
  record Rows(Answer answer, Answer ifFailed) {}

  /** Writes the answer to a question. */
  @FunctionalInterface
  interface Answer {
    void write(Question question, Writer out) throws IOException;
  }

  /** The rows of one question, unless they are written already, and what there is to tell. */
  record Reply(String text, Optional<Reporter.Note> note) {}

  /** Prepares to answer under a model. */
  abstract Rows rows(Composition<Weight> model, Consumer<String> warnings);

  /** Returns the {@link #rows}, each followed by any end mark. */
  final Rows markedRows(Composition<Weight> model, Consumer<String> warnings) {
    Rows rows = rows(model, warnings);
    return endMark == null ? rows : new Rows(marked(rows.answer), marked(rows.ifFailed));
  }

  private Answer marked(Answer answer) {
    return (question, out) -> {
      answer.write(question, out);
      out.write(endMark + "\n");
    };
  }

  /** Returns what comes before the first answer. */
  String header() {
    return "";
  }

  /** Answers one of many questions. One that diverges or is over a limit gets a marker. */
  static Reply reply(Rows rows, Question question, Composition<Weight> model) throws IOException {
    StringWriter text = new StringWriter();
    try {
      rows.answer.write(question, text);
    } catch (DivergenceException | LimitException e) {
      question.setFailure(e);
      rows.ifFailed.write(question, text);
    }
    return new Reply(text.toString(), Reporter.note(question, model));
  }

  /** A lone answer may be long, so it is not held back. */
  private static Reply replyAtOnce(
      Rows rows, Question question, Composition<Weight> model, Writer out) throws IOException {
    try {
      rows.answer.write(question, out);
    } catch (DivergenceException e) {
      question.setFailure(e);
      rows.ifFailed.write(question, out);
    }
    return new Reply("", Reporter.note(question, model));
  }

  @Override
  void run(Composition<Weight> model, Console console) throws IOException {
    require(endMark == null || endMark.lines().count() < 2, "--end-mark is one line");
    Cluster cluster = cluster(console).orElse(null);
    if (cluster == null) {
      runHere(model, console);
    } else if (output == null || output.equals(Console.STANDARD)) {
      console.print(
          out -> cluster.printRows(new Job(this, model, console), out).tell(reporter(), false));
    } else {
      cluster.saveRows(new Job(this, model, console), output).tell(reporter(), false);
    }
    long failures = reporter().takeFailures();
    if (failures > 1) {
      console.warn("observations that diverge or are over a limit: " + failures);
    }
  }

  private void runHere(Composition<Weight> model, Console console) throws IOException {
    Rows rows = markedRows(model, console::warn);
    console.write(
        output,
        out -> {
          out.write(header());
          forEachQuestion(
              model,
              console,
              question ->
                  observations.areMany()
                      ? reply(rows, question, model)
                      : replyAtOnce(rows, question, model, out),
              (question, reply, idle) -> {
                out.write(reply.text);
                if (idle || reply.note.isPresent()) {
                  out.flush();
                }
                reply.note.ifPresent(reporter()::tell);
              });
        });
  }
}
