package dev.weft.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A command. Each has help, and writes to standard output or to a file. */
@Command(abbreviateSynopsis = true)
abstract class Action {
  @Spec CommandLine.Model.CommandSpec spec;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write here. The old file stays whole if the run fails.")
  @Nullable String output;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  abstract void run(Console console) throws IOException;

  /** Refuses the arguments unless a condition holds. */
  final void require(boolean condition, String message) {
    if (!condition) {
      throw wrongUsage(message);
    }
  }

  final ParameterException wrongUsage(@Nullable String message) {
    return new ParameterException(spec.commandLine(), String.valueOf(message));
  }
}
