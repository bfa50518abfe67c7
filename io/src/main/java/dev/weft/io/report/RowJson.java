package dev.weft.io.report;

import dev.weft.core.Weight;
import dev.weft.io.json.JsonOutput;
import dev.weft.io.numbers.Numbers;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes the rows of a table as JSON Lines. */
public final class RowJson {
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

  /**
   * Writes one object on a line. A value is null, a string, a boolean, a number, a probability as a
   * {@link Weight}, or a list or a map of such.
   */
  public static void write(Map<String, ? extends @Nullable Object> fields, Writer out)
      throws IOException {
    try (JsonOutput output = new JsonOutput(out, false)) {
      writeFields(fields, output);
    }
  }

  private static void writeFields(Map<?, ?> fields, JsonOutput output) throws IOException {
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      output.json.writeFieldName(String.valueOf(field.getKey()));
      writeValue(field.getValue(), output);
    }
  }

  private static void writeValue(@Nullable Object value, JsonOutput output) throws IOException {
    if (value instanceof Map<?, ?> fields) {
      output.json.writeStartObject();
      writeFields(fields, output);
      output.json.writeEndObject();
    } else if (value instanceof List<?> items) {
      output.json.writeStartArray();
      for (Object item : items) {
        writeValue(item, output);
      }
      output.json.writeEndArray();
    } else if (value instanceof String text) {
      output.symbol(text);
    } else {
      output.json.writeRawValue(
          value instanceof Weight chance ? Numbers.probability(chance) : String.valueOf(value));
    }
  }
}
