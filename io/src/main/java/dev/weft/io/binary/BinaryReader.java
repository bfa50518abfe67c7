package dev.weft.io.binary;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.att.LabelReader;
import dev.weft.io.text.Settings;
import dev.weft.io.text.SymbolIds;
import dev.weft.io.text.Words;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a machine in OpenFst's binary {@code vector}, {@code const} or {@code compact_string}
 * format.
 */
public final class BinaryReader {
  public static final int MAGIC = 2125659606;

  private static final int TABLE_MAGIC = 2125658996;
  private static final int HAS_INPUT_TABLE = 1;
  private static final int HAS_OUTPUT_TABLE = 2;
  private static final int IS_ALIGNED = 4;
  private static final int ALIGNMENT = 16;

  private final Bytes file;
  private final ByteBuffer in;
  private final Header header;
  private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
  private final LabelReader inputs;
  private final LabelReader outputs;
  private boolean sidesDiffer;
  private int largestTarget = -1;

  /** What comes before a machine's states. */
  public static final class Header {
    private final Bytes file;
    private final boolean isHfst;
    private final boolean isConst;
    private final boolean isString;
    private final boolean isAligned;
    private final int weightSize;
    public final String arcType;
    public final long start;
    public final long states;
    private final long arcs;
    private final @Nullable SymbolIds inputTable;
    private final @Nullable SymbolIds outputTable;

    /** Reads a header. In HFST, the input table is the alphabet, and may name both sides. */
    public Header(Bytes file, Settings options, boolean isHfst) {
      this(file, options, isHfst, Set.of());
    }

    /** Also takes some types of arc whose states the caller will read. */
    public Header(Bytes file, Settings options, boolean isHfst, Set<String> otherTypes) {
      this.file = file;
      this.isHfst = isHfst;
      if (file.in.getInt() != MAGIC) {
        throw file.error("the file is damaged: a machine should start here");
      }
      String type = file.string();
      arcType = file.string();
      if (!Set.of("vector", "const", "compact_string").contains(type)) {
        throw file.error(
            "the FST type "
                + Words.quote(type)
                + " is not supported; convert it with: fstconvert --fst_type=vector");
      }
      if (!Set.of("standard", "log", "log64").contains(arcType)
          && !(otherTypes.contains(arcType) && type.equals("vector"))) {
        throw file.error("the arc type " + Words.quote(arcType) + " is not standard, log or log64");
      }
      isConst = type.equals("const");
      isString = type.equals("compact_string");
      weightSize = arcType.equals("log64") ? Double.BYTES : Float.BYTES;
      int version = file.in.getInt();
      int flags = file.in.getInt();
      if (version != 2 && !((isConst || isString) && version == 1)) {
        throw file.error("version " + version + " of the format is not supported");
      }
      isAligned = (isConst || isString) && (version == 1 || (flags & IS_ALIGNED) != 0);
      file.in.getLong(); // The properties.
      start = file.in.getLong();
      states = file.in.getLong();
      arcs = file.in.getLong();
      // HFST's symbols are UTF-8. OpenFst's are whatever its text files held.
      Charset charset =
          isHfst
              ? options.encodings.of(file.name, StandardCharsets.UTF_8)
              : options.encodings.of(file.name);
      inputTable = (flags & HAS_INPUT_TABLE) != 0 ? table(file, charset) : null;
      outputTable = (flags & HAS_OUTPUT_TABLE) != 0 ? table(file, charset) : null;
    }

    private static SymbolIds table(Bytes file, Charset charset) {
      if (file.in.getInt() != TABLE_MAGIC) {
        throw file.error("the file is damaged: a symbol table should start here");
      }
      file.string(); // The table's name.
      file.in.getLong(); // The next free id.
      SymbolIds table = new SymbolIds();
      for (int i = file.count(file.in.getLong(), 12, "symbols"); i > 0; i--) {
        table.add(file.checked(file.string(charset), charset), file.in.getLong());
      }
      return table;
    }

    /** Moves past the states and arcs. A const file pads arcs to the size of their weights. */
    public void skipBody() {
      if (isString) {
        align();
        skip(states, Integer.BYTES, "states");
        return;
      }
      if (isConst) {
        align();
        skip(states, 16 + weightSize, "states");
        align();
        skip(arcs, 8 + 2 * weightSize, "arcs");
        return;
      }
      int limit = states == -1 ? Integer.MAX_VALUE : file.count(states, 12, "states");
      for (int state = 0; state < limit && (states != -1 || file.in.hasRemaining()); state++) {
        skip(1, weightSize, "weight");
        skip(file.in.getLong(), 12 + weightSize, "arcs");
      }
    }

    private void skip(long count, int size, String what) {
      file.in.position(file.in.position() + size * file.count(count, size, what));
    }

    private void align() {
      while (isAligned && file.in.position() % ALIGNMENT != 0) {
        file.in.get();
      }
    }
  }

  private BinaryReader(
      Bytes file,
      Header header,
      @Nullable SymbolIds inputTable,
      @Nullable SymbolIds outputTable,
      Settings options) {
    this.file = file;
    this.header = header;
    in = file.in;
    inputs = new LabelReader(inputTable, true, options.epsilons, options, file::error);
    outputs = new LabelReader(outputTable, true, options.epsilons, options, file::error);
    if (header.isHfst && inputTable != null) {
      inputTable.ids().forEach(id -> inputs.read(Long.toString(id)).forEach(builder::symbol));
    }
  }

  /**
   * Reads the states that start at a place. One table does for both sides of an acceptor.
   *
   * @param first the archive's first header, whose tables hold for a machine that has none
   */
  public static Transducer<Weight> read(
      Bytes file, int at, Header header, @Nullable Header first, Settings options) {
    Header named =
        header.inputTable == null && header.outputTable == null && first != null ? first : header;
    SymbolIds input = named.inputTable != null ? named.inputTable : options.inputSymbols;
    SymbolIds output =
        named.outputTable != null
            ? named.outputTable
            : header.isHfst ? input : options.outputSymbols;
    BinaryReader reader = new BinaryReader(file, header, input, output, options);
    Transducer<Weight> read = file.read(() -> reader.readFrom(at));
    SymbolIds only = input == null ? output : input;
    return (input == null) != (output == null) && !reader.sidesDiffer
        ? new BinaryReader(file, header, only, only, options).readFrom(at)
        : read;
  }

  private Transducer<Weight> readFrom(int at) {
    in.position(at);
    int states = header.isString ? readString() : header.isConst ? readConst() : readVector();
    if (header.start < -1 || header.start >= states || largestTarget >= states) {
      throw file.error("the file is damaged: it refers to a state that it does not have");
    }
    return (header.start < 0 ? builder : builder.initial((int) header.start, Weight.ONE))
        .obeyingFlags()
        .build()
        .withLabelIds(LabelReader.ids(inputs, outputs));
  }

  /** Each state has the label of its one arc to the next, or -1 if it is final. */
  private int readString() {
    header.align();
    for (int state = 0; state < header.states; state++) {
      int label = in.getInt();
      if (label == -1) {
        builder.accepting(state, Weight.ONE);
      } else {
        addArc(state, state + 1, label, label, Weight.ONE);
      }
    }
    return (int) header.states;
  }

  private int readVector() {
    int state = 0;
    for (; header.states == -1 ? in.hasRemaining() : state < header.states; state++) {
      builder.accepting(state, weight());
      readArcs(state, (int) in.getLong());
    }
    return state;
  }

  private int readConst() {
    header.align();
    int[] arcCounts = new int[(int) header.states];
    long arcs = 0;
    for (int state = 0; state < arcCounts.length; state++) {
      builder.accepting(state, weight());
      if (in.getInt() != arcs) {
        throw file.error(
            "the file is damaged: a state's arcs do not follow those of the state before");
      }
      arcCounts[state] = file.count(in.getInt(), 16, "arcs");
      arcs += arcCounts[state];
      in.getLong(); // The numbers of ε-arcs.
    }
    header.align();
    if (arcs != header.arcs) {
      throw file.error(
          "the file is damaged: the header has "
              + header.arcs
              + " arcs, but the states have "
              + arcs);
    }
    for (int state = 0; state < arcCounts.length; state++) {
      readArcs(state, arcCounts[state]);
    }
    return arcCounts.length;
  }

  private void readArcs(int state, int count) {
    Interrupts.check();
    for (int i = 0; i < count; i++) {
      int input = in.getInt();
      int output = in.getInt();
      Weight weight = weight();
      int target = in.getInt();
      if (header.isConst && header.weightSize == Double.BYTES) {
        in.getInt(); // The padding.
      }
      addArc(state, target, input, output, weight);
    }
  }

  private void addArc(int state, int target, int input, int output, Weight weight) {
    if (input < 0 || output < 0 || target < 0 || target > in.limit() / Integer.BYTES) {
      throw file.error(
          "the file is damaged: an arc has a negative label, or a target that it cannot have");
    }
    largestTarget = Math.max(largestTarget, target);
    sidesDiffer |= input != output;
    LabelReader.addArc(
        builder,
        new Arc<>(
            state,
            target,
            inputs.read(Integer.toString(input)),
            outputs.read(Integer.toString(output)),
            weight),
        file::error);
  }

  private Weight weight() {
    double cost = header.weightSize == Double.BYTES ? in.getDouble() : in.getFloat();
    try {
      return Weight.ofCost(cost);
    } catch (IllegalArgumentException e) {
      throw file.error("bad weight " + cost + ": " + e.getMessage());
    }
  }
}
