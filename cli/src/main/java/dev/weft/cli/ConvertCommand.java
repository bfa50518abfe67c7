package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.fst.transform.RightLinear;
import dev.weft.io.FsgText;
import dev.weft.io.GrammarText;
import dev.weft.io.Input;
import dev.weft.io.Json;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    header = "Write a grammar or a transducer in another format.",
    description =
        "The default is text, or JSON if -o ends in .json. OpenFst text is written with costs.",
    footer = {
      "",
      "Example:",
      "  weft convert analyser.att --invert --to fst --save-symbols words.syms -o generator.txt"
    })
final class ConvertCommand extends Action {
  @Parameters(
      paramLabel = "FILE",
      description = "A grammar or a transducer, or - for standard input.")
  String file;

  @Mixin WriteFlags writing = new WriteFlags();

  @Option(
      names = "--invert",
      order = 4,
      description = "Swap a transducer's input and output: an analyser becomes a generator.")
  boolean invert;

  @Option(
      names = "--enforce-flags",
      order = 5,
      description = "Build flag diacritics into the states, for tools that do not know them.")
  boolean enforceFlags;

  @Option(
      names = "--max-rules",
      paramLabel = "N",
      order = 80,
      description = "Refuse an automaton that needs more arcs. Default: 100000000.")
  long maxArcs = Composition.DEFAULT_MAX_RULES;

  @Mixin ReadFlags reading = new ReadFlags();

  @Override
  void run(Console console) throws IOException {
    require(maxArcs > 0, "--max-rules must be positive");
    Input input = console.input(file);
    boolean isGrammar = input.format(reading.common(console)).isGrammar();
    WriteFlags.Target target =
        writing.settle(this, isGrammar ? WriteFlags.Target.CFG : WriteFlags.Target.FST);
    require(!(isGrammar && invert), "--invert needs a transducer, and " + file + " is a grammar");
    // A model is updated only by one of its own kind, and a file of several machines by none.
    if ((target == WriteFlags.Target.JSON || isGrammar == (target == WriteFlags.Target.CFG))
        && input.keys().size() < 2) {
      console.willUpdate(output, file);
    }
    if (isGrammar) {
      write(input.grammar(reading.common(console)), target, console);
      return;
    }
    Transducer<Weight> read = reading.transducer(console, input, 0, 1);
    Transducer<Weight> turned = invert ? read.invert() : read;
    Transducer<Weight> transducer =
        enforceFlags && turned.obeysFlags() ? FlagDiacritics.enforce(turned) : turned;
    switch (transducer.speaker().isPresent() && writing.target == null
        ? WriteFlags.Target.JSON
        : target) {
      case JSON -> console.write(output, out -> Json.write(transducer, out));
      case FST -> console.write(output, out -> writing.writeText(transducer, console, out));
      case CFG ->
          write(
              WriteFlags.typable(RightLinear.of(transducer), transducer.symbols()),
              target,
              console);
      case FSG -> console.write(output, out -> FsgText.write(transducer, out, console::warn));
      case PDT -> write(RightLinear.of(transducer), target, console);
    }
  }

  private void write(Grammar<Weight> grammar, WriteFlags.Target target, Console console)
      throws IOException {
    console.write(
        output,
        out -> {
          switch (target) {
            case CFG -> GrammarText.write(grammar, reading.grammarUnit(), out);
            case JSON -> Json.write(grammar, out);
            case FST, PDT, FSG ->
                writing.writeMachine(
                    grammar,
                    target,
                    new WriteFlags.Labelling(reading.idsOfResult(LabelIds.NONE), true, true),
                    maxArcs,
                    console,
                    out);
          }
        });
  }
}
