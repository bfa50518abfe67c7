package dev.weft.cli;

import dev.weft.fst.SpecialLabel;
import dev.weft.io.ReadOptions;
import dev.weft.io.SymbolTable;
import dev.weft.io.WeightUnit;
import dev.weft.io.Workspace;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say how files are to be read. */
final class ReadFlags {
  /** How a grammar's numbers are meant. */
  enum GrammarWeights {
    PROB,
    COST,
    RELATIVE
  }

  @Spec(Spec.Target.MIXEE)
  CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--grammar-weights",
      paramLabel = "prob|cost|relative",
      description =
          "How a grammar's numbers are meant; relative ones are rescaled to sum to 1 for each head. Default: prob.")
  GrammarWeights grammarWeights = GrammarWeights.PROB;

  @Mixin Encodings encodings = new Encodings();

  @Option(
      names = "--dictionary-numbers",
      paramLabel = "KIND",
      description =
          "What a number after a word of a pronouncing dictionary is, where the file cannot show it: probabilities, variants or phones.")
  ReadOptions.DictionaryNumbers dictionaryNumbers = ReadOptions.DictionaryNumbers.DETECT;

  @Option(names = "--start", paramLabel = "RULE", description = "Start the grammar at this rule.")
  @Nullable String start;

  @Option(
      names = "--ignore-feature",
      paramLabel = "NAME",
      description = "Leave a feature, such as SEM, out of a feature grammar. Repeatable.")
  List<String> ignoredFeatures = new ArrayList<>();

  @Option(
      names = "--fst-weights",
      paramLabel = "cost|prob",
      description = "How a transducer's numbers are meant. Default: cost, which is -ln p.")
  WeightUnit fstWeights = WeightUnit.COST;

  @Option(names = "--acceptor", description = "Arcs in text have one label.")
  boolean acceptor;

  @Option(names = "--transducer", description = "Arcs in text have two labels.")
  boolean transducer;

  @Option(
      names = "--split-outputs",
      description = "In tab-separated text, an output with spaces is a string of symbols.")
  boolean splitOutputs;

  @Option(
      names = "--isymbols",
      paramLabel = "FILE",
      description = "The input symbol table: one for all transducers, or one for each.")
  List<String> inputTables = new ArrayList<>();

  @Option(
      names = "--osymbols",
      paramLabel = "FILE",
      description = "The output symbol table, likewise.")
  List<String> outputTables = new ArrayList<>();

  @Option(
      names = "--epsilon",
      paramLabel = "NAME",
      description =
          "A label or an observed word that means no symbol, such as '#0' or SIL. Repeatable.")
  List<String> epsilons = new ArrayList<>();

  @Option(
      names = "--labels",
      paramLabel = "names|ids|byte|utf8",
      description = "What the labels are: once for all transducers, or once for each.")
  List<ReadOptions.Labels> labels = new ArrayList<>();

  @Option(
      names = "--start-state",
      paramLabel = "STATE",
      description = "Where a transducer in text starts, likewise.")
  List<String> startStates = new ArrayList<>();

  @Option(
      names = "--separator",
      paramLabel = "tabs|blanks",
      description = "What separates the fields in text, likewise.")
  List<ReadOptions.Separator> separators = new ArrayList<>();

  @Option(
      names = "--key",
      paramLabel = "NAME",
      description = "The machine to take from a FAR archive, or from a file of several, likewise.")
  List<String> keys = new ArrayList<>();

  @Option(
      names = "--union",
      description = "Take all machines of an archive or a foma file, side by side.")
  boolean union;

  @Option(
      names = "--phi",
      paramLabel = "LABEL",
      description =
          "The label of failure arcs, such as '#0': once for all transducers, or once for each.")
  List<String> phis = new ArrayList<>();

  @Option(
      names = "--rho",
      paramLabel = "LABEL",
      description = "The label that reads any symbol which the state has no arc for, likewise.")
  List<String> rhos = new ArrayList<>();

  @Option(
      names = "--sigma",
      paramLabel = "LABEL",
      description = "The label that reads any symbol, likewise.")
  List<String> sigmas = new ArrayList<>();

  /** The option that names the encodings of files. */
  static final class Encodings {
    @Spec(Spec.Target.MIXEE)
    CommandLine.Model.CommandSpec spec;

    @Option(
        names = "--encoding",
        paramLabel = "[FILE=]NAME",
        description =
            "The encoding of all text that does not state its own, or of one file, such as windows-1252. Repeatable. Default: UTF-8.")
    List<String> names = new ArrayList<>();

    ReadOptions options(Consumer<String> warnings) {
      ReadOptions options = ReadOptions.DEFAULTS.withWarnings(warnings).withWording(Wording::of);
      for (String encoding : names) {
        int equals = encoding.lastIndexOf('=');
        Charset charset = charset(encoding.substring(equals + 1));
        options =
            equals < 0
                ? options.withEncoding(charset)
                : options.withEncoding(Workspace.called(encoding.substring(0, equals)), charset);
      }
      return options;
    }

    private Charset charset(String name) {
      try {
        return Charset.forName(name);
      } catch (IllegalArgumentException unknown) {
        throw new ParameterException(
            spec.commandLine(),
            "the encoding '"
                + name
                + "' is unknown; common ones are windows-1252, windows-1251, Shift_JIS and UTF-16LE");
      }
    }
  }

  /** Returns the unit that a grammar is read and written in. */
  WeightUnit grammarUnit() {
    return grammarWeights == GrammarWeights.COST ? WeightUnit.COST : WeightUnit.PROB;
  }

  /** Returns the options that hold for each file. */
  ReadOptions common(Console console) {
    return common(console::warn)
        .withImportListener(file -> console.files.willRead(file.toString()));
  }

  private ReadOptions common(Consumer<String> warnings) {
    ReadOptions options =
        encodings
            .options(warnings)
            .withDictionaryNumbers(dictionaryNumbers)
            .withGrammarWeights(grammarUnit())
            .withFstWeights(fstWeights)
            .withEpsilons(epsilons)
            .withIgnoredFeatures(ignoredFeatures);
    options = start == null ? options : options.withStart(start);
    return grammarWeights == GrammarWeights.RELATIVE ? options.withRelativeWeights() : options;
  }

  /** Returns the options that a result is written by, which has the last transducer's labels. */
  ReadOptions written(Console console) {
    return labels.isEmpty()
        ? common(console)
        : common(console).withLabels(labels.get(labels.size() - 1));
  }

  /** Returns the options for observations, of which lattices in OpenFst text have columns. */
  ReadOptions observed(Consumer<String> warnings) {
    return acceptor && !transducer
        ? common(warnings).withColumns(ReadOptions.Columns.ACCEPTOR)
        : common(warnings);
  }

  /** Returns the options of each of so many transducers. */
  List<ReadOptions> each(Console console, int count) {
    if (acceptor && transducer && count > 0) {
      throw new ParameterException(spec.commandLine(), "give --acceptor or --transducer, not both");
    }
    ReadOptions options = common(console);
    options = acceptor ? options.withColumns(ReadOptions.Columns.ACCEPTOR) : options;
    options = transducer ? options.withColumns(ReadOptions.Columns.TRANSDUCER) : options;
    options = splitOutputs ? options.withSplitOutputs() : options;
    List<ReadOptions> each =
        new ArrayList<>(Collections.nCopies(count, union ? options.withUnion() : options));
    set(each, "--key", keys, ReadOptions::withKey);
    set(
        each,
        "--isymbols",
        inputTables,
        (own, file) -> own.withInputSymbols(SymbolTable.read(console.files.input(file), own)));
    set(
        each,
        "--osymbols",
        outputTables,
        (own, file) -> own.withOutputSymbols(SymbolTable.read(console.files.input(file), own)));
    set(each, "--labels", labels, ReadOptions::withLabels);
    set(each, "--start-state", startStates, ReadOptions::withStartState);
    set(each, "--phi", phis, (own, label) -> own.withSpecialLabel(SpecialLabel.PHI, label));
    set(each, "--rho", rhos, (own, label) -> own.withSpecialLabel(SpecialLabel.RHO, label));
    set(each, "--sigma", sigmas, (own, label) -> own.withSpecialLabel(SpecialLabel.SIGMA, label));
    set(each, "--separator", separators, ReadOptions::withSeparator);
    return each;
  }

  private <T> void set(
      List<ReadOptions> each,
      String option,
      List<T> values,
      BiFunction<ReadOptions, T, ReadOptions> with) {
    if (values.size() > 1 && !each.isEmpty() && values.size() != each.size()) {
      throw new ParameterException(
          spec.commandLine(), "give " + option + " once for all transducers, or once for each");
    }
    for (int i = 0; i < each.size() && !values.isEmpty(); i++) {
      each.set(i, with.apply(each.get(i), values.get(i % values.size())));
    }
  }
}
