package dev.weft.cli;

import dev.weft.core.Grammar;
import dev.weft.core.Tree;
import dev.weft.core.Weight;
import dev.weft.core.transform.Treebank;
import dev.weft.io.Export;
import dev.weft.io.PennTrees;
import dev.weft.io.ReadOptions;
import dev.weft.io.report.FileNames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    header = "Count a proper grammar from trees in Penn brackets.",
    description =
        "Function tags, indices and empty elements are removed. Parents are annotated, long rules are factored, and unseen words get classes, which each command then uses by itself.",
    footer = {"", "Example:", "  weft induce treebank.mrg -o speech.pcfg"})
final class InduceCommand extends Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Files of trees, or - for standard input.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--plain",
      description = "Give the bare relative frequencies of the trees' own rules.")
  boolean plain;

  @Mixin ReadFlags.Encodings encodings = new ReadFlags.Encodings();

  @Override
  void run(Console console) throws IOException {
    ReadOptions options = encodings.options(console::warn);
    List<Tree> trees =
        files.stream()
            .flatMap(file -> PennTrees.read(console.files.input(file), options).stream())
            .toList();
    Grammar<Weight> grammar = plain ? Treebank.plain(trees) : Treebank.annotated(trees);
    console.files.write(
        output,
        Export.to(FileNames.isJson(output) ? Export.Target.JSON : Export.Target.CFG).of(grammar));
  }
}
