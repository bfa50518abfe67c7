package dev.weft.io;

import dev.weft.core.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a run's outputs from replacing its inputs, under any of their names. */
final class Overwrites {
  private final List<File> inputs = new ArrayList<>();
  private final Map<String, File> outputs = new LinkedHashMap<>();

  /** By the name of an output: that of the model which it may replace. */
  private final Map<String, String> updates = new HashMap<>();

  /**
   * A file or a folder.
   *
   * @param name as it was given
   * @param path where it is on this machine, or else null
   * @param address its full address elsewhere
   */
  record File(String name, @Nullable Path path, String address) {
    /** Tells whether writing here would change another file. */
    boolean holds(File other) {
      if (path == null || other.path == null) {
        return path == null
            && other.path == null
            && (other.address + "/").startsWith(address + "/");
      }
      try {
        return Files.isRegularFile(other.path)
            && (Files.isDirectory(path)
                ? other.path.toRealPath().startsWith(path.toRealPath())
                : Files.isSameFile(path, other.path));
      } catch (IOException notThere) {
        return false;
      }
    }
  }

  /** Lets an output replace the model that it is the new version of. */
  synchronized void allow(String output, String model) {
    updates.put(output, model);
  }

  /** Notes an input, and refuses it if an output would replace it. */
  synchronized void reading(File input) {
    inputs.add(input);
    outputs.values().forEach(output -> check(output, input));
  }

  /** Notes an output, and refuses it if it would replace an input. */
  synchronized void writing(File output) {
    if (outputs.putIfAbsent(output.name, output) == null) {
      inputs.forEach(input -> check(output, input));
    }
  }

  private void check(File output, File input) {
    if (!input.name.equals(updates.get(output.name)) && output.holds(input)) {
      throw new InputException(
          output.address,
          0,
          "cannot write: that would overwrite the input "
              + input.address
              + "; name another output");
    }
  }
}
