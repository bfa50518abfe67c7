package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.LabelIds;
import dev.weft.fst.SpecialLabel;
import dev.weft.fst.Transducer;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import dev.weft.io.Sentences;
import dev.weft.io.SymbolTable;
import dev.weft.io.WeightUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
      order = 60,
      description =
          "How a grammar's numbers are meant; relative ones are rescaled to sum to 1 for each head. Default: prob.")
  GrammarWeights grammarWeights = GrammarWeights.PROB;

  @Mixin EncodingFlags encoding = new EncodingFlags();

  @Option(
      names = "--dictionary-numbers",
      paramLabel = "KIND",
      order = 76,
      description =
          "What a number after a word of a pronouncing dictionary is, where the file cannot show it: probabilities, variants or phones.")
  ReadOptions.DictionaryNumbers dictionaryNumbers = ReadOptions.DictionaryNumbers.DETECT;

  @Option(
      names = "--start",
      paramLabel = "RULE",
      order = 59,
      description = "Start the grammar at this rule.")
  @Nullable String start;

  @Option(
      names = "--ignore-feature",
      paramLabel = "NAME",
      order = 61,
      description = "Leave a feature, such as SEM, out of a feature grammar. Repeatable.")
  List<String> ignoredFeatures = new ArrayList<>();

  @Option(
      names = "--fst-weights",
      paramLabel = "cost|prob",
      order = 61,
      description = "How a transducer's numbers are meant. Default: cost, which is -ln p.")
  WeightUnit fstWeights = WeightUnit.COST;

  @Option(names = "--acceptor", order = 62, description = "Arcs in text have one label.")
  boolean acceptor;

  @Option(names = "--transducer", order = 63, description = "Arcs in text have two labels.")
  boolean transducer;

  @Option(
      names = "--split-outputs",
      order = 64,
      description = "In tab-separated text, an output with spaces is a string of symbols.")
  boolean splitOutputs;

  @Option(
      names = "--isymbols",
      paramLabel = "FILE",
      order = 65,
      description = "The input symbol table: one for all transducers, or one for each.")
  List<String> inputTables = new ArrayList<>();

  @Option(
      names = "--osymbols",
      paramLabel = "FILE",
      order = 66,
      description = "The output symbol table, likewise.")
  List<String> outputTables = new ArrayList<>();

  @Option(
      names = "--epsilon",
      paramLabel = "NAME",
      order = 67,
      description =
          "A label or an observed word that means no symbol, such as '#0' or SIL. Repeatable.")
  List<String> epsilons = new ArrayList<>();

  @Option(
      names = "--labels",
      paramLabel = "names|ids|byte|utf8",
      order = 68,
      description = "What the labels are: once for all transducers, or once for each.")
  List<ReadOptions.Labels> labels = new ArrayList<>();

  @Option(
      names = "--start-state",
      paramLabel = "STATE",
      order = 69,
      description = "Where a transducer in text starts, likewise.")
  List<String> startStates = new ArrayList<>();

  @Option(
      names = "--separator",
      paramLabel = "tabs|blanks",
      order = 70,
      description = "What separates the fields in text, likewise.")
  List<ReadOptions.Separator> separators = new ArrayList<>();

  @Option(
      names = "--key",
      paramLabel = "NAME",
      order = 71,
      description = "The machine to take from a FAR archive, or from a file of several, likewise.")
  List<String> keys = new ArrayList<>();

  @Option(
      names = "--union",
      order = 72,
      description = "Take all machines of an archive or a foma file, side by side.")
  boolean union;

  @Option(
      names = "--phi",
      paramLabel = "LABEL",
      order = 73,
      description =
          "The label of failure arcs, such as '#0': once for all transducers, or once for each.")
  List<String> phis = new ArrayList<>();

  @Option(
      names = "--rho",
      paramLabel = "LABEL",
      order = 74,
      description = "The label that reads any symbol which the state has no arc for, likewise.")
  List<String> rhos = new ArrayList<>();

  @Option(
      names = "--sigma",
      paramLabel = "LABEL",
      order = 75,
      description = "The label that reads any symbol, likewise.")
  List<String> sigmas = new ArrayList<>();

  /** Returns the unit that a grammar is read and written in. */
  WeightUnit grammarUnit() {
    return grammarWeights == GrammarWeights.COST ? WeightUnit.COST : WeightUnit.PROB;
  }

  /** Returns the ids that a result is to have, given those of the machines that write it. */
  LabelIds idsOfResult(LabelIds own) {
    LabelIds.Kind kind =
        switch (labels.isEmpty() ? ReadOptions.Labels.DETECT : labels.get(labels.size() - 1)) {
          case BYTE -> LabelIds.Kind.BYTES;
          case UTF8 -> LabelIds.Kind.CODE_POINTS;
          default -> own.kind();
        };
    return kind == own.kind() ? own : LabelIds.of(kind);
  }

  /** Returns the options that hold for each file. */
  ReadOptions common(Console console) {
    return common(console::warn).withImportListener(file -> console.willRead(file.toString()));
  }

  private ReadOptions common(Consumer<String> warnings) {
    ReadOptions options =
        encoding
            .applied(ReadOptions.DEFAULTS, Console::called)
            .withDictionaryNumbers(dictionaryNumbers)
            .withGrammarWeights(grammarUnit())
            .withFstWeights(fstWeights)
            .withEpsilons(epsilons)
            .withIgnoredFeatures(ignoredFeatures)
            .withWarnings(warnings);
    options = start == null ? options : options.withStart(start);
    return grammarWeights == GrammarWeights.RELATIVE ? options.withRelativeWeights() : options;
  }

  /**
   * Returns the names of ε that are left out of observed lines. Those that a model names and can
   * say stay, but a wildcard or a class of unseen words does not keep one.
   */
  Set<String> silences(Composition<Weight> model) {
    Set<String> silent = new HashSet<>(Sentences.parse(Sentences.format(epsilons)));
    silent.removeIf(word -> names(model, word) && model.unknownWords(List.of(word)).isEmpty());
    return silent;
  }

  private static boolean names(Composition<Weight> model, String word) {
    return model.grammar().terminals().contains(word)
        || model.outputSymbols().contains(word)
        || model.transducers().stream().anyMatch(machine -> machine.symbols().contains(word));
  }

  /** Returns the options for observations, of which lattices in OpenFst text have columns. */
  ReadOptions lattices(Consumer<String> warnings) {
    return acceptor && !transducer
        ? common(warnings).withColumns(ReadOptions.Columns.ACCEPTOR)
        : common(warnings);
  }

  /**
   * Reads one of several transducers. In a cascade, a file that proves its kind overrules a flag.
   */
  Transducer<Weight> transducer(Console console, Input input, int index, int count) {
    return transducer(console, console::warn, input.name(), input::transducer, index, count);
  }

  /** Does the same by some reader of a file, with the warnings going elsewhere. */
  Transducer<Weight> transducer(
      Console console,
      Consumer<String> warnings,
      String file,
      Function<ReadOptions, Transducer<Weight>> reader,
      int index,
      int count) {
    if (acceptor && transducer) {
      throw new ParameterException(spec.commandLine(), "give --acceptor or --transducer, not both");
    }
    ReadOptions options = options(console, common(warnings), index, count);
    if (!acceptor && !transducer) {
      return reader.apply(options);
    }
    try {
      return reader.apply(
          options.withColumns(
              acceptor ? ReadOptions.Columns.ACCEPTOR : ReadOptions.Columns.TRANSDUCER));
    } catch (InputException asFlagged) {
      if (count == 1) {
        throw asFlagged;
      }
      return readUnflagged(file, () -> reader.apply(options), asFlagged, warnings);
    }
  }

  private ReadOptions options(Console console, ReadOptions common, int index, int count) {
    ReadOptions plain = splitOutputs ? common.withSplitOutputs() : common;
    Function<String, SymbolTable> table = file -> SymbolTable.read(console.input(file), plain);
    ReadOptions options = union ? plain.withUnion() : plain;
    options = pick("--key", keys, index, count).map(options::withKey).orElse(options);
    options =
        pick("--isymbols", inputTables, index, count)
            .map(table)
            .map(options::withInputSymbols)
            .orElse(options);
    options =
        pick("--osymbols", outputTables, index, count)
            .map(table)
            .map(options::withOutputSymbols)
            .orElse(options);
    options = pick("--labels", labels, index, count).map(options::withLabels).orElse(options);
    options =
        pick("--start-state", startStates, index, count)
            .map(options::withStartState)
            .orElse(options);
    for (SpecialLabel kind : SpecialLabel.values()) {
      List<String> given =
          kind == SpecialLabel.PHI ? phis : kind == SpecialLabel.RHO ? rhos : sigmas;
      Optional<String> label =
          pick("--" + kind.name().toLowerCase(Locale.ROOT), given, index, count);
      options = label.isPresent() ? options.withSpecialLabel(kind, label.get()) : options;
    }
    return pick("--separator", separators, index, count)
        .map(options::withSeparator)
        .orElse(options);
  }

  /** Returns an option's value for one of several transducers. */
  private <T> Optional<T> pick(String option, List<T> values, int index, int count) {
    if (values.size() > 1 && values.size() != count) {
      throw new ParameterException(
          spec.commandLine(), "give " + option + " once for all transducers, or once for each");
    }
    return values.isEmpty() ? Optional.empty() : Optional.of(values.get(index % values.size()));
  }

  private static Transducer<Weight> readUnflagged(
      String file,
      Supplier<Transducer<Weight>> reader,
      InputException asFlagged,
      Consumer<String> warnings) {
    try {
      Transducer<Weight> read = reader.get();
      warnings.accept(file + ": read as its lines prove it to be, not as the flag says");
      return read;
    } catch (InputException alsoUnflagged) {
      throw asFlagged;
    }
  }
}
