package dev.weft.io.lattice;

import dev.weft.core.Semirings;
import dev.weft.core.Weight;
import dev.weft.fst.Transducer;
import dev.weft.io.binary.BinaryReader;
import dev.weft.io.binary.Bytes;
import dev.weft.io.binary.Container;
import dev.weft.io.binary.Window;
import dev.weft.io.text.Settings;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a FAR archive, or Kaldi's binary lattices with or without keys, an entry at a time. */
public final class BinaryLattices {
  private static final String COMPACT = "compactlattice44";
  private static final Set<String> KALDI_TYPES = Set.of(COMPACT, "lattice4");
  private static final String MAGIC = "\u00d6\u00fd\u00b2~";
  private static final Pattern KALDI =
      Pattern.compile(
          "(?s)[^\\s\\x00]+ (\\x00B)?" + MAGIC + "|" + MAGIC + ".{4}vector.{4}(compact)?lattice");

  private final Window window;
  private final Settings options;
  private final Scoring scoring;
  private final LatticeWords words;

  /** The magic number of a FAR archive, or 0. */
  private final int archive;

  private BinaryReader.@Nullable Header first;
  private long entries;
  private boolean done;

  public BinaryLattices(String name, InputStream in, Settings options) {
    this.options = options;
    window = new Window(name, in);
    scoring = Scoring.of(options).orUsual(Double.NaN, Double.NaN, 0);
    words = new LatticeWords(name, options);
    window.isAtEnd();
    archive = window.take(file -> Container.isArchive(file) ? Container.openArchive(file) : 0);
  }

  public static boolean recognises(byte[] start) {
    return Container.isArchive(new Bytes("", start))
        || KALDI.matcher(new String(start, StandardCharsets.ISO_8859_1)).lookingAt();
  }

  /** Returns the next lattice, or null after the last. */
  public @Nullable Keyed next() {
    done = done || (archive == 0 ? window.isAtEnd() : window.take(this::endsArchive));
    if (done) {
      return null;
    }
    Keyed next =
        window.take(file -> new Keyed(archive != 0 ? file.string() : key(file), lattice(file)));
    entries++;
    return next;
  }

  /**
   * A list ends with an empty key. A table ends with n, n offsets and n, where no key could stand.
   */
  private boolean endsArchive(Bytes file) {
    int at = file.in.position();
    boolean ends =
        archive == Container.FAR_LIST ? file.in.getInt() == 0 : file.in.getLong() == entries;
    file.in.position(at);
    return ends;
  }

  private static String key(Bytes file) {
    int at = file.in.position();
    boolean hasKey = file.in.getInt() != BinaryReader.MAGIC;
    file.in.position(at);
    if (!hasKey) {
      return "";
    }
    String key = file.until(' ');
    int after = file.in.position();
    file.in.position(after + (file.in.getShort() == 'B' << 8 ? 2 : 0));
    return key.strip();
  }

  private Transducer<Weight> lattice(Bytes file) {
    BinaryReader.Header header = new BinaryReader.Header(file, options, false, KALDI_TYPES);
    if (KALDI_TYPES.contains(header.arcType)) {
      try {
        return kaldi(file, header);
      } catch (IllegalArgumentException e) {
        throw file.error(String.valueOf(e.getMessage()));
      }
    }
    if (header.states < 0) {
      throw file.error("a machine in an archive must say how many states it has");
    }
    int body = file.in.position();
    header.skipBody();
    Transducer<Weight> machine = BinaryReader.read(file, body, header, first, options);
    first = first == null && archive != 0 ? header : first;
    return LatticeWords.ofOutputs(machine, options, file::error);
  }

  private Transducer<Weight> kaldi(Bytes file, BinaryReader.Header header) {
    boolean isCompact = header.arcType.equals(COMPACT);
    Transducer.Builder<Weight> result = Transducer.builder(Semirings.REAL);
    int states = file.count(header.states, 16, "states");
    for (int state = 0; state < states; state++) {
      result.accepting(state, Weight.ofCost(cost(file, isCompact)));
      for (int left = file.count(file.in.getLong(), 20, "arcs"); left > 0; left--) {
        file.in.getInt(); // The input: the same word, or a transition id.
        int word = file.in.getInt();
        double cost = cost(file, isCompact);
        int target = file.in.getInt();
        if (word < 0 || target < 0 || target >= states) {
          throw file.error(
              "the file is damaged: an arc has a negative label, or a target that it cannot have");
        }
        scoring.addArc(result, state, target, words.apply(Integer.toString(word)), cost);
      }
    }
    if (header.start < -1 || header.start >= states) {
      throw file.error("the file is damaged: it starts at a state that it does not have");
    }
    return (header.start < 0 ? result : result.initial((int) header.start, Weight.ONE)).build();
  }

  /**
   * A weight is the costs of the graph and the acoustics, and if it is compact some transition ids.
   */
  private double cost(Bytes file, boolean isCompact) {
    double graph = file.in.getFloat();
    double acoustic = file.in.getFloat();
    int ids = isCompact ? file.count(file.in.getInt(), Integer.BYTES, "transition ids") : 0;
    file.in.position(file.in.position() + Integer.BYTES * ids);
    return scoring.cost(acoustic, graph);
  }
}
