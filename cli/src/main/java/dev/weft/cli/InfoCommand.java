package dev.weft.cli;

import dev.weft.io.Summary;
import dev.weft.io.corpus.Place;
import dev.weft.io.report.RowJson;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    console.files.write(output, out -> write(entries, out));
  }

  /** Text has a row for each property, and JSON an object for each file. */
  private void write(List<Map<String, String>> entries, Writer out) throws IOException {
    Table table = new Table(output, "property", "value");
    for (int i = 0; i < entries.size(); i++) {
      if (table.isJson()) {
        RowJson.write(
            entries.get(i),
            name -> !Set.of("file", "start", "keys", "phi", "rho", "sigma").contains(name),
            out);
        continue;
      }
      out.write(i == 0 ? "" : "\n");
      for (Map.Entry<String, String> property : entries.get(i).entrySet()) {
        table.write(out, Place.NONE, property.getKey(), property.getValue());
      }
    }
  }
}
