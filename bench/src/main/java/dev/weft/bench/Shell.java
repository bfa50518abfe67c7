package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Runs and times whole commands in a scratch folder, where {@code weft} is the launcher. */
final class Shell {
  final Path folder;
  private final Map<String, String> variables;

  Shell(Path folder, Map<String, String> variables) {
    this.folder = folder;
    this.variables = variables;
  }

  /** Runs a command once under GNU time, and leaves its output in the file {@code out}. */
  Measure run(String command) throws IOException {
    ProcessBuilder process =
        new ProcessBuilder(
                "/usr/bin/time",
                "-f",
                "%M",
                "-o",
                "memory",
                "bash",
                "-c",
                "set -eo pipefail; " + command)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile());
    process.environment().putAll(variables);
    long start = System.nanoTime();
    int status = process.start().onExit().join().exitValue();
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    Checks.holds(status == 0, command + " succeeds: " + lines("err"));
    return new Measure(seconds, Long.parseLong(lines("memory").get(0)) / 1024);
  }

  Measure.Timed timed(String command) {
    return () -> run(command);
  }

  /**
   * Times a baseline and Weft in turn, and prints their row. Weft's output is left in {@code out}.
   */
  void compare(String name, String baseline, String weft, int rounds, double target)
      throws IOException {
    Table.compare(rounds, timed(baseline), new Table.Target(name, timed(weft), target));
  }

  /** Does the same three times. */
  void compare(String name, String baseline, String weft, double target) throws IOException {
    compare(name, baseline, weft, 3, target);
  }

  List<String> lines(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file));
  }

  String variable(String name) {
    return Objects.requireNonNull(variables.get(name));
  }
}
