package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.Input;
import dev.weft.io.ReadOptions;
import dev.weft.io.SymbolTable;
import dev.weft.io.WeightUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options that say how files are to be read. */
final class ReadFlags {
  @Spec(Spec.Target.MIXEE)
  CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--grammar-weights",
      paramLabel = "prob|cost",
      order = 60,
      description = "How a grammar's numbers are meant. Default: prob.")
  WeightUnit grammarWeights = WeightUnit.PROB;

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
      description = "A label that means no symbol, such as '#0'. Repeatable.")
  List<String> epsilons = new ArrayList<>();

  /** Returns the options that hold for each file. */
  ReadOptions common(Console console) {
    return ReadOptions.DEFAULTS
        .withGrammarWeights(grammarWeights)
        .withFstWeights(fstWeights)
        .withEpsilons(epsilons)
        .withWarnings(console::warn);
  }

  /**
   * Reads one of several transducers. In a cascade, a file that proves its kind overrules a flag.
   */
  Transducer<Weight> transducer(Console console, Input input, int index, int count) {
    if ((acceptor && transducer)
        || Stream.of(inputTables, outputTables)
            .anyMatch(tables -> tables.size() > 1 && tables.size() != count)) {
      throw new ParameterException(
          spec.commandLine(),
          acceptor && transducer
              ? "give --acceptor or --transducer, not both"
              : "give one symbol table for all transducers, or one for each");
    }
    ReadOptions options = splitOutputs ? common(console).withSplitOutputs() : common(console);
    if (!inputTables.isEmpty()) {
      options =
          options.withInputSymbols(
              SymbolTable.read(
                  console.input(inputTables.get(index % inputTables.size())), options));
    }
    if (!outputTables.isEmpty()) {
      options =
          options.withOutputSymbols(
              SymbolTable.read(
                  console.input(outputTables.get(index % outputTables.size())), options));
    }
    if (!acceptor && !transducer) {
      return input.transducer(options);
    }
    try {
      return input.transducer(
          options.withColumns(
              acceptor ? ReadOptions.Columns.ACCEPTOR : ReadOptions.Columns.TRANSDUCER));
    } catch (InputException asFlagged) {
      if (count == 1) {
        throw asFlagged;
      }
      return readUnflagged(input, options, asFlagged, console);
    }
  }

  private static Transducer<Weight> readUnflagged(
      Input input, ReadOptions options, InputException asFlagged, Console console) {
    try {
      Transducer<Weight> read = input.transducer(options);
      console.warn(input.name() + ": read as its lines prove it to be, not as the flag says");
      return read;
    } catch (InputException alsoUnflagged) {
      throw asFlagged;
    }
  }
}
