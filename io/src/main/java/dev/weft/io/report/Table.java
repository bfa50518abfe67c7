package dev.weft.io.report;

import dev.weft.io.Sentences;
import dev.weft.io.corpus.Place;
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
public final class Table {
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

  private static final Set<String> TEXT_PROPERTIES =
      Set.of("file", "start", "keys", "phi", "rho", "sigma");

  /** The column whose values are symbols, which text must escape so that they read back. */
  private static final String WORD = "word";

  private final List<String> columns;
  private final boolean json;

  public Table(@Nullable String output, String... columns) {
    this.columns = List.of(columns);
    json = FileNames.isJson(output);
  }

  /** Returns the line of column names that text may start with. */
  public String header(Optional<String> label) {
    return json
        ? ""
        : label.map(name -> name + "\t").orElse("") + String.join("\t", columns) + "\n";
  }

  public boolean isJson() {
    return json;
  }

  /** Writes a row, after the line or the key of its observation if that has one. */
  public void write(Writer out, Place place, String... values) throws IOException {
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

  /** Writes a row of a word and a number, where no word can be given. */
  public void writeWithoutWord(Writer out, Place place, String value) throws IOException {
    if (json) {
      write(out, place, "", value);
    } else {
      writeLine(out, place, List.of("", value));
    }
  }

  /** Writes some columns of text as they are, after any line or key. */
  static void writeLine(Writer out, Place place, List<String> columns) throws IOException {
    out.write(
        place.label().map(label -> label + "\t").orElse("") + String.join("\t", columns) + "\n");
  }

  /**
   * Writes the properties of some files: in text a row for each, and in JSON an object for each
   * file.
   */
  public static void writeProperties(
      List<Map<String, String>> entries, @Nullable String output, Writer out) throws IOException {
    Table table = new Table(output, "property", "value");
    for (int i = 0; i < entries.size(); i++) {
      if (table.json) {
        RowJson.write(entries.get(i), name -> !TEXT_PROPERTIES.contains(name), out);
        continue;
      }
      out.write(i == 0 ? "" : "\n");
      for (Map.Entry<String, String> property : entries.get(i).entrySet()) {
        table.write(out, Place.NONE, property.getKey(), property.getValue());
      }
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
