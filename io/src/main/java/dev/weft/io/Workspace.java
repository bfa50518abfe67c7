package dev.weft.io;

import dev.weft.core.InputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The files of one run, by the names that its user gave. No output may replace an input, and all
 * outputs are replaced together or not at all. Not safe to share between threads that write.
 */
public final class Workspace implements AutoCloseable {
  /** The name of standard input, or of standard output. */
  public static final String STANDARD = "-";

  private final InputStream in;
  private final OutputStream out;
  private final OutputStream err;
  private final boolean hasOwnStreams;
  private final @Nullable Remote remote;
  private final OutputFiles files = new OutputFiles();
  private final Overwrites overwrites = new Overwrites();
  private boolean inputTaken;

  /** Reaches files that are not on this machine. */
  public interface Remote {
    /** Tells whether an input is read by {@link #open}, and not as a file of this machine. */
    boolean reads(String name);

    /** Returns the file of this machine that an address stands for, if it does. */
    default Optional<Path> local(String name) {
      return Optional.empty();
    }

    /** Opens an input. */
    InputStream open(String name) throws IOException;

    /** Returns a name's address in full. */
    String address(String name) throws IOException;

    /**
     * Returns the addresses of the files of observations that a name, a pattern or a folder stands
     * for.
     */
    List<String> addresses(String name) throws IOException;

    /** Tells whether an output is written by {@link #write}. */
    boolean writes(String name);

    /** Replaces a file. If that fails, the old one stays whole. */
    void write(String name, OutputFiles.Content content) throws IOException;
  }

  /**
   * Starts a run with its standard streams.
   *
   * @param hasOwnStreams whether those are the process's own, and so may be files
   */
  public Workspace(
      InputStream in,
      OutputStream out,
      OutputStream err,
      boolean hasOwnStreams,
      @Nullable Remote remote) {
    this.in = in;
    this.out = out;
    this.err = err;
    this.hasOwnStreams = hasOwnStreams;
    this.remote = remote;
  }

  private boolean isRemote(String name) {
    return !name.equals(STANDARD)
        && remote != null
        && remote.local(name).isEmpty()
        && remote.reads(name);
  }

  /** Returns the remote that is to write an output, unless it is a file of this machine. */
  private Optional<Remote> writerOf(String name) {
    return Optional.ofNullable(remote).filter(any -> any.local(name).isEmpty() && any.writes(name));
  }

  private Overwrites.File located(String name, boolean isRemote) throws IOException {
    if (remote == null || !isRemote) {
      return new Overwrites.File(name, path(name), path(name).toString());
    }
    String address = remote.address(name);
    return new Overwrites.File(name, remote.local(address).orElse(null), address);
  }

  /** Notes an input, which no output may then replace. */
  public void willRead(String name) {
    try {
      if (!name.equals(STANDARD)) {
        overwrites.reading(located(name, isRemote(name)));
      } else if (hasOwnStreams) {
        overwrites.reading(new Overwrites.File(name, Path.of("/dev/stdin"), "<stdin>"));
      }
    } catch (IOException e) {
      throw new InputException(name, 0, String.valueOf(e.getMessage()));
    }
  }

  /** Does the same for observations, of which a remote takes whole folders. */
  public void willObserve(String name) throws IOException {
    if (remote == null || name.equals(STANDARD)) {
      willRead(name);
      return;
    }
    for (String address : remote.addresses(name)) {
      overwrites.reading(located(address, true));
    }
  }

  /** Refuses an output that is an input. Each write does so too, but may come after long work. */
  public void willWrite(@Nullable String name) throws IOException {
    if (name != null && !name.equals(STANDARD)) {
      overwrites.writing(located(name, writerOf(name).isPresent()));
    } else if (hasOwnStreams) {
      overwrites.writing(new Overwrites.File(STANDARD, Path.of("/dev/stdout"), "<stdout>"));
    }
  }

  /** Lets an output replace the model that it is the new version of. */
  public void willUpdate(@Nullable String name, String model) {
    if (name != null && !name.equals(STANDARD)) {
      overwrites.allow(name, model);
    }
  }

  /** Tells whether two names are those of one output. */
  public boolean isSameOutput(String first, String second) throws IOException {
    return first.equals(second)
        || located(first, writerOf(first).isPresent())
            .holds(located(second, writerOf(second).isPresent()));
  }

  /** Reads an earlier output, if it is there. */
  public Optional<InputStream> written(String name) throws IOException {
    try {
      return Optional.of(
          writerOf(name).isPresent()
              ? writerOf(name).orElseThrow().open(name)
              : Files.newInputStream(path(name)));
    } catch (FileNotFoundException | NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private Path path(String name) {
    return Optional.ofNullable(remote)
        .flatMap(other -> other.local(name))
        .orElseGet(() -> Path.of(name));
  }

  /** Returns what a reader calls the file of some name. */
  public static String called(String name) {
    return name.equals(STANDARD)
        ? "<stdin>"
        : name.contains(":/") ? name : Path.of(name).toString();
  }

  /** Returns what messages call an input. */
  public String shown(String name) {
    return name.equals(STANDARD) ? "<stdin>" : isRemote(name) ? name : path(name).toString();
  }

  /** Opens a file, or standard input. */
  public InputStream open(String name) {
    try {
      return name.equals(STANDARD)
          ? standardInput()
          : remote != null && isRemote(name) ? remote.open(name) : Files.newInputStream(path(name));
    } catch (IOException e) {
      String cause =
          e instanceof NoSuchFileException || e instanceof FileNotFoundException
              ? "no such file or folder"
              : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new InputException(shown(name), 0, String.valueOf(cause));
    }
  }

  /** Tells whether an input can be read only once, as a pipe can. */
  public boolean isReadOnce(String name) {
    return name.equals(STANDARD) || (Files.exists(path(name)) && !Files.isRegularFile(path(name)));
  }

  /** Reads a whole file, or standard input. */
  public Input input(String name) {
    willRead(name);
    if (isRemote(name)) {
      try (InputStream remote = open(name)) {
        return Input.of(name, remote);
      } catch (IOException e) {
        throw new InputException(name, 0, String.valueOf(e.getMessage()));
      }
    }
    return name.equals(STANDARD) ? Input.of("<stdin>", standardInput()) : Input.of(path(name));
  }

  private InputStream standardInput() {
    if (inputTaken) {
      throw new InputException("<stdin>", 0, "standard input can stand for only one file");
    }
    inputTaken = true;
    return in;
  }

  /** Writes UTF-8 to a file, or with no name to standard output. */
  public void write(@Nullable String name, Text text) throws IOException {
    writeBytes(name, text::writeTo);
  }

  /** Writes to a stream at once, or to a file at the next {@link #commit}; gzipped if so named. */
  public void writeBytes(@Nullable String name, OutputFiles.Content plain) throws IOException {
    willWrite(name);
    OutputFiles.Content content = name == null ? plain : OutputFiles.named(name, plain);
    int descriptor =
        name == null || name.equals(STANDARD) ? 1 : OutputFiles.descriptor(path(name)).orElse(-1);
    if (descriptor == 2) {
      content.writeTo(err);
    } else if (name != null && descriptor != 1 && writerOf(name).isPresent()) {
      writerOf(name).orElseThrow().write(name, content);
    } else if (name != null && descriptor != 1) {
      files.write(path(name), content);
    } else {
      content.writeTo(out);
    }
  }

  /** Tells whether an output is written once as it comes, and is no file that can be replaced. */
  public boolean isStream(@Nullable String name) {
    return name == null || name.equals(STANDARD) || OutputFiles.isStream(path(name));
  }

  /** Tells whether an output is a file that may not be replaced. */
  public boolean isReadOnly(String name) throws IOException {
    return writerOf(name).isEmpty() && OutputFiles.isReadOnly(path(name));
  }

  /** Replaces together all files that were written so far. */
  public void commit() throws IOException {
    files.commit();
  }

  /** Discards what was written since the last commit. */
  @Override
  public void close() {
    files.close();
  }
}
