package dev.weft.cli;

import dev.weft.io.Export;
import dev.weft.io.Export.Target;
import dev.weft.io.OutputFiles;
import dev.weft.io.ReadOptions;
import dev.weft.io.Workspace;
import dev.weft.io.report.FileNames;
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
      description =
          "cfg: NLTK's text. json: lossless. fst: OpenFst text. pdt: an OpenFst pushdown transducer. fsg: Sphinx's finite-state grammar.")
  @Nullable Target target;

  @Option(
      names = "--save-symbols",
      paramLabel = "FILE",
      description =
          "With fst or pdt, write the symbol table for fstcompile here. Given twice: the input's, and the output's.")
  List<String> symbols = new ArrayList<>();

  @Option(
      names = "--save-parens",
      paramLabel = "FILE",
      description =
          "With pdt, write the parenthesis file here. With -o FILE, the defaults are FILE.parens and FILE.syms.")
  @Nullable String parentheses;

  @Option(
      names = "--approximate",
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

  void write(Export.Result result, Console console, Writer out) throws IOException {
    result.write(console.files, symbols, parentheses, output, out);
  }
}
