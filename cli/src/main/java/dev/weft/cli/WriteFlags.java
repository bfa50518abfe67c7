package dev.weft.cli;

import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.Export;
import dev.weft.io.Export.Target;
import dev.weft.io.Json;
import dev.weft.io.OpenFstText;
import dev.weft.io.OutputFiles;
import dev.weft.io.ReadOptions;
import dev.weft.io.SymbolTable;
import dev.weft.io.Text;
import dev.weft.io.WeightUnit;
import dev.weft.io.Workspace;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say in which format a grammar or a transducer is written, and the writing. */
final class WriteFlags {

  @Option(
      names = "--to",
      paramLabel = "FORMAT",
      order = 1,
      description =
          "cfg: NLTK's text. json: lossless. fst: OpenFst text. pdt: an OpenFst pushdown transducer. fsg: Sphinx's finite-state grammar.")
  @Nullable Target target;

  @Option(
      names = "--save-symbols",
      paramLabel = "FILE",
      order = 2,
      description =
          "With fst or pdt, write the symbol table for fstcompile here. Given twice: the input's, and the output's.")
  List<String> symbols = new ArrayList<>();

  @Option(
      names = "--save-parens",
      paramLabel = "FILE",
      order = 3,
      description =
          "With pdt, write the parenthesis file here. With -o FILE, the defaults are FILE.parens and FILE.syms.")
  @Nullable String parentheses;

  @Option(
      names = "--approximate",
      order = 3,
      description =
          "With fst or fsg, let a grammar that embeds itself become an automaton that accepts more.")
  boolean approximate;

  private @Nullable String output;

  /**
   * Settles the format, by the output's extension if need be, and checks the files that go with it.
   */
  Target settle(Action action, Target otherwise) {
    String output = action.output;
    this.output = output;
    Target settled = target != null ? target : FileNames.isJson(output) ? Target.JSON : otherwise;
    if (settled == Target.PDT
        && output != null
        && !output.equals(Workspace.STANDARD)
        && !OutputFiles.isStream(Path.of(output))) {
      symbols = symbols.isEmpty() ? List.of(output + ".syms") : symbols;
      parentheses = Objects.requireNonNullElse(parentheses, output + ".parens");
    }
    action.require(
        symbols.isEmpty() || settled == Target.FST || settled == Target.PDT,
        "--save-symbols goes with --to fst or --to pdt");
    action.require(
        symbols.size() <= (settled == Target.FST ? 2 : 1),
        "give --save-symbols once, or with --to fst once for each side");
    action.require(
        !approximate || settled == Target.FST || settled == Target.FSG,
        "--approximate goes with --to fst or --to fsg");
    action.require(
        parentheses == null || settled == Target.PDT, "--save-parens goes with --to pdt");
    action.require(
        settled != Target.PDT || (!symbols.isEmpty() && parentheses != null),
        "--to pdt writes three files: give -o, or --save-symbols and --save-parens");
    return settled;
  }

  /** Returns the export with these options, and with those of some choices that are not null. */
  Export export(
      Target settled, ReadOptions options, long maxArcs, Export.@Nullable Choice... choices) {
    Stream<Export.Choice> given =
        Stream.concat(
                Arrays.stream(choices), Stream.of(approximate ? Export.Choice.APPROXIMATE : null))
            .filter(Objects::nonNull);
    return Export.to(settled, given.toArray(Export.Choice[]::new))
        .withOptions(options)
        .withMaxArcs(maxArcs);
  }

  /** Writes the tables first, so that they are there when a program down the pipe gets the text. */
  void write(Export.Result result, Console console, Writer out) throws IOException {
    if (result.parentheses().isPresent()) {
      console.files.write(parentheses, result.parentheses().orElseThrow());
    }
    if (symbols.size() == 1) {
      console.files.write(symbols.get(0), SymbolTable.of(result.machine().orElseThrow())::write);
    } else if (symbols.size() == 2) {
      console.files.write(
          symbols.get(0), SymbolTable.ofInput(result.machine().orElseThrow())::write);
      console.files.write(
          symbols.get(1), SymbolTable.ofOutput(result.machine().orElseThrow())::write);
    }
    if (console.files.isStream(output)) {
      console.files.commit();
    }
    result.writeTo(out);
  }

  /** Tells whether a transducer has no arcs to write as text. */
  static boolean needsJson(Transducer<Weight> transducer) {
    return transducer.speaker().isPresent();
  }

  /** Returns a channel as JSON if its file's name or its kind says so, or else as text. */
  static Text channel(Transducer<Weight> channel, @Nullable String file, WeightUnit unit) {
    return FileNames.isJson(file) || needsJson(channel)
        ? out -> Json.write(channel, out)
        : out -> OpenFstText.write(channel, unit, out);
  }
}
