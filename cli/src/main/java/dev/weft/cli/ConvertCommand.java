package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Composition;
import dev.weft.fst.Transducer;
import dev.weft.fst.transform.FlagDiacritics;
import dev.weft.io.Export;
import dev.weft.io.Input;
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
      description = "Swap a transducer's input and output: an analyser becomes a generator.")
  boolean invert;

  @Option(
      names = "--enforce-flags",
      description = "Build flag diacritics into the states, for tools that do not know them.")
  boolean enforceFlags;

  @Option(
      names = "--max-rules",
      paramLabel = "N",
      description = "Refuse an automaton that needs more arcs. Default: 100000000.")
  long maxArcs = Composition.DEFAULT_MAX_RULES;

  @Mixin ReadFlags reading = new ReadFlags();

  @Override
  void run(Console console) throws IOException {
    require(maxArcs > 0, "--max-rules must be positive");
    Input input = console.files.input(file);
    boolean isGrammar = input.format(reading.common(console)).isGrammar();
    Export.Target target = writing.settle(this, isGrammar ? Export.Target.CFG : Export.Target.FST);
    require(!(isGrammar && invert), "--invert needs a transducer, and " + file + " is a grammar");
    // A model is updated only by one of its own kind, and a file of several machines by none.
    if ((target == Export.Target.JSON || isGrammar == (target == Export.Target.CFG))
        && input.keys().size() < 2) {
      console.files.willUpdate(output, file);
    }
    if (isGrammar) {
      Export.Result result =
          writing
              .export(target, reading.written(console), maxArcs)
              .of(input.grammar(reading.common(console)));
      console.files.write(output, out -> writing.write(result, console, out));
      return;
    }
    Transducer<Weight> read = input.transducer(reading.each(console, 1).get(0));
    Transducer<Weight> turned = invert ? read.invert() : read;
    Transducer<Weight> transducer =
        enforceFlags && turned.obeysFlags() ? FlagDiacritics.enforce(turned) : turned;
    Export.Result result =
        writing
            .export(
                writing.target == null && transducer.speaker().isPresent()
                    ? Export.Target.JSON
                    : target,
                reading.written(console),
                maxArcs)
            .of(transducer);
    console.files.write(output, out -> writing.write(result, console, out));
  }
}
