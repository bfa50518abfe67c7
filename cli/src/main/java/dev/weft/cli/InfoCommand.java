package dev.weft.cli;

import dev.weft.io.Summary;
import dev.weft.io.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    header = "Describe grammars and transducers.",
    description =
        "Several files are taken as a cascade, and each transducer's entry lists the symbols that reach it and that it never reads.",
    footer = {"", "Example:", "  weft info english.pcfg errors.fst.txt"})
final class InfoCommand extends Action {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Grammars or transducers, or - for standard input.")
  List<String> files = new ArrayList<>();

  @Mixin ReadFlags reading = new ReadFlags();

  @Override
  void run(Console console) throws IOException {
    List<Map<String, String>> entries =
        Summary.of(
            files.stream().map(console.files::input).toList(),
            reading.common(console),
            count -> reading.each(console, count));
    console.files.write(output, out -> Table.writeProperties(entries, output, out));
  }
}
