package dev.weft.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the name of an output says about its form. */
final class FileNames {
  private static final String GZIP = ".gz";

  private FileNames() {}

  static boolean isGzip(@Nullable String name) {
    return name != null && name.toLowerCase(Locale.ROOT).endsWith(GZIP);
  }

  /** Returns the ending, in lower case and without its dot, that comes before any {@code .gz}. */
  static String extension(@Nullable String name) {
    String plain =
        name == null ? "" : name.substring(0, name.length() - (isGzip(name) ? GZIP.length() : 0));
    return plain.contains(".")
        ? plain.substring(plain.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
        : "";
  }

  static boolean isJson(@Nullable String name) {
    return extension(name).equals("json");
  }
}
