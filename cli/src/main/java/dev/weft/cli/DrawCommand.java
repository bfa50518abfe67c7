package dev.weft.cli;

import dev.weft.core.ImpossibleException;
import dev.weft.io.Drawing;
import dev.weft.io.Input;
import dev.weft.io.report.FileNames;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    header = "Draw a transducer or a small grammar.",
    description =
        "Writes Graphviz DOT, or SVG, PNG or PDF if -o ends in .svg, .png or .pdf and dot is installed.",
    footer = {"", "Example:", "  weft draw errors.fst.txt -o errors.svg"})
final class DrawCommand extends Action {
  @Parameters(
      paramLabel = "FILE",
      description = "A grammar or a transducer, or - for standard input.")
  String file;

  @Mixin ReadFlags reading = new ReadFlags();

  @Override
  void run(Console console) throws IOException {
    Input input = console.files.input(file);
    save(
        input.format(reading.common(console)).isGrammar()
            ? Drawing.of(input.grammar(reading.common(console)))
            : Drawing.of(input.transducer(reading.each(console, 1).get(0))),
        output,
        console);
  }

  /** Writes a drawing in the format that the file's extension names. */
  static void save(Drawing drawing, @Nullable String name, Console console) throws IOException {
    String extension = FileNames.extension(name);
    if (FileNames.isJson(name)) {
      throw new ImpossibleException(
          name + ": a drawing has no JSON form; end the name in .svg, .png, .pdf or .dot");
    }
    byte[] bytes =
        Set.of("svg", "png", "pdf").contains(extension)
            ? drawing.render(extension)
            : drawing.toString().getBytes(StandardCharsets.UTF_8);
    console.files.writeBytes(name, out -> out.write(bytes));
  }
}
