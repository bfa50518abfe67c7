package dev.weft.spark;

import dev.weft.core.InputException;
import dev.weft.io.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** The files that Spark can reach. Hadoop's configuration says what a name without a scheme is. */
final class HadoopFiles {
  private static final Pattern WITH_SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");
  private static final String FINISHED = "_SUCCESS";

  private final Configuration configuration;

  HadoopFiles(Configuration configuration) {
    this.configuration = configuration;
  }

  /** Work that writes a file or a folder. */
  interface Writing {
    void to(Path temporary) throws IOException;
  }

  /** Tells whether a name is anything but a plain path of this machine. */
  boolean isRemote(String name) {
    return WITH_SCHEME.matcher(name).matches()
        || !"file".equals(FileSystem.getDefaultUri(configuration).getScheme());
  }

  /** Returns a path's file system, without the checksum files that Hadoop adds to local ones. */
  private FileSystem system(Path path) throws IOException {
    FileSystem system = path.getFileSystem(configuration);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  InputStream open(String name) throws IOException {
    return system(new Path(name)).open(new Path(name));
  }

  /**
   * Returns the files that a name, a pattern or a folder stands for, in the order of their names.
   */
  List<String> list(String name) throws IOException {
    FileSystem system = system(new Path(name));
    FileStatus[] matches = system.globStatus(new Path(name));
    if (matches == null || matches.length == 0) {
      throw new InputException(name, 0, "no such file or folder");
    }
    List<String> files = new ArrayList<>();
    for (FileStatus match : matches) {
      FileStatus[] inside =
          match.isDirectory()
              ? system.listStatus(match.getPath(), path -> !path.getName().matches("[_.].*"))
              : new FileStatus[] {match};
      for (FileStatus file : inside) {
        if (file.isDirectory()) {
          throw new InputException(
              name,
              0,
              "it holds the folder "
                  + file.getPath().getName()
                  + "; name the files with a pattern");
        }
        files.add(file.getPath().toString());
      }
    }
    Collections.sort(files);
    return files;
  }

  void write(String name, OutputFile.Content content) throws IOException {
    replace(
        name,
        temporary -> {
          try (OutputStream out = system(temporary).create(temporary)) {
            content.writeTo(out);
          }
        });
  }

  /**
   * Refuses a folder that is not an earlier result, since replacing it would lose what it holds.
   */
  void requireReplaceable(String name) throws IOException {
    Path path = new Path(name);
    FileSystem system = system(path);
    if (system.exists(path)
        && system.getFileStatus(path).isDirectory()
        && system.listStatus(
                    path,
                    inside ->
                        !inside
                            .getName()
                            .matches("\\.?(part-\\d+(\\.gz)?|" + FINISHED + ")(\\.crc)?"))
                .length
            > 0) {
      throw new IOException(
          name + ": cannot write: the folder holds more than the parts of a result");
    }
  }

  /** Writes beside a file or a folder, and swaps the two only once that is done. */
  void replace(String name, Writing writing) throws IOException {
    requireReplaceable(name);
    FileSystem system = system(new Path(name));
    Path path = system.makeQualified(new Path(name));
    String stem = "_weft-" + UUID.randomUUID();
    Path temporary = new Path(path.getParent(), stem + ".tmp");
    Path old = new Path(path.getParent(), stem + ".old");
    try {
      writing.to(temporary);
      boolean existed = system.exists(path);
      if (existed && !system.rename(path, old)) {
        throw new IOException(name + ": cannot write: the old one cannot be moved");
      }
      if (!system.rename(temporary, path)) {
        throw new IOException(
            name
                + ": cannot write"
                + (existed && !system.rename(old, path) ? "; the old one is now " + old : ""));
      }
      system.delete(old, true);
    } finally {
      system.delete(temporary, true);
    }
  }
}
