package dev.weft.spark;

import dev.weft.io.OutputFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Replaces an output that Spark can reach, once the new one is whole. Only a file replaces a file,
 * and rows replace only a folder that is empty or holds Weft's own. The owner and the modes are
 * kept.
 */
final class Replacement {
  /** The empty file by which a folder of rows is told from the parts that another job wrote. */
  static final String MARK = "_WEFT";

  private static final Pattern OWN =
      Pattern.compile("\\.?(part-\\d+(\\.gz)?|_SUCCESS|" + MARK + ")(\\.crc)?");

  private final String name;
  private final boolean isFolder;
  private final FileSystem system;
  private final Path path;

  /** Work that writes a file or a folder. */
  interface Writing {
    void to(Path temporary) throws IOException;
  }

  /** Follows any link, and refuses what may not be replaced. */
  Replacement(HadoopFiles files, String name, boolean isFolder) throws IOException {
    this.name = name;
    this.isFolder = isFolder;
    system = files.system(HadoopFiles.path(name));
    java.nio.file.Path local =
        HadoopFiles.local(files.address(name)).filter(Files::exists).orElse(null);
    path =
        system.makeQualified(
            HadoopFiles.path(local == null ? name : local.toRealPath().toString()));
    old();
  }

  /** Returns the old output and then the files in it, or nothing if there is none. */
  private List<FileStatus> old() throws IOException {
    if (!system.exists(path)) {
      return List.of();
    }
    FileStatus own = system.getFileStatus(path);
    if (own.isDirectory() != isFolder) {
      throw refusal(
          isFolder ? "it is a file, and a cluster writes its rows to a folder" : "it is a folder");
    }
    List<FileStatus> inside = isFolder ? List.of(system.listStatus(path)) : List.of();
    List<String> names = inside.stream().map(file -> file.getPath().getName()).toList();
    if (!names.isEmpty()
        && !(names.contains(MARK) && names.stream().allMatch(OWN.asMatchPredicate()))) {
      throw refusal("the folder holds more than a result of Weft's");
    }
    List<FileStatus> all = Stream.concat(Stream.of(own), inside.stream()).toList();
    if (all.stream().anyMatch(file -> (file.getPermission().toShort() & 0222) == 0)) {
      throw refusal("it is read-only");
    }
    return all;
  }

  private IOException refusal(String cause) {
    return new IOException(name + ": cannot write: " + cause);
  }

  void write(OutputFiles.Content content) throws IOException {
    replace(
        temporary -> {
          try (OutputStream out = system.create(temporary)) {
            content.writeTo(out);
          }
        });
  }

  /**
   * Writes in a folder beside the output, which is as private as the output, and then swaps the
   * two.
   */
  void replace(Writing writing) throws IOException {
    String stem = "_weft-" + UUID.randomUUID();
    Path workshop = new Path(path.getParent(), stem + ".tmp");
    Path fresh = new Path(workshop, "new");
    Path aside = new Path(path.getParent(), stem + ".old");
    try {
      system.mkdirs(workshop);
      if (system.exists(path)) {
        system.setPermission(
            workshop,
            isFolder ? system.getFileStatus(path).getPermission() : new FsPermission("700"));
      }
      writing.to(fresh);
      if (isFolder) {
        system.create(new Path(fresh, MARK)).close();
      }
      List<FileStatus> old = old();
      resemble(fresh, old);
      if (!old.isEmpty() && !system.rename(path, aside)) {
        throw refusal("the old one cannot be moved");
      }
      if (!system.rename(fresh, path)) {
        throw refusal(
            !old.isEmpty() && !system.rename(aside, path)
                ? "the old one is now " + aside
                : "the new one cannot be moved");
      }
      system.delete(aside, true);
    } finally {
      system.delete(workshop, true);
    }
  }

  /** Each new file in a folder allows no more than each old one did. */
  private void resemble(Path fresh, List<FileStatus> old) throws IOException {
    if (old.isEmpty()) {
      return;
    }
    int allowed =
        old.stream()
            .skip(1)
            .mapToInt(file -> file.getPermission().toShort())
            .reduce(0777, (a, b) -> a & b);
    for (FileStatus part : isFolder ? system.listStatus(fresh) : new FileStatus[0]) {
      resemble(
          part,
          old.get(0),
          old.size() > 1 ? new FsPermission((short) allowed) : part.getPermission());
    }
    resemble(system.getFileStatus(fresh), old.get(0), old.get(0).getPermission());
  }

  private void resemble(FileStatus fresh, FileStatus old, FsPermission mode) throws IOException {
    if (!fresh.getOwner().equals(old.getOwner()) || !fresh.getGroup().equals(old.getGroup())) {
      system.setOwner(fresh.getPath(), old.getOwner(), old.getGroup());
    }
    system.setPermission(fresh.getPath(), mode);
  }
}
