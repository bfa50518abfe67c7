package dev.weft.io;

import dev.weft.io.text.Failures;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;

/**
 * Writes a file so that it is whole or not there: through a temporary file beside it, and a rename.
 */
public final class OutputFile {
  private OutputFile() {}

  /** Writes the content of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a stream, and flushes what it wraps around it. */
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Replaces a file. If anything fails, or the process is stopped, the old file stays as it was. A
   * link is followed and permissions are kept. A device or a pipe is written directly.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public static void write(Path file, Content content) throws IOException {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        try (OutputStream out = Files.newOutputStream(file)) {
          content.writeTo(out);
        }
      } else {
        replace(Files.exists(file) ? file.toRealPath() : file.toAbsolutePath(), content);
      }
    } catch (IOException e) {
      throw e instanceof Named ? e : new Named(file, e);
    }
  }

  /** A failure that already names its file, where one file is written while another is. */
  private static final class Named extends IOException {
    private static final long serialVersionUID = 1;

    Named(Path file, IOException cause) {
      super(file + ": cannot write: " + Failures.cause(cause), cause);
    }
  }

  private static void replace(Path file, Content content) throws IOException {
    Path temporary =
        file.resolveSibling(
            ".weft-" + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp");
    Thread cleanUp = new Thread(() -> temporary.toFile().delete());
    Runtime.getRuntime().addShutdownHook(cleanUp);
    try {
      try (java.nio.channels.FileChannel channel =
          java.nio.channels.FileChannel.open(
              temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        if (Files.exists(file)
            && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(file));
        }
        content.writeTo(java.nio.channels.Channels.newOutputStream(channel));
        channel.force(false);
      }
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
      try {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
      } catch (IllegalStateException expected) {
        // The process is already stopping, and the hook has run or soon will.
      }
    }
  }
}
