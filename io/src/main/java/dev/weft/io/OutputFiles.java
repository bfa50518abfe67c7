package dev.weft.io;

import dev.weft.io.text.Failures;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;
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

  /** By file: the temporary one that is to take its place. */
  private final Map<Path, Path> staged = new LinkedHashMap<>();

  private @Nullable Thread cleanUp;
  private boolean closed;

  /** Writes the content of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a stream, and flushes what it wraps around it. */
    void writeTo(OutputStream out) throws IOException;
  }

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
            || (isPosix(file)
                && !PosixFilePermissions.toString(Files.getPosixFilePermissions(file))
                    .contains("w")));
  }

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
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
   * @throws IOException with a message that names the file and the cause. Nothing can be committed
   *     after any failure.
   */
  public void write(Path file, Content content) throws IOException {
    boolean whole = false;
    try {
      if (isStream(file)) {
        try (OutputStream out =
            Files.newOutputStream(file, StandardOpenOption.WRITE, StandardOpenOption.APPEND)) {
          content.writeTo(out);
        }
      } else {
        try (FileChannel channel =
            FileChannel.open(stage(followed(file)), StandardOpenOption.WRITE)) {
          content.writeTo(Channels.newOutputStream(channel));
          channel.force(false);
        }
      }
      whole = true;
    } catch (IOException e) {
      throw e instanceof Named ? e : new Named(file, e);
    } finally {
      if (!whole) {
        discard();
      }
    }
  }

  /**
   * Returns an empty temporary file with the owner and the mode of the one that it is to replace.
   */
  private synchronized Path stage(Path file) throws IOException {
    requireOpen();
    requireReplaceable(file);
    Path temporary =
        file.resolveSibling(
            ".weft-" + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp");
    if (staged.putIfAbsent(file, temporary) != null) {
      throw new IOException("it is named for two outputs");
    }
    if (cleanUp == null) {
      cleanUp = new Thread(this::discard);
      Runtime.getRuntime().addShutdownHook(cleanUp);
    }
    if (!Files.exists(file) || !isPosix(file)) {
      return Files.createFile(temporary);
    }
    PosixFileAttributes old = Files.readAttributes(file, PosixFileAttributes.class);
    Files.createFile(
        temporary,
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    PosixFileAttributeView view =
        Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
    try {
      view.setOwner(old.owner());
      view.setGroup(old.group());
    } catch (IOException notAllowed) {
      throw new IOException(
          "its owner and group could not be kept; delete it first, or name another file",
          notAllowed);
    }
    view.setPermissions(old.permissions());
    return temporary;
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("a file was not written in full, or the run is stopping");
    }
  }

  private static void requireReplaceable(Path file) throws IOException {
    if (Files.isDirectory(file) || isReadOnly(file)) {
      throw new IOException(Files.isDirectory(file) ? "it is a folder" : "the file is read-only");
    }
  }

  /**
   * Replaces all the files that were written since the last commit. Each is checked before the
   * first is renamed, and a process that is asked to stop waits for the last.
   *
   * @throws IOException with a message that names the file and the cause
   */
  public synchronized void commit() throws IOException {
    requireOpen();
    for (boolean renames : List.of(false, true)) {
      for (Map.Entry<Path, Path> file : staged.entrySet()) {
        try {
          if (renames) {
            Files.move(file.getValue(), file.getKey(), StandardCopyOption.ATOMIC_MOVE);
          } else {
            requireReplaceable(file.getKey());
          }
        } catch (IOException e) {
          throw new Named(file.getKey(), e);
        }
      }
    }
    staged.clear();
  }

  private synchronized void discard() {
    closed = true;
    staged.values().forEach(temporary -> temporary.toFile().delete());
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

  /** Returns some content as a file of some name holds it: gzipped if that ends in {@code .gz}. */
  public static Content named(String name, Content plain) {
    if (!name.toLowerCase(Locale.ROOT).endsWith(".gz")) {
      return plain;
    }
    return stream -> {
      GZIPOutputStream packed = new GZIPOutputStream(stream, 1 << 16);
      plain.writeTo(packed);
      packed.finish();
    };
  }
}
