package dev.weft.spark;

import dev.weft.core.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/** The files that Spark can reach. Hadoop's configuration says what a name without a scheme is. */
final class HadoopFiles {
  private static final Pattern WITH_SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  private final Configuration configuration;

  HadoopFiles(Configuration configuration) {
    this.configuration = configuration;
  }

  /** Tells whether a name is anything but a plain path of this machine. */
  boolean isRemote(String name) {
    return WITH_SCHEME.matcher(name).matches()
        || !"file".equals(FileSystem.getDefaultUri(configuration).getScheme());
  }

  /** Returns a path's file system, without the checksum files that Hadoop adds to local ones. */
  FileSystem system(Path path) throws IOException {
    FileSystem system = path.getFileSystem(configuration);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  /** Hadoop would take what stands before a colon in a plain name for a scheme. */
  static Path path(String name) {
    return WITH_SCHEME.matcher(name).matches() ? new Path(name) : new Path(null, null, name);
  }

  /** Returns the file of this machine that a {@code file:} address stands for. */
  static Optional<java.nio.file.Path> local(String name) {
    return name.startsWith("file:/")
        ? Optional.of(java.nio.file.Path.of(path(name).toUri().getPath()))
        : Optional.empty();
  }

  String address(String name) throws IOException {
    return system(path(name)).makeQualified(path(name)).toString();
  }

  InputStream open(String name) throws IOException {
    return system(path(name)).open(path(name));
  }

  /**
   * Also undoes the compression that a name's ending shows, but for gzip, which readers tell by its
   * content.
   */
  InputStream openUnpacked(String name) throws IOException {
    CompressionCodec codec =
        name.endsWith(".gz")
            ? null
            : new CompressionCodecFactory(configuration).getCodec(path(name));
    return codec == null ? open(name) : codec.createInputStream(open(name));
  }

  /**
   * Returns the files that a name, a pattern or a folder stands for, in the order of their names.
   * Those that start with _ or a point are Hadoop's own, and count only if they are named in full.
   */
  List<InputFile> list(String name) throws IOException {
    FileSystem system = system(path(name));
    Path whole = system.makeQualified(path(name));
    if (system.exists(whole) && system.getFileStatus(whole).isFile()) {
      return List.of(new InputFile(name, whole.toString()));
    }
    Set<Path> matches = new LinkedHashSet<>();
    for (String pattern :
        system.exists(whole) ? List.<String>of() : GlobExpander.expand(whole.toUri().getPath())) {
      matches.addAll(matching(system, pattern));
    }
    if (matches.isEmpty() && !system.exists(whole)) {
      throw new InputException(name, 0, "no such file or folder");
    }
    List<String> files = new ArrayList<>();
    for (Path match : matches.isEmpty() ? Set.of(whole) : matches) {
      for (FileStatus file : system.listStatus(match, HadoopFiles::isData)) {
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
    return files.stream().sorted().map(file -> new InputFile(file, file)).toList();
  }

  private static boolean isData(Path path) {
    return !path.getName().startsWith("_") && !path.getName().startsWith(".");
  }

  /** Hadoop's own matching fails on any name with a colon. */
  private static List<Path> matching(FileSystem system, String pattern) throws IOException {
    List<Path> found = List.of(system.makeQualified(new Path("/")));
    for (String part : pattern.substring(1).split("/", -1)) {
      GlobFilter filter = new GlobFilter(part, HadoopFiles::isData);
      List<Path> inside = new ArrayList<>();
      for (Path folder : found) {
        Path literal = new Path(folder, new Path(null, null, part));
        if (!filter.hasPattern() && system.exists(literal)) {
          inside.add(literal);
        } else if (system.getFileStatus(folder).isDirectory()) {
          Arrays.stream(system.listStatus(folder, filter))
              .map(FileStatus::getPath)
              .forEach(inside::add);
        }
      }
      found = inside;
    }
    return found;
  }
}
