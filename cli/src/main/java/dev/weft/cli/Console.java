package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.io.Input;
import dev.weft.io.OutputFiles;
import dev.weft.io.Text;
import dev.weft.io.corpus.ObservedFile;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The process's three streams, the files it names, and its exit status so far. */
final class Console implements AutoCloseable {
  /** The name of standard input, or of standard output. */
  static final String STANDARD = "-";

  private final InputStream in;
  private final OutputStream out;
  private final OutputStream err;
  private final OutputFiles files = new OutputFiles();
  private final Overwrites overwrites = new Overwrites();
  private final Progress progress;

  /** Whether the streams are the process's own, and so may be files. */
  private boolean isProcess;

  private @Nullable Cluster cluster;
  private boolean inputTaken;
  private boolean readerHasGone;
  private int status;

  Console(InputStream in, OutputStream out, OutputStream err, boolean showProgress) {
    this.in = in;
    this.out = out;
    this.err = err;
    progress = new Progress(new PrintStream(err, true, StandardCharsets.UTF_8), showProgress);
  }

  static Console ofProcess() {
    Console console =
        new Console(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            isErrorATerminal());
    console.isProcess = true;
    return console;
  }

  /** Java cannot ask this of one stream, so the launcher says, or else Linux does. */
  private static boolean isErrorATerminal() {
    try {
      return Boolean.getBoolean("weft.terminal")
          || Files.readSymbolicLink(Path.of("/proc/self/fd/2"))
              .toString()
              .matches("/dev/(pts|tty).*");
    } catch (IOException e) {
      return false;
    }
  }

  /** Has a cluster work on files of observations, and returns this console. */
  Console on(Cluster workers) {
    cluster = workers;
    return this;
  }

  Optional<Cluster> cluster() {
    return Optional.ofNullable(cluster);
  }

  private boolean isRemote(String name) {
    return !name.equals(STANDARD)
        && cluster != null
        && cluster.local(name).isEmpty()
        && cluster.reads(name);
  }

  /** Returns the cluster that is to write an output, unless it is a file of this machine. */
  private Optional<Cluster> writerOf(String name) {
    return cluster().filter(any -> any.local(name).isEmpty() && any.writes(name));
  }

  private Overwrites.File located(String name, boolean isRemote) throws IOException {
    if (cluster == null || !isRemote) {
      return new Overwrites.File(name, path(name), path(name).toString());
    }
    String address = cluster.address(name);
    return new Overwrites.File(name, cluster.local(address).orElse(null), address);
  }

  /** Notes an input, which no output may then replace. */
  void willRead(String name) {
    try {
      if (!name.equals(STANDARD)) {
        overwrites.reading(located(name, isRemote(name)));
      } else if (isProcess) {
        overwrites.reading(new Overwrites.File(name, Path.of("/dev/stdin"), "<stdin>"));
      }
    } catch (IOException e) {
      throw new InputException(name, 0, String.valueOf(e.getMessage()));
    }
  }

  /** Does the same for observations, of which a cluster takes whole folders. */
  void willObserve(String name) throws IOException {
    if (cluster == null || name.equals(STANDARD)) {
      willRead(name);
      return;
    }
    for (String address : cluster.addresses(name)) {
      overwrites.reading(located(address, true));
    }
  }

  /** Refuses an output that is an input. Each write does so too, but may come after long work. */
  void willWrite(@Nullable String name) throws IOException {
    if (name != null && !name.equals(STANDARD)) {
      overwrites.writing(located(name, writerOf(name).isPresent()));
    } else if (isProcess) {
      overwrites.writing(new Overwrites.File(STANDARD, Path.of("/dev/stdout"), "<stdout>"));
    }
  }

  /** Lets an output replace the model that it is the new version of. */
  void willUpdate(@Nullable String name, String model) {
    if (name != null && !name.equals(STANDARD)) {
      overwrites.allow(name, model);
    }
  }

  /** Tells whether two names are those of one output. */
  boolean isSameOutput(String first, String second) throws IOException {
    return first.equals(second)
        || located(first, writerOf(first).isPresent())
            .holds(located(second, writerOf(second).isPresent()));
  }

  /** Reads an earlier output, if it is there. */
  Optional<InputStream> written(String name) throws IOException {
    try {
      return Optional.of(
          writerOf(name).isPresent()
              ? writerOf(name).orElseThrow().open(name)
              : Files.newInputStream(path(name)));
    } catch (FileNotFoundException | NoSuchFileException e) {
      return Optional.empty();
    }
  }

  Path path(String name) {
    return cluster().flatMap(workers -> workers.local(name)).orElseGet(() -> Path.of(name));
  }

  /** Returns what a reader calls the file of some name. */
  static String called(String name) {
    return name.equals(STANDARD)
        ? "<stdin>"
        : name.contains(":/") ? name : Path.of(name).toString();
  }

  /** Returns what messages call an input. */
  String shown(String name) {
    return name.equals(STANDARD) ? "<stdin>" : isRemote(name) ? name : path(name).toString();
  }

  /** Opens a file, or standard input. */
  InputStream open(String name) {
    try {
      return name.equals(STANDARD)
          ? standardInput()
          : cluster != null && isRemote(name)
              ? cluster.open(name)
              : Files.newInputStream(path(name));
    } catch (IOException e) {
      String cause =
          e instanceof NoSuchFileException || e instanceof FileNotFoundException
              ? "no such file or folder"
              : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw new InputException(shown(name), 0, String.valueOf(cause));
    }
  }

  /** Returns a file of observations, which is opened when it is needed. */
  ObservedFile observed(String name) {
    return new ObservedFile(shown(name), () -> open(name));
  }

  /** Tells whether an input can be read only once, as a pipe can. */
  boolean isReadOnce(String name) {
    return name.equals(STANDARD) || (Files.exists(path(name)) && !Files.isRegularFile(path(name)));
  }

  /** Reads a whole file, or standard input. */
  Input input(String name) {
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

  void print(Text text) throws IOException {
    write(null, text);
  }

  /** Writes UTF-8 to a file, or with no name to standard output. */
  void write(@Nullable String name, Text text) throws IOException {
    writeBytes(name, text::writeTo);
  }

  /** Writes to a stream at once, or to a file at the next {@link #commit}; gzipped if so named. */
  void writeBytes(@Nullable String name, OutputFiles.Content plain) throws IOException {
    willWrite(name);
    OutputFiles.Content content = name == null ? plain : OutputFiles.named(name, plain);
    int descriptor =
        name == null || name.equals(STANDARD) ? 1 : OutputFiles.descriptor(path(name)).orElse(-1);
    if (descriptor == 2) {
      progress.erase();
      content.writeTo(err);
    } else if (name != null && descriptor != 1 && writerOf(name).isPresent()) {
      writerOf(name).orElseThrow().write(name, content);
    } else if (name != null && descriptor != 1) {
      files.write(path(name), content);
    } else {
      writeStandard(content);
    }
  }

  /** Tells whether an output is written once as it comes, and is no file that can be replaced. */
  boolean isStream(@Nullable String name) {
    return name == null || name.equals(STANDARD) || OutputFiles.isStream(path(name));
  }

  boolean isReadOnly(String name) throws IOException {
    return writerOf(name).isEmpty() && OutputFiles.isReadOnly(path(name));
  }

  /** Replaces together all files that were written so far. */
  void commit() throws IOException {
    files.commit();
  }

  private void writeStandard(OutputFiles.Content content) throws IOException {
    content.writeTo(
        new FilterOutputStream(out) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
              progress.erase();
              out.write(bytes, offset, length);
            } catch (IOException e) {
              readerHasGone =
                  String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
              throw new IOException("standard output: cannot write: " + e.getMessage(), e);
            }
          }
        });
  }

  /** Tells whether standard output is a pipe that was closed, as by {@code head}. */
  boolean readerHasGone() {
    return readerHasGone;
  }

  void warn(String message) {
    progress.println("weft: " + message);
  }

  void warn(Message message) {
    warn(Wording.of(message));
  }

  /** Says what is being done, which a terminal shows if it takes long. */
  void working(String what) {
    progress.set(what);
  }

  /** Says what a solve is doing, as a detail of that. */
  void solving(String what) {
    progress.setDetail(what);
  }

  /** Records that some question had no answer, though the run goes on. */
  void unanswered() {
    status = Main.NO_ANSWER;
  }

  int status() {
    return status;
  }

  @Override
  public void close() {
    files.close();
    progress.stop();
  }
}
