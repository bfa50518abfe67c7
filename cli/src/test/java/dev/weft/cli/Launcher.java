package dev.weft.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * The script that starts Weft from these classes. The tests start it a hundred times, so it has a
 * class archive.
 */
final class Launcher {
  private static final String JAVA =
      "'"
          + Run.java()
          + "' -XX:+UseSerialGC -XX:-UsePerfData -XX:TieredStopAtLevel=1 -Xlog:disable";

  /** Only jars can be archived, and they must come first. */
  private static final String JARS = classPath(true);

  static final String SCRIPT =
      "#!/bin/sh\nexec %s -XX:SharedArchiveFile='%s' -cp '%s:%s' $WEFT_JAVA_OPTS dev.weft.cli.Main \"$@\"\n"
          .formatted(JAVA, archive(), JARS, classPath(false));

  private Launcher() {}

  private static String classPath(boolean jars) {
    return Arrays.stream(System.getProperty("java.class.path").split(":"))
        .filter(entry -> entry.endsWith(".jar") == jars)
        .collect(Collectors.joining(":"));
  }

  /** Java ignores an archive that is missing, so a failure here only costs time. */
  private static Path archive() {
    Path file =
        Path.of("cli/target/tests-" + ProcessHandle.current().pid() + ".jsa").toAbsolutePath();
    String script =
        "%1$s -XX:DumpLoadedClassList='%2$s.list' -cp '%3$s:%4$s' dev.weft.cli.Rehearsal && %1$s -Xshare:dump -XX:SharedClassListFile='%2$s.list' -XX:SharedArchiveFile='%2$s' -cp '%3$s'; rm '%2$s.list'"
            .formatted(JAVA, file, JARS, classPath(false));
    try {
      new ProcessBuilder("sh", "-c", script)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    file.toFile().deleteOnExit();
    return file;
  }
}
