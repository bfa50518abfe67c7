package dev.weft.io;

import dev.weft.core.util.Accents;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Lines;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An OpenFst symbol table: names for the integers that label arcs. Id 0 is ε. Immutable. */
public final class SymbolTable {
  private final Map<String, Long> ids = new LinkedHashMap<>();
  private final Map<Long, String> names = new HashMap<>();

  private final Map<String, Long> composedIds = new HashMap<>();

  SymbolTable() {}

  /** Reads a table in text, with a name and an id on each line. */
  public static SymbolTable read(Input input, ReadOptions options) {
    SymbolTable table = new SymbolTable();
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

  /**
   * Returns the table that {@code fstcompile} needs for both sides of {@link OpenFstText#write}'s
   * text. It has the ids that the transducer was read with, unless those of its two sides clash.
   */
  public static SymbolTable of(Transducer<?> transducer) {
    Map<String, Long> both = new HashMap<>(transducer.labelIds().input());
    both.putAll(transducer.labelIds().output());
    boolean agree =
        both.entrySet().containsAll(transducer.labelIds().input().entrySet())
            && Set.copyOf(both.values()).size() == both.size();
    return of(transducer, agree ? both : Map.of());
  }

  /** Returns the table for the input side alone, with the ids that the transducer was read with. */
  public static SymbolTable ofInput(Transducer<?> transducer) {
    return of(transducer, transducer.labelIds().input());
  }

  /** Does the same for the output side. */
  public static SymbolTable ofOutput(Transducer<?> transducer) {
    return of(transducer, transducer.labelIds().output());
  }

  /** Where the text has integers, each is its own name, after any name that a table gave it. */
  private static SymbolTable of(Transducer<?> transducer, Map<String, Long> known) {
    WrittenLabels labels = new WrittenLabels(transducer);
    SymbolTable table = new SymbolTable();
    table.add(labels.of(List.of()), 0);
    long last = known.values().stream().mapToLong(Long::longValue).max().orElse(0);
    for (String symbol : transducer.symbols()) {
      String label = labels.of(List.of(symbol));
      long id =
          labels.kind != LabelIds.Kind.NAMES
              ? Words.integer(label)
              : known.containsKey(symbol) ? known.get(symbol) : ++last;
      table.add(known.containsKey(symbol) ? Words.escape(symbol) : label, id);
      table.add(label, id);
    }
    return table;
  }

  /** Writes the table as text. */
  public void write(Writer out) throws IOException {
    for (Map.Entry<String, Long> entry : ids.entrySet()) {
      out.write(entry.getKey() + "\t" + entry.getValue() + "\n");
    }
  }

  void add(String name, long id) {
    ids.putIfAbsent(name, id);
    names.putIfAbsent(id, name);
    if (!Accents.isComposed(name)) {
      composedIds.putIfAbsent(Accents.composed(name), id);
    }
  }

  /** Returns a name's id, or else that of another encoding of it, or -1. */
  long id(String name) {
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
  boolean isOfCharacters(long bound) {
    return names.entrySet().stream()
        .allMatch(
            entry ->
                entry.getKey() == 0
                    || entry.getKey() >= bound
                    || (entry.getKey() <= 0xFF && entry.getValue().startsWith("<"))
                    || entry.getValue().equals(Character.toString(entry.getKey().intValue())));
  }

  Collection<Long> ids() {
    return ids.values();
  }

  @Nullable String name(long id) {
    return names.get(id);
  }
}
