package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** What one run of a command gave. */
record Run(int status, String out, String err) {
  static final String ENGLISH = "src-test-data/english.pcfg";
  static final String ERRORS = "src-test-data/errors.fst.txt";

  /** Runs weft in this process, with some standard input. */
  static Run fed(String input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Run run = into(out, input, args);
    return new Run(run.status, out.toString(StandardCharsets.UTF_8), run.err);
  }

  static Run into(OutputStream out, String input, Object... args) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(
            new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8)), out, err, false);
    int status =
        Main.run(Arrays.stream(args).map(Object::toString).toArray(String[]::new), console);
    return new Run(status, "", err.toString(StandardCharsets.UTF_8));
  }

  static Run weft(Object... args) {
    return fed("", args);
  }

  /**
   * Runs a script in a folder, where {@code weft} and {@code ./weft} start a JVM on these classes.
   */
  static Run shell(Path folder, String script) throws IOException {
    if (!Files.exists(folder.resolve("weft"))) {
      prepare(folder, Path.of(""));
    }
    ProcessBuilder process =
        new ProcessBuilder("bash", "-c", script)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve(".out").toFile())
            .redirectError(folder.resolve(".err").toFile());
    process.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    process
        .environment()
        .putAll(
            Map.of(
                "PATH",
                folder + ":" + System.getenv("PATH"),
                "LC_ALL",
                "C.UTF-8",
                "CLASSPATH",
                System.getProperty("java.class.path")));
    Process started = process.start();
    started.getOutputStream().close();
    int status = started.onExit().orTimeout(5, TimeUnit.MINUTES).join().exitValue();
    return new Run(
        status,
        Files.readString(folder.resolve(".out")),
        new String(Files.readAllBytes(folder.resolve(".err")), StandardCharsets.UTF_8));
  }

  /** Puts the launcher and a project's sample data in a folder. */
  static void prepare(Path folder, Path project) throws IOException {
    assertThat(
            Files.writeString(folder.resolve("weft"), Launcher.SCRIPT).toFile().setExecutable(true))
        .isTrue();
    shell(folder, "cp -r '" + project.resolve("src-test-data").toAbsolutePath() + "' .").lines();
  }

  static Path java() {
    return Path.of(System.getProperty("java.home"), "bin", "java");
  }

  /** Returns the lines of a run that must have succeeded. */
  List<String> lines() {
    assertThat(status).as(err).isZero();
    return out.lines().toList();
  }

  List<String> column(int index) {
    return lines().stream().map(line -> line.split("\t", -1)[index]).toList();
  }

  List<Double> numbers(int index) {
    return column(index).stream().map(Double::valueOf).toList();
  }

  double number() {
    assertThat(lines()).hasSize(1);
    return numbers(0).get(0);
  }
}
