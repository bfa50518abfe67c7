package dev.weft.cli;

import dev.weft.core.DivergenceException;
import dev.weft.core.LimitException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Match;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * A command that answers for a whole composition, for one observation, or for each line of a file.
 */
abstract class ObservingAction extends CascadeAction {
  static final String DIVERGENT = "divergent";

  @Option(
      names = "--observed",
      paramLabel = "TEXT",
      order = 20,
      description = "The words that came out of the last transducer.")
  @Nullable String observed;

  @Option(
      names = "--observed-file",
      paramLabel = "FILE",
      order = 21,
      description = "The same for each line, or - for standard input.")
  @Nullable String observedFile;

  @Option(
      names = "--match",
      paramLabel = "HOW",
      order = 22,
      description =
          "How an observation must match the output: whole (the default), prefix, suffix or infix.")
  Match match = Match.WHOLE;

  @Option(
      names = "--unknown-as",
      paramLabel = "WORD",
      order = 23,
      description = "Hear each word outside the model as this word.")
  @Nullable String unknownAs;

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

  private boolean toldGaps;
  private boolean toldDivergence;

  /** Writes the answer to a question. */
  @FunctionalInterface
  interface Answer {
    void write(Question question, Writer out) throws IOException;
  }

  @Override
  final void run(Console console) throws IOException {
    require(
        observed == null || observedFile == null, "give --observed or --observed-file, not both");
    require(match == Match.WHOLE || isObserved(), "--match needs --observed or --observed-file");
    require(threads >= 1 && threads <= 1024, "--threads must be from 1 to 1024");
    checkOptions();
    Composition<Weight> loaded = load(console).reportingProgress(console::solving);
    Composition<Weight> model =
        explain
            ? loaded.explaining(
                how -> console.warn(working.get() + how.toString().replace("\n", "\n  ")))
            : loaded;
    require(
        unknownAs == null || model.unknownWords(standIn()).isEmpty(),
        "--unknown-as needs a word that the model can say, and '" + unknownAs + "' is none");
    try {
      run(model, console);
    } catch (DivergenceException e) {
      hintAtDivergence(model, console);
      throw e;
    }
  }

  private void hintAtDivergence(Composition<Weight> model, Console console) {
    if (!toldDivergence) {
      new Hints(grammarFile, transducerFiles, model).divergence().ifPresent(console::warn);
    }
    toldDivergence = true;
  }

  abstract void run(Composition<Weight> model, Console console) throws IOException;

  /** Refuses options that do not go together, before any file is read. */
  void checkOptions() {}

  final boolean isObserved() {
    return observed != null || observedFile != null;
  }

  private List<String> standIn() {
    return unknownAs == null ? List.of() : Sentences.parse(unknownAs);
  }

  private Question question(Composition<Weight> model, long line, @Nullable List<String> heard) {
    if (heard == null || unknownAs == null) {
      return new Question(line, heard, heard, match);
    }
    require(standIn().size() == 1, "--unknown-as takes one word");
    Set<String> unknownWords = Set.copyOf(model.unknownWords(heard));
    return new Question(
        line,
        heard,
        heard.stream().map(word -> unknownWords.contains(word) ? standIn().get(0) : word).toList(),
        match);
  }

  private Question onlyQuestion(Composition<Weight> model) {
    return question(model, 0, observed == null ? null : Sentences.parse(observed));
  }

  /** Opens the file of observations. */
  Sentences open(String file, Console console) {
    ReadOptions options = reading.common(console);
    return file.equals(Console.STANDARD)
        ? Sentences.of("<stdin>", console.standardInput(), options)
        : Sentences.of(console.path(file), options);
  }

  /** Works on each question, and hands the results on in order. */
  final <R> void forEachQuestion(
      Composition<Weight> model,
      Console console,
      Batch.Work<Question, R> work,
      Batch.Receiver<Question, R> receiver)
      throws IOException {
    if (observedFile == null) {
      Question question = onlyQuestion(model);
      receiver.accept(question, work.apply(question), true);
      return;
    }
    AtomicLong lines = new AtomicLong();
    // After a failure the reader may still be waiting for input, so the file is closed only here.
    Sentences sentences = open(observedFile, console);
    Iterator<Question> questions =
        new Iterator<>() {
          @Override
          public boolean hasNext() {
            return sentences.hasNext();
          }

          @Override
          public Question next() {
            return question(model, lines.incrementAndGet(), sentences.next());
          }
        };
    Batch.run(
        questions,
        threads,
        question -> {
          try {
            working.set(explain ? where(question) : "");
            return work.apply(question);
          } catch (LimitException e) {
            throw new LimitException(where(question) + e.getMessage());
          }
        },
        (question, result, idle) -> {
          console.working(question.line + " lines done");
          receiver.accept(question, result, idle);
        });
    sentences.close();
  }

  /** Writes an answer for each question. One that diverges gets the second, and the rest go on. */
  final void answerEach(
      Composition<Weight> model, Console console, Answer answer, Answer ifDivergent)
      throws IOException {
    console.write(
        output,
        out -> {
          out.write(header());
          answerEach(model, console, out, answer, ifDivergent);
        });
  }

  /** Returns what comes before the first answer. */
  String header() {
    return "";
  }

  private void answerEach(
      Composition<Weight> model, Console console, Writer out, Answer answer, Answer ifDivergent)
      throws IOException {
    forEachQuestion(
        model,
        console,
        question -> {
          // A lone answer may be long, so it is not held back.
          Writer text = observedFile == null ? out : new StringWriter();
          try {
            answer.write(question, text);
          } catch (DivergenceException e) {
            question.setDivergence(e);
            ifDivergent.write(question, text);
          }
          return observedFile == null ? "" : text.toString();
        },
        (question, text, idle) -> {
          out.write(text);
          if (idle || question.isEmpty()) {
            out.flush();
          }
          report(question, model, console);
        });
  }

  /** Says on standard error why a question had no analysis, where that can be told, or diverged. */
  final void report(Question question, Composition<Weight> model, Console console) {
    question
        .divergence()
        .ifPresent(
            cause -> {
              console.warn(where(question) + cause.getMessage());
              hintAtDivergence(model, console);
              console.unanswered();
            });
    if (question.isEmpty()) {
      List<String> unknownWords = model.unknownWords(question.wordsOrNone());
      if (!unknownWords.isEmpty()) {
        console.warn(
            where(question) + "no analysis: the model never says " + Hints.listed(unknownWords));
      }
      if (!toldGaps) {
        new Hints(grammarFile, transducerFiles, model)
            .noAnalysis(question.wordsOrNone())
            .forEach(console::warn);
      }
      toldGaps = true;
    }
  }

  private String where(Question question) {
    return question.line == 0
        ? ""
        : (Console.STANDARD.equals(observedFile) ? "<stdin>" : observedFile)
            + ":"
            + question.line
            + ": ";
  }

  /** Adds up the expected counts of the questions, in their order. */
  final ExpectedCounts sumCounts(Composition<Weight> model, Console console, boolean quietly)
      throws IOException {
    ExpectedCounts[] sum = {ExpectedCounts.none(model)};
    forEachQuestion(
        model,
        console,
        question -> question.of(model).expectedCounts(),
        (question, counts, idle) -> {
          sum[0] = sum[0].plus(counts);
          question.setEmpty(!quietly && counts.skipped() > 0);
          report(question, model, console);
        });
    return sum[0];
  }
}
