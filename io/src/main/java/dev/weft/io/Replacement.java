package dev.weft.io;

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
import java.util.SplittableRandom;

/** The new content of one file, kept beside it until it takes the file's place. */
final class Replacement {
  final Path file;
  private final Path temporary;
  private final Path backup;
  private final boolean existed;

  /** Whether the content is copied into the old file, since a new one could not get its owner. */
  private boolean inPlace;

  private boolean complete;
  private boolean applied;
  private boolean keepsBackup;

  /** Makes the temporary file, unless the old file is read-only. */
  Replacement(Path file) throws IOException {
    this.file = file;
    String stem = ".weft-" + Long.toHexString(new SplittableRandom().nextLong());
    temporary = file.resolveSibling(stem + ".tmp");
    backup = file.resolveSibling(stem + ".old");
    existed = Files.exists(file);
    PosixFileAttributes old =
        existed && file.getFileSystem().supportedFileAttributeViews().contains("posix")
            ? Files.readAttributes(file, PosixFileAttributes.class)
            : null;
    if (OutputFiles.isReadOnly(file)) {
      throw new IOException("the file is read-only");
    }
    if (old == null) {
      Files.createFile(temporary);
    } else {
      Files.createFile(
          temporary,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      resemble(old);
    }
  }

  private void resemble(PosixFileAttributes old) {
    PosixFileAttributeView view =
        Files.getFileAttributeView(temporary, PosixFileAttributeView.class);
    try {
      PosixFileAttributes now = view.readAttributes();
      if (!now.owner().equals(old.owner())) {
        view.setOwner(old.owner());
      }
      if (!now.group().equals(old.group())) {
        view.setGroup(old.group());
      }
      view.setPermissions(old.permissions());
    } catch (IOException notAllowed) {
      inPlace = true;
    }
  }

  void write(OutputFile.Content content) throws IOException {
    try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
      content.writeTo(Channels.newOutputStream(channel));
      channel.force(false);
    }
    complete = true;
  }

  /** Puts the new content in place, and keeps the old if it may have to be put back. */
  void apply(boolean undoable) throws IOException {
    if (!complete) {
      throw new IOException("it was not written in full");
    }
    if (existed && (undoable || inPlace) && (inPlace || !linked())) {
      Files.copy(file, backup, StandardCopyOption.COPY_ATTRIBUTES);
    }
    applied = inPlace;
    put(temporary);
    applied = true;
  }

  private boolean linked() {
    try {
      Files.createLink(backup, file);
      return true;
    } catch (IOException | UnsupportedOperationException noHardLinks) {
      return false;
    }
  }

  private void put(Path content) throws IOException {
    if (!inPlace) {
      Files.move(content, file, StandardCopyOption.ATOMIC_MOVE);
      return;
    }
    try (OutputStream out = Files.newOutputStream(file)) {
      Files.copy(content, out);
    }
  }

  /** Puts the old file back. If that fails too, its copy stays, and the first failure notes it. */
  void undo(IOException cause) {
    try {
      if (applied && existed) {
        put(backup);
      } else if (applied) {
        Files.delete(file);
      }
    } catch (IOException e) {
      keepsBackup = true;
      cause.addSuppressed(e);
    }
  }

  void deleteTemporaries() {
    temporary.toFile().delete();
    if (!keepsBackup) {
      backup.toFile().delete();
    }
  }
}
