package dev.weft.io;

import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.io.att.WrittenLabels;
import dev.weft.io.text.SymbolIds;
import dev.weft.io.text.Words;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An OpenFst symbol table: names for the integers that label arcs. Id 0 is ε. Immutable. */
public final class SymbolTable {

  final SymbolIds ids;

  private SymbolTable(SymbolIds ids) {
    this.ids = ids;
  }

  /** Reads a table in text, with a name and an id on each line. */
  public static SymbolTable read(Input input, ReadOptions options) {
    return new SymbolTable(SymbolIds.read(input.source, options.settings));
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
    SymbolIds table = new SymbolIds();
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
    return new SymbolTable(table);
  }

  /** Writes the table as text. */
  public void write(Writer out) throws IOException {
    ids.write(out);
  }
}
