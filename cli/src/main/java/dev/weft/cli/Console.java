package dev.weft.cli;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.WeftException;
import dev.weft.io.Text;
import dev.weft.io.Workspace;
import dev.weft.io.corpus.Note;
import dev.weft.io.corpus.Place;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The process's streams and files, and its exit status so far. */
final class Console implements AutoCloseable {
  final Workspace files;
  private final Progress progress;
  private final @Nullable Cluster cluster;
  private boolean readerHasGone;
  private int status;

  /** Makes a console on streams that are not the process's own. */
  Console(InputStream in, OutputStream out, OutputStream err, boolean showProgress) {
    this(in, out, err, showProgress, null);
  }

  private Console(
      InputStream in,
      OutputStream out,
      OutputStream err,
      boolean showProgress,
      @Nullable Cluster cluster) {
    this.cluster = cluster;
    progress = new Progress(new PrintStream(err, true, StandardCharsets.UTF_8), showProgress);
    files =
        new Workspace(
            in,
            new Standard(out, "output"),
            new Standard(err, "error"),
            out instanceof FileOutputStream,
            cluster);
  }

  /** Returns the process's own, on which any cluster works on the files of observations. */
  static Console ofProcess(@Nullable Cluster cluster) {
    return new Console(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        isErrorATerminal(),
        cluster);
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

  /** A standard stream, which first clears the line of progress. */
  private final class Standard extends FilterOutputStream {
    private final String name;

    Standard(OutputStream stream, String name) {
      super(stream);
      this.name = name;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        progress.erase();
        out.write(bytes, offset, length);
      } catch (IOException e) {
        readerHasGone = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
        throw new IOException("standard " + name + ": cannot write: " + e.getMessage(), e);
      }
    }
  }

  Optional<Cluster> cluster() {
    return Optional.ofNullable(cluster);
  }

  void print(Text text) throws IOException {
    files.write(null, text);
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

  /** Tells why one observation has no answer, and records that likewise. */
  void failed(Place place, WeftException cause) {
    warn(Note.of(place, cause).message());
    status = cause instanceof InputException ? Main.BAD_INPUT : Main.NO_ANSWER;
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
