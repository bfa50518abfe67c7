package dev.weft.io;

import dev.weft.core.WeftException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Some text that can be written, such as a grammar in one of its formats. */
@FunctionalInterface
public interface Text {
  /** Writes it. */
  void writeTo(Writer out) throws IOException;

  /**
   * Writes it to a stream as UTF-8, and leaves that open. What came before a failure of Weft's
   * stands.
   */
  default void writeTo(OutputStream stream) throws IOException {
    Writer out =
        new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), 1 << 16);
    try {
      writeTo(out);
    } catch (WeftException failure) {
      out.flush();
      throw failure;
    }
    out.flush();
  }

  /** Writes it to a file, which stays as it was if that fails. */
  default void save(Path file) throws IOException {
    try (OutputFiles files = new OutputFiles()) {
      files.write(file, OutputFiles.named(file.toString(), this::writeTo));
      files.commit();
    }
  }
}
