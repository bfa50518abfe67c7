package dev.weft.io.att;

import dev.weft.core.InputException;
import dev.weft.core.Message;
import dev.weft.core.Setting;
import dev.weft.core.Weight;
import dev.weft.fst.Arc;
import dev.weft.fst.LabelIds;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Settings;
import dev.weft.io.text.SymbolIds;
import dev.weft.io.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Says what the labels on one side of a transducer's arcs mean. Each is worked out once. */
public final class LabelReader {
  public static final String EPSILON = "<eps>";
  public static final String GREEK_EPSILON = "ε";

  /** HFST's and foma's spellings of ε. */
  static final Set<String> ATT_EPSILONS = Set.of("@0@", "@_EPSILON_SYMBOL_@");

  /** The private code point from which Pynini and Thrax number their own symbols. */
  private static final int FIRST_GENERATED = 0xF0000;

  private final @Nullable SymbolIds table;
  private final boolean byId;
  private final Set<String> epsilons;
  private final Settings options;
  private final Function<Message, InputException> errors;
  private final Map<String, List<String>> known = new HashMap<>();

  /** The ids of the symbols that the table has named. */
  private final Map<String, Long> ids = new HashMap<>();

  /**
   * Prepares for one side.
   *
   * @param byId whether the labels are integer ids, of which 0 is ε, and not names
   * @param epsilons the names that mean ε
   */
  public LabelReader(
      @Nullable SymbolIds table,
      boolean byId,
      Set<String> epsilons,
      Settings options,
      Function<Message, InputException> errors) {
    this.table = table;
    this.options = options;
    this.byId = byId;
    this.epsilons = epsilons;
    this.errors = errors;
  }

  /** Returns the ids of what two sides have read. */
  public static LabelIds ids(LabelReader inputs, LabelReader outputs) {
    return new LabelIds(
        inputs.kind() == outputs.kind() ? inputs.kind() : LabelIds.Kind.NAMES,
        inputs.ids,
        outputs.ids);
  }

  private LabelIds.Kind kind() {
    return switch (options.labels) {
      case BYTE -> LabelIds.Kind.BYTES;
      case UTF8 -> LabelIds.Kind.CODE_POINTS;
      default -> byId && table == null ? LabelIds.Kind.NUMBERS : LabelIds.Kind.NAMES;
    };
  }

  /** Returns a label's symbol, or none for ε. */
  public List<String> read(String label) {
    List<String> symbol = known.get(label);
    return symbol != null ? symbol : known.computeIfAbsent(label, this::resolve);
  }

  private List<String> resolve(String label) {
    long id = byId ? Words.integer(label) : table == null ? -1 : table.id(label);
    if (id == 0 || epsilons.contains(label)) {
      return List.of();
    }
    if (byId && id < 0) {
      throw errors.apply(
          Message.of(
              "the label " + Words.quote(label) + " is no id: it is not a whole number from 0 up"));
    }
    boolean isText =
        options.labels == Settings.Labels.BYTE || options.labels == Settings.Labels.UTF8;
    String name = isText ? character(id) : table != null ? named(table, id) : label;
    if (name == null) {
      Message missing =
          Message.of("the label " + Words.quote(label) + " is not in the symbol table");
      throw errors.apply(
          !byId && Words.integer(label) >= 0
              ? missing.and("; if the labels are ids and not names, say ", Setting.LABELS.to("IDS"))
              : missing);
    }
    if (epsilons.contains(name)) {
      return List.of();
    }
    if (table != null && (!isText || (name.length() > 2 && name.startsWith("[")))) {
      ids.putIfAbsent(Words.unescape(name), id);
    }
    return List.of(Words.unescape(name));
  }

  private static @Nullable String named(SymbolIds table, long id) {
    String name = table.name(id);
    return name != null && id >= FIRST_GENERATED && table.isOfCharacters(FIRST_GENERATED)
        ? bracketed(name)
        : name;
  }

  /**
   * Pynini and Thrax name the symbol [pl] without its brackets, which would make it two letters.
   */
  private static String bracketed(String name) {
    return name.startsWith("[") && name.endsWith("]") ? name : "[" + name + "]";
  }

  /** Pynini numbers the symbols in brackets beyond text, and may keep their names in a table. */
  private String character(long id) {
    boolean inBytes = options.labels == Settings.Labels.BYTE;
    String named =
        table == null || id < (inBytes ? 0x100 : FIRST_GENERATED) ? null : table.name(id);
    if (named != null) {
      return bracketed(named);
    }
    if (inBytes && id <= 0xFF) {
      return Transducer.byteSymbol((int) id);
    }
    if (id > Character.MAX_CODE_POINT
        || Character.getType((int) id) == Character.SURROGATE
        || (inBytes && id < FIRST_GENERATED)) {
      throw errors.apply(
          inBytes
              ? Message.of(
                  "the label " + id + " is no byte; if the labels are code points, say ",
                  Setting.LABELS.to("UTF8"))
              : Message.of("the label " + id + " is no Unicode character"));
    }
    return Character.toString((int) id);
  }

  /** Adds an arc, and refuses wildcards that stand where they have no meaning. */
  public static void addArc(
      Transducer.Builder<Weight> builder,
      Arc<Weight> arc,
      Function<String, InputException> errors) {
    try {
      builder.arc(arc);
    } catch (IllegalArgumentException e) {
      throw errors.apply(String.valueOf(e.getMessage()));
    }
  }
}
