package dev.weft.cli;

import dev.weft.io.Workspace;
import dev.weft.io.corpus.Tally;
import java.io.IOException;
import java.io.Writer;

/**
 * Runs the lines of a command elsewhere, and reaches files that are not on this machine. It is what
 * the Spark module implements, and no promised API.
 */
public interface Cluster extends Workspace.Remote {

  /** Writes a job's rows in order, to a folder of files. */
  Tally saveRows(Job job, String folder) throws IOException;

  /** Does the same to a stream. */
  Tally printRows(Job job, Writer out) throws IOException;

  /** Adds up a job's expected counts. */
  Tally count(Job job) throws IOException;
}
