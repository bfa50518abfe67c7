package dev.weft.io.text;

import dev.weft.core.util.Accents;
import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names and ids of a symbol table. It does not change once it is read. */
public final class SymbolIds {
  private final Map<String, Long> ids = new LinkedHashMap<>();
  private final Map<Long, String> names = new HashMap<>();

  private final Map<String, Long> composedIds = new HashMap<>();

  /** Reads a table in text. */
  public static SymbolIds read(Source input, Settings options) {
    SymbolIds table = new SymbolIds();
    Lines lines = input.lines(options).keepingAccents();
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> fields = Words.split(line);
      if (fields.size() != 2 && line.stripTrailing().indexOf('\t') > 0) {
        String[] parts = line.stripTrailing().split("\t", 2);
        fields = List.of(parts[0].isBlank() ? " " : parts[0].strip(), parts[1].strip());
      }
      if (fields.isEmpty()) {
        continue;
      }
      long id = fields.size() == 2 ? Words.integer(fields.get(1)) : -1;
      if (id < 0) {
        throw lines.error(
            "expected a symbol and its id, a whole number from 0 up, but found "
                + Words.quote(line));
      }
      if (table.ids.getOrDefault(fields.get(0), id) != id) {
        lines.warn(Words.quote(fields.get(0)) + " has two ids; both mean that symbol");
      }
      table.add(fields.get(0), id);
    }
    return table;
  }

  /** Writes the table as text. */
  public void write(Writer out) throws IOException {
    for (Map.Entry<String, Long> entry : ids.entrySet()) {
      out.write(entry.getKey() + "\t" + entry.getValue() + "\n");
    }
  }

  public void add(String name, long id) {
    ids.putIfAbsent(name, id);
    names.putIfAbsent(id, name);
    if (!Accents.isComposed(name)) {
      composedIds.putIfAbsent(Accents.composed(name), id);
    }
  }

  /** Returns a name's id, or else that of another encoding of it, or -1. */
  public long id(String name) {
    Long id = ids.get(name);
    if (id != null) {
      return id;
    }
    String composed = Accents.composed(name);
    return ids.getOrDefault(composed, composedIds.getOrDefault(composed, -1L));
  }

  /**
   * Tells whether the ids below some one are bytes or code points, as in Pynini's and Thrax's
   * tables.
   */
  public boolean isOfCharacters(long bound) {
    return names.entrySet().stream()
        .allMatch(
            entry ->
                entry.getKey() == 0
                    || entry.getKey() >= bound
                    || (entry.getKey() <= 0xFF && entry.getValue().startsWith("<"))
                    || entry.getValue().equals(Character.toString(entry.getKey().intValue())));
  }

  public Collection<Long> ids() {
    return ids.values();
  }

  public @Nullable String name(long id) {
    return names.get(id);
  }
}
