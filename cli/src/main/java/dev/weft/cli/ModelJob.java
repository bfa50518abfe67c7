package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.Match;
import dev.weft.io.Input;
import dev.weft.io.Lattice;
import dev.weft.io.ModelFiles;
import dev.weft.io.ReadOptions;
import dev.weft.io.SymbolTable;
import dev.weft.io.corpus.Corpus;
import dev.weft.io.corpus.Note;
import dev.weft.io.corpus.Observation;
import dev.weft.io.corpus.Place;
import dev.weft.io.corpus.Tally;
import dev.weft.io.corpus.Work;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A command that observes, with its {@link ModelFiles}. */
final class ModelJob extends Job {
  private static final long serialVersionUID = 1;

  private final ModelFiles model;
  private final boolean hasSpeechRules;
  private final @Nullable String wordTable;
  private final String header;

  /** Why it counts, or null if it gives rows, or else fingerprints. */
  private final Corpus.@Nullable Purpose purpose;

  private transient @Nullable ObservingAction parsed;
  private transient @Nullable Work<Observation, Result> work;

  private ModelJob(
      ObservingAction action, Composition<Weight> composition, Corpus.@Nullable Purpose purpose)
      throws IOException {
    super(action, action.observations.files());
    model = ModelFiles.of(composition);
    hasSpeechRules = action.hasSpeechRules;
    StringWriter words = new StringWriter();
    if (action.words != null) {
      action.words.write(words);
    }
    wordTable = action.words == null ? null : words.toString();
    header = action instanceof RowAction rows ? rows.header() : "";
    this.purpose = purpose;
  }

  static ModelJob rows(RowAction action, Composition<Weight> model) throws IOException {
    return new ModelJob(action, model, null);
  }

  /** Returns a command's observations, to be counted on a cluster. */
  static Corpus corpus(ObservingAction action, Cluster cluster) {
    return new Corpus() {
      @Override
      public ExpectedCounts counts(Composition<Weight> model, Purpose why, Consumer<Note> notes)
          throws IOException {
        Tally tally = cluster.count(new ModelJob(action, model, why));
        action.reporter().tell(tally, why != Purpose.LATER_ROUND);
        return tally.counts().orElseGet(() -> ExpectedCounts.none(model));
      }

      @Override
      public long fingerprint(Composition<Weight> model) throws IOException {
        return cluster.count(new ModelJob(action, model, null)).fingerprint();
      }

      @Override
      public Match match() {
        return action.hearing.match;
      }
    };
  }

  private synchronized ObservingAction action() {
    if (parsed == null) {
      ObservingAction action = (ObservingAction) parsed();
      action.hasSpeechRules = hasSpeechRules;
      action.words =
          wordTable == null
              ? null
              : SymbolTable.read(Input.of("<words>", wordTable), ReadOptions.DEFAULTS);
      action.checkOptions();
      parsed = action;
    }
    return parsed;
  }

  private synchronized Work<Observation, Result> work() {
    if (work == null) {
      ObservingAction action = action();
      Consumer<String> warnings = warning -> System.err.println("weft: " + warning);
      Composition<Weight> composition = action.explained(model.load(), warnings);
      UnaryOperator<Observation> heard =
          action
              .hearing
              .of(action.observations.of(List.of(), action.observedOptions(warnings)))
              .heardBy(composition);
      Work<Observation, Result> own = work(action, composition);
      work =
          read -> {
            action.starting(read);
            return own.apply(heard.apply(read));
          };
    }
    return work;
  }

  private Work<Observation, Result> work(ObservingAction action, Composition<Weight> composition) {
    if (action instanceof RowAction printing) {
      RowAction.Rows rows = printing.rows(composition);
      return heard -> {
        RowAction.Reply reply = printing.reply(rows, heard, composition);
        return new Result(reply.text(), Tally.of(reply.note(), Optional.empty()));
      };
    }
    return heard -> {
      if (purpose == null) {
        return new Result("", Tally.ofFingerprint(heard.fingerprint()));
      }
      Observation.Counted counted = heard.count(composition, purpose);
      return new Result("", Tally.of(counted.note(), counted.counts()));
    };
  }

  @Override
  public boolean hasLattices() {
    return action().observations.file == null;
  }

  @Override
  public String header() {
    return header;
  }

  @Override
  ReadOptions options(Consumer<String> warnings) {
    return action().observedOptions(warnings);
  }

  @Override
  public Result answer(long number, String line) throws IOException {
    return work().apply(Observation.ofLine(new Place(files().get(0), number, null), line));
  }

  @Override
  public Result answer(String file, long number, Lattice lattice) throws IOException {
    return work().apply(Observation.of(file, number, lattice));
  }
}
