package dev.weft.cli;

import dev.weft.io.ReadOptions;
import dev.weft.io.SymbolTable;
import dev.weft.io.Workspace;
import dev.weft.io.corpus.Observations;
import dev.weft.io.corpus.ObservedFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that say what was observed. */
final class ObservationFlags {
  @Option(
      names = "--observed",
      paramLabel = "TEXT",
      description = "The words that came out of the last transducer.")
  @Nullable String text;

  @Option(
      names = "--observed-file",
      paramLabel = "FILE",
      description = "The same for each line, or - for standard input.")
  @Nullable String file;

  @Option(
      names = "--lattices",
      arity = "1..*",
      parameterConsumer = UpToAnOption.class,
      paramLabel = "FILE",
      description =
          "Observe each lattice of these files: HTK SLF, Kaldi or FAR archives, or OpenFst acceptors.")
  List<String> lattices = new ArrayList<>();

  @Option(
      names = "--words",
      paramLabel = "TABLE",
      description = "The symbol table that names the lattices' words.")
  @Nullable String wordTable;

  @Option(
      names = "--lattice-labels",
      paramLabel = "names|ids",
      description = "What the labels of lattices in text are, where the file cannot show it.")
  ReadOptions.@Nullable Labels labels;

  @Option(
      names = "--acoustic-scale",
      paramLabel = "X",
      description = "Scales the acoustic scores. Default: the lattice's own, or 1.")
  @Nullable Double acousticScale;

  @Option(
      names = "--lm-scale",
      paramLabel = "X",
      description = "Scales the lattice's language or graph scores, likewise.")
  @Nullable Double lmScale;

  @Option(
      names = "--word-penalty",
      paramLabel = "X",
      description =
          "Added to the log score for each word, as in HTK: a negative one costs. Default: the lattice's own, or 0.")
  @Nullable Double wordPenalty;

  @Option(
      names = "--lattice-beam",
      paramLabel = "X",
      description =
          "Drop the arcs on no path within this cost of the lattice's own best. Default: keep all.")
  @Nullable Double beam;

  /** Takes file names. The parser would take the options after them too, as it does for a word. */
  static final class UpToAnOption implements CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // The parser's interface has a Stack.
    public void consumeParameters(
        java.util.Stack<String> args,
        CommandLine.Model.ArgSpec option,
        CommandLine.Model.CommandSpec command) {
      List<String> names = new ArrayList<>(option.<List<String>>getValue());
      int before = names.size();
      while (!args.isEmpty()
          && (args.peek().equals(Workspace.STANDARD) || !args.peek().startsWith("-"))) {
        names.add(args.pop());
      }
      if (names.size() == before) {
        throw new CommandLine.ParameterException(command.commandLine(), "--lattices needs a file");
      }
      option.setValue(names);
    }
  }

  void check(Action action) {

    action.require(
        Stream.of(text != null, file != null, !lattices.isEmpty()).filter(given -> given).count()
            <= 1,
        lattices.isEmpty()
            ? "give --observed or --observed-file, not both"
            : "give --lattices without --observed and --observed-file");

    action.require(
        !lattices.isEmpty()
            || Stream.of(wordTable, labels, acousticScale, lmScale, wordPenalty, beam)
                .allMatch(Objects::isNull),
        "--words, --lattice-labels, --lattice-beam, the scales and --word-penalty go with --lattices");
    action.require(beam == null || beam >= 0, "--lattice-beam must be at least 0");
    action.require(
        Stream.of(acousticScale, lmScale, wordPenalty)
            .allMatch(x -> x == null || Math.abs(x) < 1e100),
        "a scale or a penalty must lie within ±1e100");
  }

  boolean areGiven() {
    return text != null || areMany();
  }

  /** Tells whether they come from files. */
  boolean areMany() {
    return file != null || !lattices.isEmpty();
  }

  /** Returns the name of the column that rows start with, if they have one. */
  Optional<String> labelName() {
    return areMany() ? Optional.of(file != null ? "line" : "key") : Optional.empty();
  }

  List<String> files() {
    return file != null ? List.of(file) : lattices;
  }

  /** Returns the observations of some files that stand for {@link #files}. */
  Observations of(List<ObservedFile> opened, ReadOptions options) {
    Observations all =
        !areMany()
            ? Observations.of(text)
            : file != null && !opened.isEmpty()
                ? Observations.lines(opened.get(0))
                : Observations.lattices(opened);
    return all.withOptions(options);
  }

  /** Reads the table that names the words of lattices, if there is one. */
  @Nullable SymbolTable words(Console console, ReadFlags reading) {
    return wordTable == null
        ? null
        : SymbolTable.read(console.files.input(wordTable), reading.common(console));
  }

  /** Adds a table of words and the scales to some options. */
  ReadOptions scored(ReadOptions plain, @Nullable SymbolTable table) {
    ReadOptions options = table == null ? plain : plain.withOutputSymbols(table);
    options = labels == null ? options : options.withLabels(labels);
    options = acousticScale == null ? options : options.withAcousticScale(acousticScale);
    options = beam == null ? options : options.withLatticeBeam(beam);
    options = lmScale == null ? options : options.withLmScale(lmScale);
    return wordPenalty == null ? options : options.withWordPenalty(wordPenalty);
  }
}
