package dev.weft.io;

import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.Arc;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Words;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Set;

/**
 * Reads OpenFst's binary {@code vector} and {@code const} files. No count in a file is trusted
 * beyond the bytes that are there.
 */
final class BinaryReader {
  private static final int MAGIC = 2125659606;
  private static final int TABLE_MAGIC = 2125658996;
  private static final int HAS_INPUT_TABLE = 1;
  private static final int HAS_OUTPUT_TABLE = 2;
  private static final int IS_ALIGNED = 4;
  private static final int ALIGNMENT = 16;

  private final String name;
  private final ByteBuffer in;
  private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
  private final boolean isConst;
  private final boolean isAligned;
  private final boolean hasDoubles;
  private final long start;
  private final long declaredStates;
  private final long declaredArcs;
  private final LabelReader inputs;
  private final LabelReader outputs;
  private final boolean hasOneTable;
  private boolean sidesDiffer;
  private int largestTarget = -1;

  /** Starts on a file. If it is taken for an acceptor, one table does for both sides. */
  private BinaryReader(String name, ByteBuffer in, ReadOptions options, boolean acceptor) {
    this.name = name;
    this.in = in;
    in.getInt();
    String type = string();
    String arcType = string();
    if (!Set.of("vector", "const").contains(type)) {
      throw error(
          "the FST type "
              + Words.quote(type)
              + " is not supported; convert it with: fstconvert --fst_type=vector");
    }
    if (!Set.of("standard", "log", "log64").contains(arcType)) {
      throw error("the arc type " + Words.quote(arcType) + " is not standard, log or log64");
    }
    isConst = type.equals("const");
    hasDoubles = arcType.equals("log64");
    int version = in.getInt();
    int flags = in.getInt();
    if (version != 2 && !(isConst && version == 1)) {
      throw error("version " + version + " of the format is not supported");
    }
    isAligned = isConst && (version == 1 || (flags & IS_ALIGNED) != 0);
    in.getLong(); // The properties.
    start = in.getLong();
    declaredStates = in.getLong();
    declaredArcs = in.getLong();
    SymbolTable inputTable = (flags & HAS_INPUT_TABLE) != 0 ? table() : options.inputSymbols;
    SymbolTable outputTable = (flags & HAS_OUTPUT_TABLE) != 0 ? table() : options.outputSymbols;
    hasOneTable = (inputTable == null) != (outputTable == null);
    inputs =
        new LabelReader(
            acceptor && inputTable == null ? outputTable : inputTable,
            true,
            options.epsilons,
            this::error);
    outputs =
        new LabelReader(
            acceptor && outputTable == null ? inputTable : outputTable,
            true,
            options.epsilons,
            this::error);
  }

  static boolean recognises(byte[] bytes) {
    return bytes.length >= 4
        && ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt() == MAGIC;
  }

  static Transducer<Weight> read(String name, byte[] bytes, ReadOptions options) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    try {
      BinaryReader reader = new BinaryReader(name, in, options, false);
      Transducer<Weight> read = reader.read();
      return reader.hasOneTable && !reader.sidesDiffer
          ? new BinaryReader(name, in.rewind(), options, true).read()
          : read;
    } catch (BufferUnderflowException e) {
      throw new InputException(name, 0, "at byte " + in.position() + ": the file ends too soon");
    }
  }

  private InputException error(String cause) {
    return new InputException(name, 0, "at byte " + in.position() + ": " + cause);
  }

  /** Returns a count, unless the rest of the file is too short for so many things of this size. */
  private int count(long count, int size, String what) {
    if (count < 0 || count > in.remaining() / size) {
      throw error("the file is damaged or cut short: it has no room for " + count + " " + what);
    }
    return (int) count;
  }

  private String string() {
    byte[] bytes = new byte[count(in.getInt(), 1, "bytes of a name")];
    in.get(bytes);
    String text = new String(bytes, StandardCharsets.UTF_8);
    boolean valid = Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes);
    return Normalizer.normalize(
        valid ? text : new String(bytes, StandardCharsets.ISO_8859_1), Normalizer.Form.NFC);
  }

  private SymbolTable table() {
    if (in.getInt() != TABLE_MAGIC) {
      throw error("the file is damaged: a symbol table should start here");
    }
    string(); // The table's name.
    in.getLong(); // The next free id.
    SymbolTable table = new SymbolTable();
    for (int i = count(in.getLong(), 12, "symbols"); i > 0; i--) {
      table.add(string(), in.getLong());
    }
    return table;
  }

  private Transducer<Weight> read() {
    int states = isConst ? readConst() : readVector();
    if (start < -1 || start >= states || largestTarget >= states || in.hasRemaining()) {
      throw error(
          in.hasRemaining()
              ? "the file is damaged: bytes follow the last state"
              : "the file is damaged: it refers to a state that it does not have");
    }
    return (start < 0 ? builder : builder.initial((int) start, Weight.ONE)).build();
  }

  private int readVector() {
    int limit = declaredStates == -1 ? Integer.MAX_VALUE : count(declaredStates, 12, "states");
    int state = 0;
    for (; state < limit && (declaredStates != -1 || in.hasRemaining()); state++) {
      builder.accepting(state, weight());
      readArcs(state, count(in.getLong(), 16, "arcs"));
    }
    return state;
  }

  private int readConst() {
    align();
    int[] arcCounts = new int[count(declaredStates, 20, "states")];
    long arcs = 0;
    for (int state = 0; state < arcCounts.length; state++) {
      builder.accepting(state, weight());
      if (in.getInt() != arcs) {
        throw error("the file is damaged: a state's arcs do not follow those of the state before");
      }
      arcCounts[state] = count(in.getInt(), 16, "arcs");
      arcs += arcCounts[state];
      in.getLong(); // The numbers of ε-arcs.
    }
    align();
    if (arcs != declaredArcs) {
      throw error(
          "the file is damaged: the header has "
              + declaredArcs
              + " arcs, but the states have "
              + arcs);
    }
    for (int state = 0; state < arcCounts.length; state++) {
      readArcs(state, arcCounts[state]);
    }
    return arcCounts.length;
  }

  private void align() {
    while (isAligned && in.position() % ALIGNMENT != 0) {
      in.get();
    }
  }

  private void readArcs(int state, int count) {
    Interrupts.check();
    for (int i = 0; i < count; i++) {
      int input = in.getInt();
      int output = in.getInt();
      Weight weight = weight();
      int target = in.getInt();
      if (isConst && hasDoubles) {
        in.getInt(); // A const file holds its arcs as they lie in memory, padded to eight bytes.
      }
      if (input < 0 || output < 0 || target < 0 || target > in.limit() / 12) {
        throw error(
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
          this::error);
    }
  }

  private Weight weight() {
    double cost = hasDoubles ? in.getDouble() : in.getFloat();
    try {
      return Weight.ofCost(cost);
    } catch (IllegalArgumentException e) {
      throw error("bad weight " + cost + ": " + e.getMessage());
    }
  }
}
