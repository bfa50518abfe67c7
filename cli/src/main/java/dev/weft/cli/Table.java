package dev.weft.cli;

import dev.weft.io.Sentences;
import dev.weft.io.corpus.Place;
import dev.weft.io.report.RowJson;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows of answers: separated by tabs, or as JSON Lines for a file whose name ends in .json.
 */
final class Table {
  private static final Set<String> NUMERIC =
      Set.of(
          "line",
          "weight",
          "count",
          "bits",
          "entropy",
          "reduction",
          "probability",
          "meant",
          "inserted",
          "substituted");

  /** The column whose values are symbols, which text must escape so that they read back. */
  private static final String WORD = "word";

  private final List<String> columns;
  private final boolean json;

  Table(@Nullable String output, String... columns) {
    this.columns = List.of(columns);
    json = FileNames.isJson(output);
  }

  /** Returns the line of column names that text may start with. */
  String header(Optional<String> label) {
    return json
        ? ""
        : label.map(name -> name + "\t").orElse("") + String.join("\t", columns) + "\n";
  }

  boolean isJson() {
    return json;
  }

  /** Writes a row, after the line or the key of its observation if that has one. */
  void write(Writer out, Place place, String... values) throws IOException {
    Map<String, String> fields = new LinkedHashMap<>();
    String key = place.key();
    place
        .label()
        .ifPresent(
            label -> fields.put(key == null ? "line" : "key", json && key != null ? key : label));
    for (int i = 0; i < values.length; i++) {
      String column = columns.get(i);
      fields.put(
          column,
          json
              ? values[i]
              : column.equals(WORD) ? Sentences.format(List.of(values[i])) : oneField(values[i]));
    }
    if (json) {
      RowJson.write(fields, NUMERIC::contains, out);
    } else {
      out.write(String.join("\t", fields.values()) + "\n");
    }
  }

  /** Escapes what would end a field or a row. */
  private static String oneField(String text) {
    String field = text;
    for (String separator : List.of("\t", "\n", "\r")) {
      field =
          field.contains(separator)
              ? field.replace(separator, Sentences.format(List.of(separator)))
              : field;
    }
    return field;
  }
}
