package dev.weft.io.corpus;

import dev.weft.core.InputException;
import dev.weft.io.text.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * A file of observations, wherever it is.
 *
 * @param name what messages call it
 * @param content opens it, or throws {@link InputException}
 */
public record ObservedFile(String name, Supplier<InputStream> content) {
  /** Takes a file of this machine. */
  public static ObservedFile of(Path file) {
    return new ObservedFile(file.toString(), () -> open(file));
  }

  private static InputStream open(Path file) {
    try {
      return Files.newInputStream(file);
    } catch (IOException e) {
      throw new InputException(file.toString(), 0, Failures.cause(e));
    }
  }

  /**
   * Returns a private copy, for one that can be read only once, as a pipe can. It lasts until Java
   * exits.
   */
  public ObservedFile copied() throws IOException {
    Path copy = Files.createTempFile("weft", ".txt");
    copy.toFile().deleteOnExit();
    try (InputStream in = content.get();
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return new ObservedFile(name, () -> open(copy));
  }
}
