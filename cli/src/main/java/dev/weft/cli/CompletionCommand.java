package dev.weft.cli;

import java.io.IOException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    header = "Print a completion script for bash and zsh.",
    footer = {"", "Example:", "  source <(weft completion)"})
final class CompletionCommand extends Action {
  @Override
  void run(Console console) throws IOException {
    console.files.write(
        output, out -> out.write(AutoComplete.bash("weft", spec.root().commandLine())));
  }
}
