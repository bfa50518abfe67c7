package dev.weft.io.report;

import dev.weft.io.json.JsonOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import java.util.function.Predicate;

/** Writes the rows of a table as JSON Lines. */
final class RowJson {
  private RowJson() {}

  /**
   * Writes one row as an object on a line.
   *
   * @param fields the values by name, in order
   * @param numeric tells the names whose values are numbers, unless JSON has no such number
   */
  static void write(Map<String, String> fields, Predicate<String> numeric, Writer out)
      throws IOException {
    try (JsonOutput output = new JsonOutput(out, false)) {
      for (Map.Entry<String, String> field : fields.entrySet()) {
        if (numeric.test(field.getKey())) {
          output.number(field.getKey(), field.getValue());
        } else {
          output.symbol(field.getKey(), field.getValue());
        }
      }
    }
  }
}
