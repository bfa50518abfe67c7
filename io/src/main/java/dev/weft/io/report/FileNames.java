package dev.weft.io.report;

import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.Json;
import dev.weft.io.OpenFstText;
import dev.weft.io.Text;
import dev.weft.io.WeightUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What the name of an output says about its form. */
public final class FileNames {

  private FileNames() {}

  /** Returns the ending, in lower case and without its dot, that comes before any {@code .gz}. */
  public static String extension(@Nullable String name) {
    String plain = name == null ? "" : name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
    return plain.contains(".") ? plain.substring(plain.lastIndexOf('.') + 1) : "";
  }

  public static boolean isJson(@Nullable String name) {
    return extension(name).equals("json");
  }

  /** Returns a channel as JSON if its file's name says so or it has no arcs, and else as text. */
  public static Text channel(Transducer<Weight> channel, @Nullable String file, WeightUnit unit) {
    return isJson(file) || channel.speaker().isPresent()
        ? out -> Json.write(channel, out)
        : out -> OpenFstText.write(channel, unit, out);
  }
}
