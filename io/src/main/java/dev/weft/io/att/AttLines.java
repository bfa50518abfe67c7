package dev.weft.io.att;

import dev.weft.io.text.Lines;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The lines of transducer text. It joins an arc that lt-print broke, by writing a newline as
 * itself.
 */
final class AttLines {
  private static final Pattern BROKEN_OFF = Pattern.compile("\\d+\t\\d+\t([^\t]+\t)?");
  private static final Pattern WHOLE =
      Pattern.compile("\\d+\t\\d+\t[^\t]+\t[^\t]+\t-?\\d+\\.\\d{6}\t?");

  private final Lines lines;
  private final Deque<String> ahead = new ArrayDeque<>();

  AttLines(Lines lines) {
    this.lines = lines;
  }

  /** Returns the next line, or null after the last. */
  @Nullable String next() {
    String first = ahead.isEmpty() ? lines.next() : ahead.remove();
    if (first == null || !ahead.isEmpty() || !first.endsWith("\t") || !isBrokenOff(first)) {
      return first;
    }
    String joined = first;
    for (String more = lines.next(); more != null; more = lines.next()) {
      ahead.add(more);
      joined += "\n" + more;
      if (WHOLE.matcher(joined).matches() && more.startsWith("\t")) {
        ahead.clear();
        return joined;
      }
      if (!more.equals("\t") || !isBrokenOff(joined)) {
        break;
      }
    }
    return first;
  }

  /** A line that ends in a weight is told quickly. */
  private static boolean isBrokenOff(String line) {
    return !line.endsWith("00\t") && BROKEN_OFF.matcher(line).matches();
  }
}
