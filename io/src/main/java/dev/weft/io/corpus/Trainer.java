package dev.weft.io.corpus;

import dev.weft.core.ImpossibleException;
import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.ExpectedCounts;
import dev.weft.fst.channel.Training;
import dev.weft.io.Text;
import dev.weft.io.Workspace;
import dev.weft.io.json.Checkpoint;
import dev.weft.io.text.Compression;
import dev.weft.io.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rounds of {@link Training} on a corpus until they converge, as {@code weft train} does.
 * Immutable.
 *
 * <pre>{@code
 * Composition<Weight> trained = Trainer.of(Update.CHANNEL).train(model, Observations.lines(file)).model();
 * }</pre>
 */
public final class Trainer {
  /** The rounds that are run where there is no tolerance, and so no convergence. */
  private static final int ROUNDS_WITHOUT_TOLERANCE = 30;

  private final Training.Update update;
  private double smoothing = 0.1;
  private double tolerance = 1e-6;
  private int mostRounds;
  private @Nullable Store checkpoint;
  private Consumer<Note> notes = note -> {};
  private Listener listener = round -> {};

  /**
   * Where training stands after a round.
   *
   * @param number that of the round, from 1
   * @param model has the weights that it has led to
   * @param used the observations with an analysis
   * @param skipped those without, and the lines that hold none
   * @param isLast whether training stops here
   */
  public record Round(
      int number,
      Composition<Weight> model,
      double logLikelihood,
      double objective,
      long used,
      long skipped,
      boolean hasConverged,
      boolean isLast) {}

  /**
   * How training has ended.
   *
   * @param rounds the number that are done, with those before a checkpoint
   * @param hasRun false if the checkpoint was after the last round already
   */
  public record Result(
      Composition<Weight> model, int rounds, boolean hasConverged, boolean hasRun) {}

  /** Is told of each round, after its checkpoint is written. */
  @FunctionalInterface
  public interface Listener {
    /** Takes a round. */
    void accept(Round round) throws IOException;
  }

  /** The place of a checkpoint. */
  private interface Store {
    /** Returns what messages call it. */
    String name();

    /** Opens it, if it is there. */
    Optional<InputStream> open() throws IOException;

    /** Replaces it. */
    void write(Text checkpoint) throws IOException;
  }

  private record FileStore(Path file) implements Store {
    @Override
    public String name() {
      return file.toString();
    }

    @Override
    public Optional<InputStream> open() throws IOException {
      return Files.exists(file) ? Optional.of(Files.newInputStream(file)) : Optional.empty();
    }

    @Override
    public void write(Text checkpoint) throws IOException {
      checkpoint.save(file);
    }
  }

  private record WorkspaceStore(Workspace files, String name) implements Store {
    @Override
    public Optional<InputStream> open() throws IOException {
      return files.written(name);
    }

    @Override
    public void write(Text checkpoint) throws IOException {
      if (!files.isReadOnly(name)) {
        files.write(name, checkpoint);
      }
    }
  }

  private Trainer(Training.Update update) {
    this.update = update;
  }

  /** Starts with the command line's defaults. */
  public static Trainer of(Training.Update update) {
    return new Trainer(update);
  }

  private Trainer with(Consumer<Trainer> change) {
    Trainer copy = new Trainer(update);
    copy.smoothing = smoothing;
    copy.tolerance = tolerance;
    copy.mostRounds = mostRounds;
    copy.checkpoint = checkpoint;
    copy.notes = notes;
    copy.listener = listener;
    change.accept(copy);
    return copy;
  }

  /** Sets the imagined uses of each distribution at its starting weights. The default is 0.1. */
  public Trainer withSmoothing(double uses) {
    return with(copy -> copy.smoothing = uses);
  }

  /** Stops once a round gains less than this for each observation. The default is 1e-6. */
  public Trainer withTolerance(double gain) {
    return with(copy -> copy.tolerance = gain);
  }

  /**
   * Stops after so many rounds, even before converging. With 0 there is no limit, or 30 if the
   * tolerance is 0.
   */
  public Trainer withRounds(int most) {
    return with(copy -> copy.mostRounds = most);
  }

  /** Notes each round in a file. If that is there, training goes on from its round. */
  public Trainer withCheckpoint(Path file) {
    return with(copy -> copy.checkpoint = new FileStore(file));
  }

  /**
   * Does the same for a file of a run, which is replaced at its next commit. A read-only one is
   * left alone.
   */
  public Trainer withCheckpoint(Workspace files, String name) {
    return with(copy -> copy.checkpoint = new WorkspaceStore(files, name));
  }

  /** Has someone told of the observations that add nothing. */
  public Trainer withNotes(Consumer<Note> told) {
    return with(copy -> copy.notes = told);
  }

  /** Has someone told of each round. */
  public Trainer withListener(Listener told) {
    return with(copy -> copy.listener = told);
  }

  /**
   * Trains a model.
   *
   * @throws InputException if the checkpoint is for another model or other observations
   * @throws ImpossibleException if no observation has an analysis
   */
  public Result train(Composition<Weight> model, Corpus corpus) throws IOException {
    int most =
        mostRounds > 0 ? mostRounds : tolerance > 0 ? Integer.MAX_VALUE : ROUNDS_WITHOUT_TOLERANCE;
    Training training = Training.start(corpus.covering(model), update, smoothing);
    Checkpoint fresh = fresh(training, model, corpus);
    Checkpoint start = checkpoint == null ? fresh : saved(checkpoint, fresh);
    training = training.resumed(start.chances());
    // A checkpoint that does not know its data may have the objective of other data.
    double before = start.data().isEmpty() ? Double.NEGATIVE_INFINITY : start.objective();
    int number = start.round();
    boolean hasConverged = false;
    while (number < most && !hasConverged) {
      Corpus.Purpose purpose =
          number++ == start.round() ? Corpus.Purpose.FIRST_ROUND : Corpus.Purpose.LATER_ROUND;
      ExpectedCounts counts = corpus.counts(training.model(), purpose, notes);
      Training.Round round = training.round(counts, before, tolerance);
      training = round.next();
      before = round.objective();
      hasConverged = round.hasConverged();
      if (checkpoint != null) {
        checkpoint.write(
            new Checkpoint(number, before, fresh.model(), fresh.data(), training.chances())::write);
      }
      listener.accept(
          new Round(
              number,
              training.model(),
              round.logLikelihood(),
              round.objective(),
              counts.observations(),
              counts.skipped() + corpus.skippedLines(),
              hasConverged,
              hasConverged || number == most));
    }
    return new Result(training.model(), number, hasConverged, number > start.round());
  }

  /** Returns the checkpoint before the first round, with what tells this training from others. */
  private Checkpoint fresh(Training first, Composition<Weight> model, Corpus corpus)
      throws IOException {
    List<Weight> chances = first.chances();
    String trained =
        String.join(
            " ",
            update.name().toLowerCase(Locale.ROOT),
            Double.toString(smoothing),
            Integer.toString(chances.size()),
            Integer.toHexString(chances.hashCode()));
    String data =
        checkpoint == null
            ? ""
            : Long.toHexString(corpus.fingerprint(model))
                + " "
                + Long.toHexString(Fingerprints.of(model, corpus.match()));
    return new Checkpoint(0, Double.NEGATIVE_INFINITY, trained, data, chances);
  }

  private static Checkpoint saved(Store store, Checkpoint fresh) throws IOException {
    Checkpoint saved;
    try (InputStream in = store.open().orElse(null)) {
      if (in == null) {
        return fresh;
      }
      saved = Checkpoint.read(Source.of(store.name(), Compression.undo(in).readAllBytes()));
    }
    if (!saved.model().equals(fresh.model()) || saved.chances().size() != fresh.chances().size()) {
      throw new InputException(
          store.name(),
          0,
          "this checkpoint is for other starting weights, or another update or smoothing");
    }
    if (!saved.data().isEmpty() && !saved.data().equals(fresh.data())) {
      throw new InputException(
          store.name(),
          0,
          "this checkpoint is for other observations, or another grammar or cascade; delete it, or name a new one");
    }
    return saved;
  }
}
