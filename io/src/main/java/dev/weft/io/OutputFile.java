package dev.weft.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Writes one file so that it is whole or not there: see {@link OutputFiles}. */
public final class OutputFile {
  private OutputFile() {}

  /** Writes the content of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a stream, and flushes what it wraps around it. */
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Replaces a file. If anything fails, or the process is stopped, the old file stays as it was.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public static void write(Path file, Content content) throws IOException {
    try (OutputFiles files = new OutputFiles()) {
      files.write(file, content);
      files.commit();
    }
  }
}
