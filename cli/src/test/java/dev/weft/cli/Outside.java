package dev.weft.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/**
 * What is not in a clone. A test that lacks it is skipped, or with {@code weft.requireAll} fails.
 */
final class Outside {
  private Outside() {}

  static void need(boolean present, String what) {
    assertThat(present || !Boolean.getBoolean("weft.requireAll"))
        .as("%s is required", what)
        .isTrue();
    Assumptions.assumeTrue(present, what + " is missing");
  }

  static Path shared(String name) {
    Path path = Path.of(System.getProperty("weft.shared", "../shared"), name).toAbsolutePath();
    need(Files.exists(path), path.toString());
    return path;
  }

  /**
   * Needs programs on the path, or by their names some modules of Python and packages of Debian.
   */
  static void tools(String... names) throws IOException {
    for (String name : names) {
      String probe =
          name.matches("nltk|jpype|pandas")
              ? "/usr/bin/python3 -c 'import " + name + "'"
              : (name.matches("apertium-.*|.*-en-us") ? "dpkg -L " : "command -v ") + name;
      need(
          new ProcessBuilder("sh", "-c", probe + " >/dev/null 2>&1")
                  .start()
                  .onExit()
                  .join()
                  .exitValue()
              == 0,
          name);
    }
  }
}
