package dev.weft.cli;

import dev.weft.io.OutputFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Runs the lines of a command elsewhere, and reaches files that are not on this machine. It is what
 * the Spark module implements, and no promised API.
 */
public interface Cluster {
  /** Tells whether an input is read by {@link #open}, and not as a file of this machine. */
  boolean reads(String name);

  /** Returns the file of this machine that an address stands for, if it does. */
  default Optional<Path> local(String name) {
    return Optional.empty();
  }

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

  /** Writes a job's rows in order, to a folder of files. */
  Tally saveRows(Job job, String folder) throws IOException;

  /** Does the same to a stream. */
  Tally printRows(Job job, Writer out) throws IOException;

  /** Adds up a job's expected counts. */
  Tally count(Job job) throws IOException;
}
