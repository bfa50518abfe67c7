package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.io.Input;
import dev.weft.io.Lattice;
import dev.weft.io.Lattices;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import dev.weft.io.SymbolTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A command with its model, to be sent to each machine of a {@link Cluster}. There the options are
 * parsed again, so a line gets the very rows that it gets here. It is no promised API.
 */
public final class Job implements Serializable {
  private static final long serialVersionUID = 1;

  private final String[] args;
  private final PortableModel model;
  private final boolean generatorIsList;
  private final boolean hasSpeechRules;
  private final @Nullable String wordTable;
  private final String[] files;
  private final boolean lattices;
  private final String header;
  private boolean onlyFingerprints;
  private transient @Nullable Worker worker;

  /** The answer for one line: its rows, if the command has any, and the rest. */
  public record Result(String rows, Tally tally) implements Serializable {}

  private record Worker(
      ObservingAction action, ReadOptions options, Batch.Work<Question, Result> work) {}

  Job(ObservingAction action, Composition<Weight> composition, Console console) throws IOException {
    args = action.spec.root().commandLine().getParseResult().originalArgs().toArray(String[]::new);
    model = new PortableModel(composition);
    generatorIsList = action.generatorIsList;
    hasSpeechRules = action.hasSpeechRules;
    wordTable = action.observations.wordTableText(console, action.reading.common(console));
    files = action.observations.files().toArray(String[]::new);
    lattices = action.observations.file == null;
    header = action instanceof RowAction rows ? rows.header() : "";
    action.require(
        !List.of(files).contains(Console.STANDARD),
        "a cluster cannot read observations from standard input");
  }

  /** Has the job give each observation's fingerprint in place of its answer, and returns it. */
  Job forFingerprint() {
    onlyFingerprints = true;
    return this;
  }

  /** Opens a file of lines as the options say. */
  public Sentences sentences(String name, InputStream in) {
    return Sentences.of(
        name, in, ((ObservingAction) Main.parse(List.of(args))).reading.lattices(warning -> {}));
  }

  /** Returns the names of the files of observations. */
  public List<String> files() {
    return List.of(files);
  }

  /** Tells whether those hold lattices, and not lines. */
  public boolean hasLattices() {
    return lattices;
  }

  /** Returns what comes before the first row. */
  public String header() {
    return header;
  }

  private synchronized Worker worker() {
    if (worker == null) {
      ObservingAction action = (ObservingAction) Main.parse(List.of(args));
      action.generatorIsList = generatorIsList;
      action.hasSpeechRules = hasSpeechRules;
      action.checkOptions();
      Consumer<String> warnings =
          warning -> System.err.println("weft: " + Advice.withOptions(warning));
      Composition<Weight> composition = action.explained(model.get(), warnings);
      ReadOptions options = action.reading.lattices(warnings);
      SymbolTable words =
          wordTable == null ? null : SymbolTable.read(Input.of("<words>", wordTable), options);
      worker =
          new Worker(
              action,
              action.observations.scored(options, words),
              action.prepared(
                  composition,
                  onlyFingerprints
                      ? question -> new Result("", Tally.ofFingerprint(question.fingerprint()))
                      : work(action, composition, warnings)));
    }
    return worker;
  }

  private static Batch.Work<Question, Result> work(
      ObservingAction action, Composition<Weight> model, Consumer<String> warnings) {
    if (action instanceof RowAction printing) {
      RowAction.Rows rows = printing.markedRows(model, warnings);
      return question -> {
        RowAction.Reply reply = RowAction.reply(rows, question, model);
        return new Result(reply.text(), Tally.of(reply.note(), Optional.empty()));
      };
    }
    return question -> {
      ObservingAction.Counted counted = action.count(model, question);
      return new Result("", Tally.of(counted.note(), counted.counts()));
    };
  }

  /** Answers for a line, given its number in the whole input. */
  public Result answer(long number, String line) throws IOException {
    Question.Place place = new Question.Place(files[0], number, null);
    return worker()
        .work
        .apply(new Question(place, Sentences.parse(line), worker().action.observations.match));
  }

  /** Answers for a lattice, given its file and a number that puts it in order. */
  public Result answer(String file, long number, Lattice lattice) throws IOException {
    Question.Place place = new Question.Place(file, number, lattice.key());
    return worker().work.apply(Question.of(place, lattice, worker().action.observations.match));
  }

  /** Opens a file of lattices as the options say. */
  public Lattices lattices(String name, InputStream in, Consumer<String> warnings) {
    return Lattices.of(name, in, worker().options.withWarnings(warnings));
  }
}
