package dev.weft.cli;

import picocli.CommandLine.Option;

/** How many lines a command works on at once. */
final class ThreadsFlag {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Lines to work on at once. Default: one for each core.")
  int count = Runtime.getRuntime().availableProcessors();

  void check(Action command) {
    command.require(count >= 1 && count <= 1024, "--threads must be from 1 to 1024");
  }
}
