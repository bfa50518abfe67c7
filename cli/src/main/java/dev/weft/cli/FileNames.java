package dev.weft.cli;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the name of an output says about its form. */
final class FileNames {

  private FileNames() {}

  /** Returns the ending, in lower case and without its dot, that comes before any {@code .gz}. */
  static String extension(@Nullable String name) {
    String plain = name == null ? "" : name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return plain.contains(".") ? plain.substring(plain.lastIndexOf('.') + 1) : "";
  }

  static boolean isJson(@Nullable String name) {
    return extension(name).equals("json");
  }
}
