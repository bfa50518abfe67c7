package dev.weft.io;

import dev.weft.io.text.Failures;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Files that are replaced together or not at all. Each is written to a temporary file beside it,
 * and {@link #commit} renames them all. If anything fails first, or the process is stopped, the old
 * files stay as they were.
 *
 * <p>A link is followed, a read-only file is refused, and the owner and the mode are kept. What is
 * {@link #isStream no file to replace} is written at once.
 */
public final class OutputFiles implements AutoCloseable {
  private static final int MOST_LINKS = 40;
  private static final Pattern DESCRIPTORS = Pattern.compile("/dev/fd|/proc/\\d+(/task/\\d+)?/fd");

  private final List<Replacement> staged = new ArrayList<>();
  private @Nullable Thread cleanUp;
  private boolean closed;

  /** A failure that already names its file, where one file is written while another is. */
  private static final class Named extends IOException {
    private static final long serialVersionUID = 1;

    Named(Path file, IOException cause) {
      super(file + ": cannot write: " + Failures.cause(cause), cause);
    }
  }

  /** Starts with no files. */
  public OutputFiles() {}

  /** Tells whether a name leads to an open descriptor, a pipe, a FIFO or a device. */
  public static boolean isStream(Path file) {
    return descriptor(file).isPresent() || (Files.exists(file) && !Files.isRegularFile(file));
  }

  /** Tells whether a file is there and may not be replaced. That holds for the superuser too. */
  public static boolean isReadOnly(Path file) throws IOException {
    return Files.exists(file)
        && (!Files.isWritable(file)
            || (file.getFileSystem().supportedFileAttributeViews().contains("posix")
                && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                    .contains("w")));
  }

  /**
   * Returns the number of the open descriptor that a name leads to, as {@code /dev/stderr} does.
   */
  public static OptionalInt descriptor(Path file) {
    try {
      Path target = followed(file);
      long number = isDescriptor(target) ? Words.integer(String.valueOf(target.getFileName())) : -1;
      return number < 0 ? OptionalInt.empty() : OptionalInt.of((int) number);
    } catch (IOException reportedWhenWritten) {
      return OptionalInt.empty();
    }
  }

  private static boolean isDescriptor(Path path) {
    return DESCRIPTORS.matcher(String.valueOf(path.getParent())).matches();
  }

  /** Follows links, also to a file that is not there yet, but not beyond a descriptor. */
  private static Path followed(Path file) throws IOException {
    Path path = file.toAbsolutePath();
    for (int links = 0; links < MOST_LINKS; links++) {
      Path folder = path.getParent();
      path = folder == null ? path : folder.toRealPath().resolve(path.getFileName());
      if (isDescriptor(path) || !Files.isSymbolicLink(path)) {
        return path;
      }
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    throw new IOException("the links form a loop");
  }

  /**
   * Writes a file's new content, to take effect at the next {@link #commit}.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public void write(Path file, OutputFile.Content content) throws IOException {
    try {
      if (isStream(file)) {
        try (OutputStream out =
            Files.newOutputStream(file, StandardOpenOption.WRITE, StandardOpenOption.APPEND)) {
          content.writeTo(out);
        }
      } else {
        stage(followed(file)).write(content);
      }
    } catch (IOException e) {
      throw e instanceof Named ? e : new Named(file, e);
    }
  }

  private synchronized Replacement stage(Path file) throws IOException {
    if (closed) {
      throw new IOException("the run is stopping");
    }
    if (staged.stream().anyMatch(other -> other.file.equals(file))) {
      throw new IOException("it is named for two outputs");
    }
    if (cleanUp == null) {
      cleanUp = new Thread(this::discard);
      Runtime.getRuntime().addShutdownHook(cleanUp);
    }
    Replacement replacement = new Replacement(file);
    staged.add(replacement);
    return replacement;
  }

  /**
   * Replaces all the files that were written since the last commit. If one cannot be replaced,
   * those before it are put back. A process that is asked to stop waits for this.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public synchronized void commit() throws IOException {
    for (int i = 0; i < staged.size(); i++) {
      try {
        staged.get(i).apply(staged.size() > 1);
      } catch (IOException e) {
        for (int done = i; done >= 0; done--) {
          staged.get(done).undo(e);
        }
        throw new Named(staged.get(i).file, e);
      }
    }
    staged.forEach(Replacement::deleteTemporaries);
    staged.clear();
  }

  private synchronized void discard() {
    closed = true;
    staged.forEach(Replacement::deleteTemporaries);
    staged.clear();
  }

  /** Discards what was not committed. */
  @Override
  public synchronized void close() {
    discard();
    try {
      if (cleanUp != null) {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
      }
    } catch (IllegalStateException expected) {
      // The process is already stopping, and the hook has nothing left to do.
    }
  }
}
