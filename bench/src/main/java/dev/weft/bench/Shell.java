package dev.weft.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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

  /** Runs two commands in turn several times. The second's output is left in {@code out}. */
  List<Measure> compare(String first, String second, int runs) throws IOException {
    List<List<Measure>> all = List.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < 2 * runs; i++) {
      all.get(i % 2).add(run(i % 2 == 0 ? first : second));
    }
    return all.stream()
        .map(
            measures ->
                new Measure(
                    Measure.least(measures.stream().map(Measure::seconds).toList()),
                    measures.stream().mapToLong(Measure::megabytes).max().orElseThrow()))
        .toList();
  }

  List<String> lines(String file) throws IOException {
    return Files.readAllLines(folder.resolve(file));
  }

  String variable(String name) {
    return Objects.requireNonNull(variables.get(name));
  }
}
