package dev.weft.io.binary;

import com.carrotsearch.hppc.IntArrayList;
import dev.weft.core.InputException;
import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.core.util.Interrupts;
import dev.weft.fst.Convention;
import dev.weft.fst.Transducer;
import dev.weft.io.text.Settings;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads the binary format of lttoolbox, which Apertium's packages ship. It has the letters, the
 * tags, the pairs of symbols, and then sections, whose union is the machine. Files from before
 * version 3.5 have no marks and no weights.
 */
public final class LttoolboxReader {
  private static final String MARK = "LTTB";
  private static final String SECTION_MARK = "LTTD";
  private static final long HAS_WEIGHTS = 1;

  /** A number of a weight has this bit if a second one follows with so many bits more. */
  private static final int CONTINUED = 26;

  private static final int MANTISSA_BITS = 30;
  private static final int LONGEST_SECTION_NAME = 200;

  private final Bytes file;
  private final Settings options;
  private final Transducer.Builder<Weight> builder = Transducer.builder(Semirings.REAL);
  private final List<String> tags = new ArrayList<>();

  /** The input and then the output of each pair. */
  private final List<String> pairs = new ArrayList<>();

  private int firstState;

  private LttoolboxReader(Bytes file, Settings options) {
    this.file = file;
    this.options = options;
  }

  /** A file without the mark is known by the name of its first section, such as main@standard. */
  public static boolean recognises(byte[] bytes) {
    Bytes file = new Bytes("", bytes);
    if (file.startsWith(MARK)) {
      return true;
    }
    // Its first number counts the letters, and one that a text could start with is too large.
    if (bytes.length < 2 || (bytes[0] & 0xFF) > 0x47 || !hasZero(bytes)) {
      return false;
    }
    try {
      LttoolboxReader reader = new LttoolboxReader(file, Settings.DEFAULTS);
      reader.readAlphabet();
      return reader.number() > 0 && reader.text(LONGEST_SECTION_NAME).matches(".*@[a-z]+");
    } catch (InputException | BufferUnderflowException other) {
      return false;
    }
  }

  private static boolean hasZero(byte[] bytes) {
    for (int i = 0; i < Math.min(bytes.length, 1 << 14); i++) {
      if (bytes[i] == 0) {
        return true;
      }
    }
    return false;
  }

  static Transducer<Weight> read(Bytes file, Settings options) {
    LttoolboxReader reader = new LttoolboxReader(file, options);
    reader.features(MARK, 0);
    reader.readAlphabet();
    for (int left = reader.count("sections"); left > 0; left--) {
      reader.text(Integer.MAX_VALUE);
      reader.readSection();
    }
    return reader.builder.build().withConvention(Convention.LTTOOLBOX);
  }

  private InputException damaged(String cause) {
    return file.error("the lttoolbox file is damaged: " + cause);
  }

  /** Reads the mark and its bits, which stand high byte first, if they are there. */
  private long features(String mark, long known) {
    if (!file.startsWith(mark)) {
      return 0;
    }
    file.text(mark.length());
    long features = Long.reverseBytes(file.in.getLong());
    if ((features & ~known) != 0) {
      throw file.error(
          "the lttoolbox file is damaged, or of a later version; export it with lt-print");
    }
    return features;
  }

  /** The top two bits of a number's first byte count the bytes that follow. */
  private int number() {
    int first = file.in.get() & 0xFF;
    int value = first & 0x3F;
    for (int more = first >> 6; more > 0; more--) {
      value = value << 8 | (file.in.get() & 0xFF);
    }
    return value;
  }

  private int count(String what) {
    return file.count(number(), 1, what);
  }

  /** Reads UTF-16 code units or code points, after their number. */
  private String text(int longest) {
    int length = count("letters");
    if (length > longest) {
      throw damaged("a name is too long");
    }
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < length; i++) {
      text.append(character(number()));
    }
    return text.toString();
  }

  private String character(int code) {
    if (!Character.isValidCodePoint(code)) {
      throw damaged(code + " is no character");
    }
    return Character.toString(code);
  }

  private void readAlphabet() {
    text(Integer.MAX_VALUE);
    for (int left = count("tags"); left > 0; left--) {
      tags.add("<" + text(Integer.MAX_VALUE) + ">");
    }
    for (int left = 2 * file.count(number(), 2, "pairs of symbols"); left > 0; left--) {
      // Tags are numbered from −1 down, characters from 1 up, and 0 is ε.
      int code = number() - tags.size();
      String name = code < 0 ? tags.get(-code - 1) : code == 0 ? "" : character(code);
      pairs.add(options.epsilons.contains(name) ? "" : name);
    }
  }

  /** Final states and a state's pairs are given by their steps, and a target by its distance. */
  private void readSection() {
    boolean weighted = features(SECTION_MARK, HAS_WEIGHTS) != 0;
    int initial = number();
    IntArrayList finals = new IntArrayList();
    List<Weight> finalWeights = new ArrayList<>();
    for (long left = count("final states"), state = 0; left > 0; left--) {
      state += number();
      finals.add((int) Math.min(state, Integer.MAX_VALUE));
      finalWeights.add(weighted ? weight() : Weight.ONE);
    }
    int states = count("states");
    builder.initial(state(initial, states), Weight.ONE);
    for (int i = 0; i < finals.size(); i++) {
      builder.accepting(state(finals.get(i), states), finalWeights.get(i));
    }
    for (int source = 0; source < states; source++) {
      Interrupts.check();
      for (int left = count("arcs"), pair = 0; left > 0; left--) {
        pair += number();
        if (pair >= pairs.size() / 2) {
          throw damaged("an arc's symbols are not in its alphabet");
        }
        int target = (int) (((long) source + number()) % states);
        builder.arc(
            firstState + source,
            firstState + target,
            pairs.get(2 * pair),
            pairs.get(2 * pair + 1),
            weighted ? weight() : Weight.ONE);
      }
    }
    firstState += states;
  }

  private int state(int own, int states) {
    if (own >= states) {
      throw damaged("it refers to a state that it does not have");
    }
    return firstState + own;
  }

  /** A cost is a mantissa and an exponent. Both are −1 for INF, and −1 and −2 for its negative. */
  private Weight weight() {
    int mantissa = longNumber();
    int exponent = longNumber();
    if (mantissa == -1 && exponent == -1) {
      return Weight.ZERO;
    }
    if (mantissa == -1 && exponent == -2) {
      throw file.error("an entry has the weight -INF, and a cost cannot be minus infinity");
    }
    double cost = Math.scalb(Math.scalb((double) mantissa, -MANTISSA_BITS), exponent);
    if (!(Math.abs(cost) < 1e300)) {
      throw damaged("a weight is out of range");
    }
    return cost == 0 ? Weight.ONE : Weight.ofCost(cost);
  }

  private int longNumber() {
    int first = number();
    return first >> CONTINUED == 0 ? first : first << CONTINUED | number();
  }
}
