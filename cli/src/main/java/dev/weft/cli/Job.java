package dev.weft.cli;

import dev.weft.io.Lattice;
import dev.weft.io.Lattices;
import dev.weft.io.ReadOptions;
import dev.weft.io.TextLines;
import dev.weft.io.Workspace;
import dev.weft.io.corpus.Tally;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A command with what it has loaded, to be sent to each machine of a {@link Cluster}. There the
 * options are parsed again, so a line gets the very rows that it gets here. It is no promised API.
 */
public abstract class Job implements Serializable {
  private static final long serialVersionUID = 1;

  private final String[] args;
  private final String[] files;

  /** The answer for one line: its rows, if the command has any, and the rest. */
  public record Result(String rows, Tally tally) implements Serializable {}

  Job(Action action, List<String> files) {
    action.require(
        !files.contains(Workspace.STANDARD),
        "a cluster cannot read observations from standard input");
    args = action.spec.root().commandLine().getParseResult().originalArgs().toArray(String[]::new);
    this.files = files.toArray(String[]::new);
  }

  /** Runs a job on the cluster, and writes its rows to a folder or to standard output. */
  static Tally printRows(Job job, @Nullable String output, Console console) throws IOException {
    Cluster cluster = console.cluster().orElseThrow();
    if (output != null && !output.equals(Workspace.STANDARD)) {
      return cluster.saveRows(job, output);
    }
    Tally tally = new Tally();
    console.print(out -> tally.add(cluster.printRows(job, out)));
    return tally;
  }

  /** Parses the command again. */
  final Action parsed() {
    return Main.parse(List.of(args));
  }

  /** Returns how its files are read. */
  abstract ReadOptions options(Consumer<String> warnings);

  /** Returns the names of its files of lines or lattices. */
  public final List<String> files() {
    return List.of(files);
  }

  /** Tells whether those hold lattices, and not lines. */
  public boolean hasLattices() {
    return false;
  }

  /** Returns what comes before the first row. */
  public String header() {
    return "";
  }

  /** Opens a file of lines as the options say. */
  public Iterator<TextLines.Line> lines(String name, InputStream in) {
    return TextLines.of(name, in, options(warning -> {}));
  }

  /** Opens a file of lattices, likewise. */
  public final Lattices lattices(String name, InputStream in, Consumer<String> warnings) {
    return Lattices.of(name, in, options(warnings));
  }

  /** Answers for a line, given its number in the whole input. */
  public abstract Result answer(long number, String line) throws IOException;

  /** Answers for a lattice, given its file and a number that puts it in order. */
  public Result answer(String file, long number, Lattice lattice) throws IOException {
    throw new IllegalStateException("this job has lines");
  }
}
